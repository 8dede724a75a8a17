/**
 * Best fit, splitting and merging. Each call takes constant time, apart from the copy in a resize.
 *
 * Every call has two halves, with a blank line between them. The first reads, and verifies each tag and
 * link that the call needs, so it may throw. The second writes, and cannot fail.
 *
 * A chunk is named by the offset of its start. A neighbour that is not free has the size `NO_SIZE`,
 * which is 0, so `before + size + after` is the merged size whichever neighbours are free:
 *
 *   | free: before | in use: size | free: after |
 *                  ^chunk
 *
 * The steps are `const` functions because V8 calls those faster. A plain `function` works as well.
 */
import {
  addressOf,
  chunkSizeFor,
  FORWARD_LINK,
  HEAP_START,
  IN_USE,
  MAP_SIZE,
  MAX_REQUEST,
  MIN_CHUNK,
  NO_CHUNK,
  NO_SIZE,
  sizeInTag,
  startOf,
  WORD,
} from '../format/layout.js';
import { insert, placeFor, unlink, verifyNoChunkFits, verifyPlaceFor } from './bins.js';
import { damageAt, notAllocated } from './damage.js';
import { type Heap, read, write } from './heap.js';
import { smallestSizeFrom } from './size-set.js';
import { requireAttached, requireSize, verifyFreeChunk, verifyRingNeighbours } from './verify.js';

/** Takes the low end of the smallest free chunk that holds `request` bytes. Gives its address, or null. */
export const allocate = (heap: Heap, request: number): number | null => {
  requireSize(request);
  requireAttached(heap);
  if (request > MAX_REQUEST) return null;
  const need = chunkSizeFor(request);
  const size = smallestSizeFrom(heap.freeSizes, need);
  if (size === NO_SIZE) return noRoomFor(heap, need);
  const chunk = heap.oldest[size];
  verifyFreeChunk(heap, chunk, size);
  const remainder = remainderOf(size, need);
  let place = remainder === NO_SIZE ? NO_CHUNK : placeFor(heap, remainder);
  // The chunk is about to leave its ring, so the remainder cannot go in front of it.
  if (place === chunk) place = heap.nextNode[chunk];

  unlink(heap, chunk, size);
  markUsed(heap, chunk, size - remainder);
  if (remainder !== NO_SIZE) insert(heap, chunk + need, remainder, place);
  return addressOf(chunk);
};

/** Returns an allocation to its bin, merged with its free neighbours. */
export const release = (heap: Heap, address: number): void => {
  const size = usedSizeAt(heap, address);
  const chunk = startOf(address);
  const before = freeSizeBefore(heap, chunk);
  const after = freeSizeAt(heap, chunk + size);
  const place = placeFor(heap, before + size + after);

  if (before !== NO_SIZE) absorbPrevious(heap, chunk, before);
  if (after !== NO_SIZE) absorbNext(heap, chunk + size, after);
  insert(heap, chunk - before, before + size + after, place);
};

/** Resizes an allocation: in place, else by moving, else by sliding down. Gives its new address, or null. */
export const resize = (heap: Heap, address: number, request: number): number | null => {
  const size = usedSizeAt(heap, address);
  requireSize(request);
  if (request > MAX_REQUEST) return null;
  const chunk = startOf(address);
  const need = chunkSizeFor(request);
  if (need <= size && remainderOf(size, need) === NO_SIZE) return address;
  const after = freeSizeAt(heap, chunk + size);
  if (need <= size + after) return mergeAndSplit(heap, chunk, size, NO_SIZE, after, need);
  const before = freeSizeBefore(heap, chunk);
  const fit = smallestSizeFrom(heap.freeSizes, need);
  if (fit === NO_SIZE) {
    if (need > before + size + after) return noRoomFor(heap, need);
    return mergeAndSplit(heap, chunk, size, before, after, need);
  }
  // A move ends with a release, which must not throw once `allocate` has written. So its place on a ring
  // is verified now: both as the ring is, and where the ring closes up when the target has left it.
  const target = heap.oldest[fit];
  const beforeOnceMoved = target === chunk - before ? remainderOf(before, need) : before;
  verifyPlaceFor(heap, beforeOnceMoved + size + after);
  verifyRingNeighbours(heap, target);

  allocate(heap, request);
  copyData(heap, chunk, size, target);
  release(heap, address);
  return addressOf(target);
};

