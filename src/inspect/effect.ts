/** The words that one call writes. */
import type { MapAnalysis } from '../check/check.js';
import { type Change, differingFields, type FieldChange, withFieldName } from '../format/fields.js';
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
export function effectOf(before: MapAnalysis, after: MapAnalysis): Effect {
  const fields = fieldChanges(before, after);
  return {
    changes: [...fields.values()].sort((a, b) => a.offset - b.offset).map(withFieldName),
    data: dataChanges(before, after, fields),
  };
}

/** By offset. A word that is a field in both maps is named for what it has become. */
function fieldChanges(before: MapAnalysis, after: MapAnalysis): Map<number, FieldChange> {
  const [old, now] = [before.image.words, after.image.words];
  const changes = new Map<number, FieldChange>();
  for (const change of differingFields(old, now, before.chunks)) {
    // A call sets an old tag or link to 0, so anything else that it leaves there is data copied over it.
    const isData = change.after !== 0 && after.problems.length === 0;
    if (!isData) changes.set(change.offset, { ...change, isOld: true });
  }
  for (const change of differingFields(old, now, after.chunks)) changes.set(change.offset, change);
  return changes;
}

/** For each chunk, the run from the first to the last changed word that is not among `fields`. */
function dataChanges(
  before: MapAnalysis,
  after: MapAnalysis,
  fields: ReadonlyMap<number, FieldChange>,
): DataChange[] {
  const [old, now] = [before.image.words, after.image.words];
  const byAddress = new Map<number, DataChange>();
  let index = 0;
  for (let offset = HEAP_START; offset < MAP_SIZE; offset += WORD) {
    if (old.get(offset) === now.get(offset) || fields.has(offset)) continue;
    while (endOf(after.chunks[index]) <= offset) index++;
    const address = addressOf(after.chunks[index].start);
    const first = byAddress.get(address)?.offset ?? offset;
    byAddress.set(address, { address, offset: first, length: offset + WORD - first });
  }
  return [...byAddress.values()];
}
