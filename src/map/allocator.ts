import type { Survey } from '../format/check.js';
import {
  ALIGNMENT,
  ALIGNMENT_BITS,
  addressOf,
  backwardField,
  forwardField,
  HEAP_START,
  IN_USE,
  isUsedTag,
  MAP_SIZE,
  MIN_CHUNK,
  WORD,
} from '../format/layout.js';
import type { Words } from '../format/words.js';
import { Bins } from './bins.js';
import { NO_SIZE } from './size-set.js';

/**
 * Best fit, splitting and merging, on a valid map in the native dialect.
 *
 * It speaks of chunk starts and chunk sizes, and trusts its caller to pass real ones.
 * Each step takes constant time, apart from the copy in a resize that moves.
 */
export class Allocator {
  readonly #bytes: Uint8Array;
  readonly #words: Words;
  readonly #bins: Bins;
  /** The size of the chunk in use at each start, else 0. User data cannot forge this, as it can a tag. */
  readonly #usedSizes = new Uint16Array(MAP_SIZE >> ALIGNMENT_BITS);

  constructor(bytes: Uint8Array, words: Words, { chunks, rings }: Survey) {
    this.#bytes = bytes;
    this.#words = words;
    this.#bins = new Bins(
      words,
      rings.flatMap((ring) => ring.chunks),
    );
    for (const { start, size, used } of chunks) {
      if (used) this.#usedSizes[start >> ALIGNMENT_BITS] = size;
    }
  }

  /** The size of the chunk in use that starts at `offset`, which may be any number; else `NO_SIZE`. */
  usedSizeAt(offset: number): number {
    const isSlot = (offset & (MAP_SIZE - ALIGNMENT)) === offset;
    return isSlot ? this.#usedSizes[offset >> ALIGNMENT_BITS] : NO_SIZE;
  }

  /** Whether a chunk in use still has the tags that it was given. */
  hasSoundTags(chunk: number, size: number): boolean {
    const tag = size | IN_USE;
    return this.#words.get(chunk) === tag && this.#words.get(chunk + size - WORD) === tag;
  }

  largestFree(): number {
    return this.#bins.largest();
  }

  /** Takes the low end of the smallest free chunk that fits. Gives its start, or null. */
  allocate(need: number): number | null {
    const size = this.#bins.bestFit(need);
    if (size === NO_SIZE) return null;
    const chunk = this.#bins.oldest(size);
    this.#bins.remove(chunk, size);
    this.#occupy(chunk, size, need);
    return chunk;
  }

  /** Returns a chunk to its bin, merged with its free neighbours. */
  release(chunk: number, size: number): void {
    this.#usedSizes[chunk >> ALIGNMENT_BITS] = NO_SIZE;
    const start = this.#absorbPrevious(chunk);
    const end = this.#absorbNext(chunk + size);
    this.#file(start, end - start);
  }

  /** Resizes in place, else by moving, else by sliding down. Gives the new start, or null with nothing changed. */
  resize(chunk: number, size: number, need: number): number | null {
    if (need <= size && size - need < MIN_CHUNK) return chunk;
    const end = chunk + size;
    const room = size + this.#freeSizeAt(end);
    if (need <= room) {
      this.#occupy(chunk, this.#absorbNext(end) - chunk, need);
      return chunk;
    }

    const moved = this.allocate(need);
    if (moved !== null) {
      this.#copyData(chunk, size, moved);
      this.release(chunk, size);
      return moved;
    }

    if (need > this.#freeSizeBefore(chunk) + room) return null;
    this.#usedSizes[chunk >> ALIGNMENT_BITS] = NO_SIZE;
    const start = this.#absorbPrevious(chunk);
    const span = this.#absorbNext(end) - start;
    this.#copyData(chunk, size, start);
    this.#occupy(start, span, need);
    return start;
  }

  /** Puts `need` bytes of a span that is in no bin to use, and files the rest if it can be a chunk. */
  #occupy(start: number, span: number, need: number): void {
    const size = span - need < MIN_CHUNK ? span : need;
    this.#writeTags(start, size, IN_USE);
    this.#usedSizes[start >> ALIGNMENT_BITS] = size;
    if (size < span) this.#file(start + size, span - size);
  }

  #file(start: number, size: number): void {
    this.#writeTags(start, size, 0);
    this.#bins.insert(start, size);
  }

  /** Takes in a free chunk that ends at `start`, if there is one. Gives the start of the joined span. */
  #absorbPrevious(start: number): number {
    const size = this.#freeSizeBefore(start);
    if (size === NO_SIZE) return start;
    this.#bins.remove(start - size, size);
    this.#eraseTagsAround(start);
    return start - size;
  }

  /** Takes in a free chunk that starts at `end`, if there is one. Gives the end of the joined span. */
  #absorbNext(end: number): number {
    const size = this.#freeSizeAt(end);
    if (size === NO_SIZE) return end;
    this.#bins.remove(end, size);
    this.#eraseTagsAround(end);
    this.#words.set(forwardField(end), 0);
    this.#words.set(backwardField(end), 0);
    return end + size;
  }

  #freeSizeBefore(boundary: number): number {
    return boundary === HEAP_START ? NO_SIZE : this.#freeSizeInTag(boundary - WORD);
  }

  #freeSizeAt(boundary: number): number {
    return boundary === MAP_SIZE ? NO_SIZE : this.#freeSizeInTag(boundary);
  }

  #freeSizeInTag(offset: number): number {
    const tag = this.#words.get(offset);
    return isUsedTag(tag) ? NO_SIZE : tag;
  }

  #writeTags(start: number, size: number, status: number): void {
    this.#words.set(start, size | status);
    this.#words.set(start + size - WORD, size | status);
  }

  /** Dead tags would look like chunks to someone reading a dump, and to a repair. */
  #eraseTagsAround(boundary: number): void {
    this.#words.set(boundary - WORD, 0);
    this.#words.set(boundary, 0);
  }

  #copyData(from: number, size: number, to: number): void {
    this.#bytes.copyWithin(addressOf(to), addressOf(from), from + size - WORD);
  }
}
