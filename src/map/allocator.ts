import type { Survey } from '../check/check.js';
import {
  ALIGNMENT,
  ALIGNMENT_BITS,
  addressOf,
  BACKWARD_LINK,
  FORWARD_LINK,
  HEAP_START,
  IN_USE,
  MAP_SIZE,
  MIN_CHUNK,
  NO_CHUNK,
  NO_SIZE,
  SLOT_COUNT,
  WORD,
} from '../format/layout.js';
import type { Words } from '../format/words.js';
import { Bins } from './bins.js';

/**
 * Best fit, splitting and merging, on a valid map in the native dialect.
 *
 * It speaks of chunk starts and chunk sizes, and trusts its caller to pass real ones.
 * Each step takes constant time, apart from the copy in a resize that moves.
 */
export class Allocator {
  private readonly bytes: Uint8Array;
  private readonly words: Words;
  private readonly bins: Bins;
  /** The size of the chunk in use at each start, else 0. User data cannot forge this, as it can a tag. */
  private readonly usedSizes = new Uint16Array(SLOT_COUNT);

  constructor(bytes: Uint8Array, words: Words, { chunks, rings }: Survey) {
    this.bytes = bytes;
    this.words = words;
    this.bins = new Bins(
      words,
      rings.flatMap((ring) => ring.chunks),
    );
    for (const { start, size, used } of chunks) {
      if (used) this.usedSizes[start >> ALIGNMENT_BITS] = size;
    }
  }

  /** The size of the chunk in use at `offset`, which may be any number. `NO_SIZE` if there is none, or its tags are spoilt. */
  usedSizeAt(offset: number): number {
    if ((offset & (MAP_SIZE - ALIGNMENT)) !== offset) return NO_SIZE;
    const { words } = this;
    const size = this.usedSizes[offset >> ALIGNMENT_BITS];
    const tag = size | IN_USE;
    return words.get(offset) === tag && words.get(offset + size - WORD) === tag ? size : NO_SIZE;
  }

  largestFree(): number {
    return this.bins.largest();
  }

  /** Takes the low end of the smallest free chunk that fits. Gives its start, or `NO_CHUNK`. */
  allocate(need: number): number {
    const size = this.bins.bestFit(need);
    if (size === NO_SIZE) return NO_CHUNK;
    const chunk = this.bins.oldest(size);
    this.bins.remove(chunk, size);
    this.occupy(chunk, size, need);
    return chunk;
  }

  /** Returns a chunk to its bin, merged with its free neighbours. */
  release(chunk: number, size: number): void {
    const before = this.freeSizeBefore(chunk);
    const after = this.freeSizeAt(chunk + size);
    this.usedSizes[chunk >> ALIGNMENT_BITS] = NO_SIZE;
    if (before !== NO_SIZE) this.absorbPrevious(chunk, before);
    if (after !== NO_SIZE) this.absorbNext(chunk + size, after);
    this.bins.insert(chunk - before, before + size + after);
  }

  /** Resizes in place, else by moving, else by sliding down. Gives the new start, or `NO_CHUNK` with nothing changed. */
  resize(chunk: number, size: number, need: number): number {
    if (need <= size && size - need < MIN_CHUNK) return chunk;
    const after = this.freeSizeAt(chunk + size);
    if (need <= size + after) return this.expand(chunk, size, NO_SIZE, after, need);

    const moved = this.allocate(need);
    if (moved !== NO_CHUNK) {
      this.copyData(chunk, size, moved);
      this.release(chunk, size);
      return moved;
    }

    const before = this.freeSizeBefore(chunk);
    return need <= before + size + after ? this.expand(chunk, size, before, after, need) : NO_CHUNK;
  }

  /** Joins a chunk with free neighbours of these sizes, and keeps `need` bytes at the low end. Gives their start. */
  private expand(chunk: number, size: number, before: number, after: number, need: number): number {
    const start = chunk - before;
    if (after !== NO_SIZE) this.absorbNext(chunk + size, after);
    if (before !== NO_SIZE) {
      this.usedSizes[chunk >> ALIGNMENT_BITS] = NO_SIZE;
      this.absorbPrevious(chunk, before);
      this.copyData(chunk, size, start);
    }
    this.occupy(start, before + size + after, need);
    return start;
  }

  /** Puts `need` bytes of a span that is in no bin to use, and files the rest if it can be a chunk. */
  private occupy(start: number, span: number, need: number): void {
    const { words } = this;
    const size = span - need < MIN_CHUNK ? span : need;
    words.set(start, size | IN_USE);
    words.set(start + size - WORD, size | IN_USE);
    this.usedSizes[start >> ALIGNMENT_BITS] = size;
    if (size < span) this.bins.insert(start + size, span - size);
  }

  /**
   * Takes the free chunk that ends at `boundary` out of its bin, and erases the tags that meet there.
   * Dead tags and links would look like chunks to someone reading a dump, and to a repair.
   */
  private absorbPrevious(boundary: number, size: number): void {
    const { words } = this;
    this.bins.remove(boundary - size, size);
    words.set(boundary - WORD, 0);
    words.set(boundary, 0);
  }

  /** The same for the free chunk that starts at `boundary`, whose links go too. */
  private absorbNext(boundary: number, size: number): void {
    const { words } = this;
    this.bins.remove(boundary, size);
    words.set(boundary - WORD, 0);
    words.set(boundary, 0);
    words.set(boundary + FORWARD_LINK, 0);
    words.set(boundary + BACKWARD_LINK, 0);
  }

  /** A footer counts only if its header agrees: an overrun of the chunk before must not make that look free. */
  private freeSizeBefore(boundary: number): number {
    const { words } = this;
    const tag = words.get(boundary - WORD);
    if (tag & IN_USE || boundary - tag < HEAP_START) return NO_SIZE;
    return words.get(boundary - tag) === tag ? tag : NO_SIZE;
  }

  private freeSizeAt(boundary: number): number {
    const isFree = boundary < MAP_SIZE && this.usedSizes[boundary >> ALIGNMENT_BITS] === NO_SIZE;
    return isFree ? this.words.get(boundary) : NO_SIZE;
  }

  private copyData(from: number, size: number, to: number): void {
    this.bytes.copyWithin(addressOf(to), addressOf(from), from + size - WORD);
  }
}
