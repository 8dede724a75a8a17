/** The words that one call writes. */
import type { Survey } from '../check/check.js';
import { type Change, changedFields } from '../format/fields.js';
import { addressOf, endOf, HEAP_START, MAP_SIZE, WORD } from '../format/layout.js';

/** A run of user data that a call zeroed, copied or wrote. */
export interface DataChange {
  /** The allocation that it is in. */
  readonly address: number;
  readonly offset: number;
  readonly length: number;
}

export interface Effect {
  /** Each tag and link that changed, those that have ceased to be one included. */
  readonly changes: readonly Change[];
  readonly data: readonly DataChange[];
}

/** How two maps in one dialect differ, where the second came from the first. */
export function effectOf(before: Survey, after: Survey): Effect {
  const [old, now] = [before.image.words, after.image.words];
  const changes = new Map<number, Change>();
  for (const change of changedFields(old, now, before.chunks)) {
    // A call sets a dead tag or link to 0, so anything else that it leaves there is data copied over it.
    if (change.after !== 0 && after.problems.length === 0) continue;
    changes.set(change.offset, { ...change, field: change.field.replace('the', 'the old') });
  }
  for (const change of changedFields(old, now, after.chunks)) changes.set(change.offset, change);

  const data = new Map<number, DataChange>();
  let index = 0;
  for (let offset = HEAP_START; offset < MAP_SIZE; offset += WORD) {
    if (old.get(offset) === now.get(offset) || changes.has(offset)) continue;
    while (endOf(after.chunks[index]) <= offset) index++;
    const address = addressOf(after.chunks[index].start);
    const first = data.get(address)?.offset ?? offset;
    data.set(address, { address, offset: first, length: offset + WORD - first });
  }
  return { changes: [...changes.values()].sort((a, b) => a.offset - b.offset), data: [...data.values()] };
}
