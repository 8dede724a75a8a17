import { InvalidArgumentError, LimitError } from '../errors.js';
import { LiveBytes } from './live-bytes.js';
import type { Operation } from './operation.js';

/** The live ids are all that a run holds of its trace, so this bounds its memory. */
export const MAX_LIVE_IDS = 140_000_000;

/**
 * A heap on which no allocation fails. A trace runs here before it meets a real one,
 * so that what it needs, and whether it is valid, do not depend on any heap's size.
 */
export class UnlimitedHeap {
  /** An id that was allocated with size 0 is here too: it holds null, and to free it is no mistake. */
  readonly #live = new LiveBytes();
  readonly #maxLiveIds: number;

  constructor(maxLiveIds = MAX_LIVE_IDS) {
    this.#maxLiveIds = maxLiveIds;
  }

  get peakLiveBytes(): number {
    return this.#live.peak;
  }

  /** False if the operation's id was unused, or freed already. */
  run({ kind, id, size }: Operation): boolean {
    if (kind === 'f') return this.#live.delete(id) !== undefined;
    const oldSize = this.#live.sizeOf(id);
    const holdsBlock = oldSize !== undefined && oldSize > 0;
    if (kind === 'a' && holdsBlock) throw new InvalidArgumentError(`id ${id} is allocated already`);
    if (holdsBlock && size === 0) this.#live.delete(id);
    else this.#live.set(id, size);
    if (this.#live.blockCount > this.#maxLiveIds)
      throw new LimitError(`the limit is ${this.#maxLiveIds} blocks that are allocated and not yet freed`);
    return oldSize !== undefined;
  }
}
