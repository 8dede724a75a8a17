/**
 * Best fit, splitting and merging. Each call takes constant time, apart from the copy in a resize.
 *
 * Every call has two halves. The first reads, and verifies each tag and link that the call needs, so
 * it may throw. The second writes, and cannot fail.
 */
import {
  ALIGNMENT,
  addressOf,
  BACKWARD_LINK,
  chunkSizeFor,
  FORWARD_LINK,
  HEAP_START,
  IN_USE,
  MAP_SIZE,
  MAX_REQUEST,
  MIN_CHUNK,
  NO_CHUNK,
  NO_SIZE,
  startOf,
  WORD,
} from '../format/layout.js';
import { bestFit, insert, oldestOf, placeFor, unlink } from './bins.js';
import { damageAt, notAllocated } from './damage.js';
import { type Heap, read, slotOf, write } from './heap.js';
import {
  hasTags,
  nodeBefore,
  requireAttached,
  requireSize,
  verifyFreeChunk,
  verifyHeader,
} from './verify.js';

/** Takes the low end of the smallest free chunk that holds `request` bytes. Gives its address, or null. */
export function allocate(heap: Heap, request: number): number | null {
  requireSize(request);
  requireAttached(heap);
  if (request > MAX_REQUEST) return null;
  const need = chunkSizeFor(request);
  const size = bestFit(heap, need);
  if (size === NO_SIZE) return null;
  const chunk = oldestOf(heap, size);
  verifyFreeChunk(heap, chunk, size);
  const rest = restOf(size, need);
  if (rest === NO_SIZE) {
    unlink(heap, chunk, size);
    markUsed(heap, chunk, size);
    return addressOf(chunk);
  }
  const place = placeFor(heap, rest);
  const next = place === chunk ? heap.following[slotOf(chunk)] : place;

  unlink(heap, chunk, size);
  markUsed(heap, chunk, need);
  insert(heap, chunk + need, rest, next);
  return addressOf(chunk);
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

/** Resizes an allocation: in place, else by moving, else by sliding down. Gives its new address, or null. */
export function resize(heap: Heap, address: number, request: number): number | null {
  const size = usedSizeAt(heap, address);
  requireSize(request);
  if (request > MAX_REQUEST) return null;
  const chunk = startOf(address);
  const need = chunkSizeFor(request);
  if (need <= size && restOf(size, need) === NO_SIZE) return address;
  const after = freeSizeAt(heap, chunk + size);
  if (need <= size + after) return expand(heap, chunk, size, NO_SIZE, after, need);

  const before = freeSizeBefore(heap, chunk);
  const fit = bestFit(heap, need);
  if (fit === NO_SIZE) {
    return need <= before + size + after ? expand(heap, chunk, size, before, after, need) : null;
  }
  // The release must not fail once the data has moved, so its place is verified now, with and without the target.
  const target = oldestOf(heap, fit);
  const leftBefore = target === chunk - before ? restOf(before, need) : before;
  placeFor(heap, leftBefore + size + after);
  nodeBefore(heap, target, target + BACKWARD_LINK);
  verifyHeader(heap, heap.following[slotOf(target)]);

  allocate(heap, request);
  copyData(heap, chunk, size, target);
  release(heap, address);
  return addressOf(target);
}

/** The size of the chunk in use at `address`, with its tags verified. Any other value throws. */
export function usedSizeAt(heap: Heap, address: number): number {
  requireAttached(heap);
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

function markUsed(heap: Heap, chunk: number, size: number): void {
  heap.tags[slotOf(chunk)] = size | IN_USE;
  write(heap, chunk, size | IN_USE);
  write(heap, chunk + size - WORD, size | IN_USE);
}

/** Joins a chunk with free neighbours of these sizes, and keeps `need` bytes at the low end. Gives their address. */
function expand(
  heap: Heap,
  chunk: number,
  size: number,
  before: number,
  after: number,
  need: number,
): number {
  const start = chunk - before;
  const span = before + size + after;
  const rest = restOf(span, need);
  let place = rest === NO_SIZE ? NO_CHUNK : placeFor(heap, rest);
  // The neighbours are about to leave their rings, so the rest cannot go in front of one.
  while (place === start || place === chunk + size) place = heap.following[slotOf(place)];

  if (after !== NO_SIZE) absorbNext(heap, chunk + size, after);
  if (before !== NO_SIZE) {
    absorbPrevious(heap, chunk, before);
    copyData(heap, chunk, size, start);
  }
  markUsed(heap, start, span - rest);
  if (rest !== NO_SIZE) insert(heap, start + need, rest, place);
  return addressOf(start);
}

/**
 * Takes the free chunk that ends at `boundary` out of its bin, and erases the two tags that meet there.
 * Dead tags and links would look like chunks to someone reading a dump, and to a repair.
 */
function absorbPrevious(heap: Heap, boundary: number, size: number): void {
  heap.tags[slotOf(boundary)] = 0;
  unlink(heap, boundary - size, size);
  eraseTwoWords(heap, boundary - WORD);
}

/** The same for the free chunk that starts at `boundary`, whose two links are erased too. */
function absorbNext(heap: Heap, boundary: number, size: number): void {
  heap.tags[slotOf(boundary)] = 0;
  unlink(heap, boundary, size);
  eraseTwoWords(heap, boundary - WORD);
  eraseTwoWords(heap, boundary + FORWARD_LINK);
}

function eraseTwoWords(heap: Heap, offset: number): void {
  heap.view.setUint32(offset, 0, true);
}

function copyData(heap: Heap, from: number, size: number, to: number): void {
  heap.bytes.copyWithin(addressOf(to), addressOf(from), from + size - WORD);
}
