import {
  ALIGNMENT_BITS,
  BACKWARD_LINK,
  BIN_COUNT,
  binHeader,
  binLimit,
  type Chunk,
  FORWARD_LINK,
  forwardField,
  isBinHeader,
  NO_CHUNK,
  SLOT_COUNT,
  WORD,
} from '../format/layout.js';
import type { Words } from '../format/words.js';
import { BitTree } from './bit-tree.js';

/**
 * The 18 rings of free chunks, each in increasing size and, among equals, oldest first.
 *
 * The rings live in the map. Beside them is an index, derived from them, that spares every walk.
 * It goes by *slot*, which is a size divided by 4.
 */
export class Bins {
  private readonly words: Words;
  /** The slots that have a free chunk. */
  private readonly slots = new BitTree(SLOT_COUNT);
  /** The oldest free chunk of each slot. */
  private readonly oldestIn = new Uint16Array(SLOT_COUNT);
  /** The header of each slot's bin: `binOf` as a table, which spares `insert` a branch. */
  private readonly headerFor = new Uint8Array(SLOT_COUNT);

  /** `filed` is the chunks that the rings already hold, in ring order. */
  constructor(words: Words, filed: readonly Chunk[]) {
    this.words = words;
    for (let bin = BIN_COUNT - 1; bin >= 0; bin--) {
      this.headerFor.fill(binHeader(bin), 0, (binLimit(bin) >> ALIGNMENT_BITS) + 1);
    }
    for (const { start, size } of filed) this.index(start, size >> ALIGNMENT_BITS);
  }

  /** The smallest size of a free chunk that is at least `size`, or `NO_SIZE`. */
  bestFit(size: number): number {
    return this.slots.atLeast(size >> ALIGNMENT_BITS) << ALIGNMENT_BITS;
  }

  /** The size of the largest free chunk, or `NO_SIZE`. */
  largest(): number {
    return this.slots.largest() << ALIGNMENT_BITS;
  }

  /** The chunk of exactly this size that has been in its bin longest. */
  oldest(size: number): number {
    return this.oldestIn[size >> ALIGNMENT_BITS];
  }

  /** Makes a free chunk, and files it behind those of equal size: in front of the first larger one, or else last. */
  insert(chunk: number, size: number): void {
    const { words } = this;
    const slot = size >> ALIGNMENT_BITS;
    let next = this.headerFor[slot];
    let previous = words.get(next + WORD);
    // In an empty bin this reads the header's link to itself, which is less than any size of that bin.
    if (words.get(previous) > size) {
      next = this.oldestIn[this.slots.atLeast(slot + 1)];
      previous = words.get(next + BACKWARD_LINK);
    }
    words.set(chunk, size);
    words.set(chunk + FORWARD_LINK, next);
    words.set(chunk + BACKWARD_LINK, previous);
    words.set(chunk + size - WORD, size);
    words.set(forwardField(previous), chunk);
    words.set(forwardField(next) + WORD, chunk);
    this.index(chunk, slot);
  }

  remove(chunk: number, size: number): void {
    const { words, oldestIn } = this;
    const next = words.get(chunk + FORWARD_LINK);
    const previous = words.get(chunk + BACKWARD_LINK);
    words.set(forwardField(previous), next);
    words.set(forwardField(next) + WORD, previous);

    const slot = size >> ALIGNMENT_BITS;
    if (oldestIn[slot] !== chunk) return;
    if (words.get(next) === size && !isBinHeader(next)) {
      oldestIn[slot] = next;
    } else {
      oldestIn[slot] = NO_CHUNK;
      this.slots.delete(slot);
    }
  }

  private index(chunk: number, slot: number): void {
    if (this.oldestIn[slot] !== NO_CHUNK) return;
    this.oldestIn[slot] = chunk;
    this.slots.add(slot);
  }
}
