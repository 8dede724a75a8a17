/**
 * Best fit, splitting and merging. Each call takes constant time, apart from the copy in a resize.
 *
 * Every call has two halves. The first reads, and verifies each tag and link that the call needs, so
 * it may throw. The second writes, and cannot fail.
 */
import {
  ALIGNMENT,
  addressOf,
  HEAP_START,
  IN_USE,
  MAP_SIZE,
  MIN_CHUNK,
  NO_CHUNK,
  NO_SIZE,
  startOf,
  WORD,
} from '../format/layout.js';
import { bestFit, insert, placeFor, unlink } from './bins.js';
import { damageAt, notAllocated } from './damage.js';
import { type Heap, read, slotOf, write } from './heap.js';
import { hasTags, verifyFreeChunk } from './verify.js';

/** Takes `need` bytes from the low end of the smallest free chunk that fits. Gives their start, or `NO_CHUNK`. */
export function allocate(heap: Heap, need: number): number {
  const chunk = bestFit(heap, need);
  if (chunk === NO_CHUNK) return NO_CHUNK;
  const size = heap.tags[slotOf(chunk)];
  verifyFreeChunk(heap, chunk, size);
  const place = placeForRest(heap, size - need);
  const successor = heap.following[slotOf(chunk)];

  unlink(heap, chunk, size);
  occupy(heap, chunk, size, need, place === chunk ? successor : place);
  return chunk;
}

/** Returns an allocation to its bin, merged with its free neighbours. */
export function release(heap: Heap, address: number): void {
  const size = usedSizeAt(heap, address);
  const chunk = startOf(address);
  const before = freeSizeBefore(heap, chunk);
  const after = freeSizeAt(heap, chunk + size);
  const place = placeFor(heap, before + size + after);

  if (before !== NO_SIZE) absorbPrevious(heap, chunk, before);
  if (after !== NO_SIZE) absorbNext(heap, chunk + size, after);
  insert(heap, chunk - before, before + size + after, place);
}

/** Resizes a chunk in use: in place, else by moving, else by sliding down. Gives the new start, or `NO_CHUNK`. */
export function resize(heap: Heap, chunk: number, size: number, need: number): number {
  if (need <= size && size - need < MIN_CHUNK) return chunk;
  const after = freeSizeAt(heap, chunk + size);
  if (need <= size + after) return expand(heap, chunk, size, NO_SIZE, after, need);

  const before = freeSizeBefore(heap, chunk);
  const fit = bestFit(heap, need);
  if (fit === NO_CHUNK) {
    return need <= before + size + after ? expand(heap, chunk, size, before, after, need) : NO_CHUNK;
  }
  // The release must not fail once the data has moved, so its place is verified now.
  const leftBefore = fit === chunk - before ? restOf(before, need) : before;
  placeFor(heap, leftBefore + size + after);

  allocate(heap, need);
  copyData(heap, chunk, size, fit);
  release(heap, addressOf(chunk));
  return fit;
}

/** The size of the chunk in use at `address`, with its tags verified. Any other value throws. */
export function usedSizeAt(heap: Heap, address: number): number {
  const chunk = typeof address === 'number' ? startOf(address) : NO_CHUNK;
  const isStart = (chunk & (MAP_SIZE - ALIGNMENT)) === chunk;
  const tag = isStart ? heap.tags[slotOf(chunk)] : 0;
  if ((tag & IN_USE) === 0) throw notAllocated(heap, address);
  const size = tag - IN_USE;
  if (!hasTags(heap, chunk, size, tag)) throw damageAt(heap, chunk);
  return size;
}

/** The size of the chunk that ends at `boundary` if that is free, else `NO_SIZE`. */
function freeSizeBefore(heap: Heap, boundary: number): number {
  if (boundary === HEAP_START) return NO_SIZE;
  // A footer is right only if a chunk with that very tag starts where it says.
  const tag = read(heap, boundary - WORD);
  if (heap.tags[slotOf(boundary) - slotOf(tag)] !== tag) throw damageAt(heap, boundary);
  if (tag & IN_USE) return NO_SIZE;
  verifyFreeChunk(heap, boundary - tag, tag);
  return tag;
}

/** The same for the chunk that starts at `boundary`. */
function freeSizeAt(heap: Heap, boundary: number): number {
  if (boundary === MAP_SIZE) return NO_SIZE;
  const tag = heap.tags[slotOf(boundary)];
  if (read(heap, boundary) !== tag) throw damageAt(heap, boundary);
  if (tag & IN_USE) return NO_SIZE;
  verifyFreeChunk(heap, boundary, tag);
  return tag;
}

/** What is split off when `need` bytes are cut from `span`: the rest, or `NO_SIZE` if that is too small for a chunk. */
const restOf = (span: number, need: number): number => (span - need < MIN_CHUNK ? NO_SIZE : span - need);

function placeForRest(heap: Heap, rest: number): number {
  if (rest < MIN_CHUNK) return NO_CHUNK;
  return placeFor(heap, rest);
}

/** Puts `need` bytes of a span that is on no ring to use, and files the rest at `place`. */
function occupy(heap: Heap, start: number, span: number, need: number, place: number): void {
  const size = span - need < MIN_CHUNK ? span : need;
  write(heap, start, size | IN_USE);
  write(heap, start + size - WORD, size | IN_USE);
  heap.tags[slotOf(start)] = size | IN_USE;
  if (size < span) insert(heap, start + size, span - size, place);
}

/** Joins a chunk with free neighbours of these sizes, and keeps `need` bytes at the low end. Gives their start. */
function expand(
  heap: Heap,
  chunk: number,
  size: number,
  before: number,
  after: number,
  need: number,
): number {
  const span = before + size + after;
  // This only verifies: the place itself may be one of the neighbours, so it is found again without them.
  placeForRest(heap, span - need);

  if (after !== NO_SIZE) absorbNext(heap, chunk + size, after);
  if (before !== NO_SIZE) {
    absorbPrevious(heap, chunk, before);
    copyData(heap, chunk, size, chunk - before);
  }
  occupy(heap, chunk - before, span, need, placeForRest(heap, span - need));
  return chunk - before;
}

/**
 * Takes the free chunk that ends at `boundary` out of its bin, and erases the two tags that meet there.
 * Dead tags and links would look like chunks to someone reading a dump, and to a repair.
 */
function absorbPrevious(heap: Heap, boundary: number, size: number): void {
  unlink(heap, boundary - size, size);
  eraseTags(heap, boundary);
}

/** The same for the free chunk that starts at `boundary`, whose two links are erased too. */
function absorbNext(heap: Heap, boundary: number, size: number): void {
  unlink(heap, boundary, size);
  eraseTags(heap, boundary);
  heap.view.setUint32(boundary + WORD, 0, true);
}

function eraseTags(heap: Heap, boundary: number): void {
  heap.view.setUint32(boundary - WORD, 0, true);
  heap.tags[slotOf(boundary)] = 0;
}

function copyData(heap: Heap, from: number, size: number, to: number): void {
  heap.bytes.copyWithin(addressOf(to), addressOf(from), from + size - WORD);
}