/** The size of the chunk in use at `address`, with its tags verified. Any other value throws. */
export const usedSizeAt = (heap: Heap, address: number): number => {
  requireAttached(heap);
  const chunk = typeof address === 'number' ? startOf(address) : NO_CHUNK;
  // A fraction, or a number outside the map, has no entry in the table.
  const tag = heap.tags[chunk] ?? 0;
  if ((tag & IN_USE) === 0) throw notAllocated(heap, address);
  const size = tag - IN_USE;
  if (read(heap, chunk) !== tag || read(heap, chunk + size - WORD) !== tag) throw damageAt(heap, chunk);
  return size;
};

/** The answer when the tables have no room. It is verified, as a second MemoryMap on the bytes may have made some. */
const noRoomFor = (heap: Heap, need: number): null => {
  verifyNoChunkFits(heap, need);
  return null;
};

/** The size of the chunk that ends at `boundary` if that is free, else `NO_SIZE`. It verifies what it reads. */
const freeSizeBefore = (heap: Heap, boundary: number): number => {
  if (boundary === HEAP_START) return NO_SIZE;
  const footer = read(heap, boundary - WORD);
  const chunk = boundary - sizeInTag(footer);
  // A footer is right only if a chunk with that very tag starts where it says.
  if (heap.tags[chunk] !== footer) throw damageAt(heap, boundary);
  if (footer & IN_USE) return NO_SIZE;
  verifyFreeChunk(heap, chunk, footer);
  return footer;
};

/** The same for the chunk that starts at `boundary`. */
const freeSizeAt = (heap: Heap, boundary: number): number => {
  if (boundary === MAP_SIZE) return NO_SIZE;
  const header = read(heap, boundary);
  if (heap.tags[boundary] !== header) throw damageAt(heap, boundary);
  if (header & IN_USE) return NO_SIZE;
  verifyFreeChunk(heap, boundary, header);
  return header;
};

/** What is split off when `need` bytes are taken from `size`; `NO_SIZE` if that is too small for a chunk. */
const remainderOf = (size: number, need: number): number => (size - need < MIN_CHUNK ? NO_SIZE : size - need);

const markUsed = (heap: Heap, chunk: number, size: number): void => {
  const tag = size | IN_USE;
  heap.tags[chunk] = tag;
  write(heap, chunk, tag);
  write(heap, chunk + size - WORD, tag);
};

/**
 * Merges a chunk in use with free neighbours of these sizes, keeps `need` bytes at the low end, and frees
 * the remainder. The data slides down if `before` is merged. Gives the address that it then has.
 *
 *   from:  | free: before | in use: size | free: after |
 *   to:    | in use: need                    | free    |
 */
const mergeAndSplit = (
  heap: Heap,
  chunk: number,
  size: number,
  before: number,
  after: number,
  need: number,
): number => {
  const start = chunk - before;
  const merged = before + size + after;
  const remainder = remainderOf(merged, need);
  let place = remainder === NO_SIZE ? NO_CHUNK : placeFor(heap, remainder);
  // The neighbours are about to leave their rings, so the remainder cannot go in front of one.
  while (place === start || place === chunk + size) place = heap.nextNode[place];

  if (after !== NO_SIZE) absorbNext(heap, chunk + size, after);
  if (before !== NO_SIZE) {
    absorbPrevious(heap, chunk, before);
    copyData(heap, chunk, size, start);
  }
  markUsed(heap, start, merged - remainder);
  if (remainder !== NO_SIZE) insert(heap, start + need, remainder, place);
  return addressOf(start);
};

/**
 * Takes the free chunk that ends at `boundary` out of its bin, and erases the two tags that meet there.
 * Old tags and links would look like chunks to someone reading a dump, and to a repair.
 */
const absorbPrevious = (heap: Heap, boundary: number, size: number): void => {
  heap.tags[boundary] = 0;
  unlink(heap, boundary - size, size);
  eraseTwoWords(heap, boundary - WORD);
};

/** The same for the free chunk that starts at `boundary`, whose two links are erased too. */
const absorbNext = (heap: Heap, boundary: number, size: number): void => {
  heap.tags[boundary] = 0;
  unlink(heap, boundary, size);
  eraseTwoWords(heap, boundary - WORD);
  eraseTwoWords(heap, boundary + FORWARD_LINK);
};

const eraseTwoWords = (heap: Heap, offset: number): void => {
  heap.view.setUint32(offset, 0, true);
};

/** Copies the user data of the chunk at `from`, which has this size, into the chunk at `to`. */
const copyData = (heap: Heap, from: number, size: number, to: number): void => {
  heap.bytes.copyWithin(addressOf(to), addressOf(from), from + size - WORD);
};
