/**
 * The 18 rings of free chunks, each in increasing size and, among equals, oldest first.
 * The rings live in the map, but the tables answer every search, so no ring is ever walked.
 */
import {
  ALIGNMENT,
  ALIGNMENT_BITS,
  BACKWARD_LINK,
  FORWARD_LINK,
  forwardField,
  NO_CHUNK,
  WORD,
} from '../format/layout.js';
import { type Heap, NOT_ON_A_RING, read, slotOf, write } from './heap.js';
import { addSlot, deleteSlot, highestSlot, slotFrom } from './slot-bitmap.js';
import { nodeBefore, verifyHeader } from './verify.js';

/** The smallest size of a free chunk that is at least `size`, or `NO_SIZE`. */
export function bestFit(heap: Heap, size: number): number {
  const slot = slotFrom(heap.freeSizes, slotOf(size));
  return slot << ALIGNMENT_BITS;
}

/** The free chunk of exactly this size that has been in its bin longest. */
export const oldestOf = (heap: Heap, size: number): number => heap.oldest[slotOf(size)];

/** The size of the largest free chunk, or `NO_SIZE`. */
export function largestFree(heap: Heap): number {
  return highestSlot(heap.freeSizes) << ALIGNMENT_BITS;
}

/**
 * The node that a new free chunk goes in front of: the first larger one in its bin, or else the header.
 * It verifies the links that `insert` will replace, and the sizes on either side.
 */
export function placeFor(heap: Heap, size: number): number {
  const header = heap.headers[slotOf(size)];
  const last = nodeBefore(heap, header, header + WORD);
  if (heap.tags[slotOf(last)] <= size) return header;
  const largerSize = bestFit(heap, size + ALIGNMENT);
  const larger = oldestOf(heap, largerSize);
  verifyHeader(heap, larger);
  nodeBefore(heap, larger, larger + BACKWARD_LINK);
  return larger;
}

/** Makes a free chunk, and links it in front of the node `next`. */
export function insert(heap: Heap, chunk: number, size: number, next: number): void {
  const linkBack = forwardField(next) + WORD;
  const previous = read(heap, linkBack);
  write(heap, chunk, size);
  write(heap, chunk + FORWARD_LINK, next);
  write(heap, chunk + BACKWARD_LINK, previous);
  write(heap, chunk + size - WORD, size);
  write(heap, forwardField(previous), chunk);
  write(heap, linkBack, chunk);

  heap.tags[slotOf(chunk)] = size;
  heap.following[slotOf(chunk)] = next;
  heap.following[slotOf(previous)] = chunk;
  if (oldestOf(heap, size) !== NO_CHUNK) return;
  heap.oldest[slotOf(size)] = chunk;
  addSlot(heap.freeSizes, slotOf(size));
}

/** Takes a free chunk off its ring. It must have been verified. */
export function unlink(heap: Heap, chunk: number, size: number): void {
  const next = heap.following[slotOf(chunk)];
  const previous = read(heap, chunk + BACKWARD_LINK);
  heap.following[slotOf(previous)] = next;
  heap.following[slotOf(chunk)] = NOT_ON_A_RING;
  if (oldestOf(heap, size) === chunk) passOnOldest(heap, size, next);

  write(heap, forwardField(previous), next);
  write(heap, forwardField(next) + WORD, previous);
}

/** The node after the oldest chunk of a size takes its place, unless it has another size. */
function passOnOldest(heap: Heap, size: number, next: number): void {
  if (heap.tags[slotOf(next)] === size) {
    heap.oldest[slotOf(size)] = next;
  } else {
    heap.oldest[slotOf(size)] = NO_CHUNK;
    deleteSlot(heap.freeSizes, slotOf(size));
  }
}
