import {
  ALIGNMENT,
  ALIGNMENT_BITS,
  backwardField,
  binHeader,
  binOf,
  type Chunk,
  forwardField,
  isBinHeader,
  MAP_SIZE,
} from '../format/layout.js';
import type { Words } from '../format/words.js';
import { NO_SIZE, SizeSet } from './size-set.js';

const NO_CHUNK = 0;

/**
 * The 18 rings of free chunks, each in increasing size and, among equals, oldest first.
 *
 * The rings live in the map. Beside them is an index, derived from them, that spares every walk:
 * the sizes present, and the oldest chunk of each.
 */
export class Bins {
  readonly #words: Words;
  readonly #sizes = new SizeSet();
  readonly #oldest = new Uint16Array(MAP_SIZE >> ALIGNMENT_BITS);

  /** `filed` is the chunks that the rings already hold, in ring order. */
  constructor(words: Words, filed: readonly Chunk[]) {
    this.#words = words;
    for (const { start, size } of filed) this.#index(start, size);
  }

  /** The smallest size of a free chunk that is at least `size`, or `NO_SIZE`. */
  bestFit(size: number): number {
    return this.#sizes.atLeast(size);
  }

  largest(): number {
    return this.#sizes.largest();
  }

  /** The chunk of exactly this size that has been in its bin longest. There must be one. */
  oldest(size: number): number {
    return this.#oldest[size >> ALIGNMENT_BITS];
  }

  /** Files a chunk behind those of equal size. */
  insert(chunk: number, size: number): void {
    const words = this.#words;
    const next = this.#firstNodeAbove(size);
    const previous = words.get(backwardField(next));
    words.set(forwardField(chunk), next);
    words.set(backwardField(chunk), previous);
    words.set(forwardField(previous), chunk);
    words.set(backwardField(next), chunk);
    this.#index(chunk, size);
  }

  remove(chunk: number, size: number): void {
    const words = this.#words;
    const next = words.get(forwardField(chunk));
    const previous = words.get(backwardField(chunk));
    words.set(forwardField(previous), next);
    words.set(backwardField(next), previous);
    if (this.oldest(size) !== chunk) return;

    const nextIsEqual = !isBinHeader(next) && words.get(next) === size;
    this.#oldest[size >> ALIGNMENT_BITS] = nextIsEqual ? next : NO_CHUNK;
    if (!nextIsEqual) this.#sizes.delete(size);
  }

  /** The first larger chunk in the bin for `size`; the bin's header if there is none. */
  #firstNodeAbove(size: number): number {
    const bin = binOf(size);
    const larger = this.#sizes.atLeast(size + ALIGNMENT);
    return larger !== NO_SIZE && binOf(larger) === bin ? this.oldest(larger) : binHeader(bin);
  }

  #index(chunk: number, size: number): void {
    if (this.oldest(size) !== NO_CHUNK) return;
    this.#oldest[size >> ALIGNMENT_BITS] = chunk;
    this.#sizes.add(size);
  }
}
