/**
 * The 18 rings of free chunks, each in increasing size and, among equals, oldest first.
 * The rings live in the map, but the tables answer every search, so no ring is ever walked.
 */
import {
  ALIGNMENT,
  BACKWARD_LINK,
  BIN_COUNT,
  BIN_HEADER_SIZE,
  binHeader,
  binLimit,
  FORWARD_LINK,
  forwardField,
  HEAP_START,
  MAP_SIZE,
  NO_CHUNK,
  WORD,
} from '../format/layout.js';
import { type Heap, NOT_ON_A_RING, read, write } from './heap.js';
import { addSize, deleteSize, smallestSizeFrom } from './size-set.js';
import { verifyEmptyBin, verifyHeaderTag, verifyNodeBefore } from './verify.js';

/** The header of the bin for each size. It is `binOf` without the branch, and is the same for every map. */
const HEADER_BY_SIZE = new Uint8Array(MAP_SIZE);
for (let bin = 1; bin < BIN_COUNT; bin++) HEADER_BY_SIZE.fill(binHeader(bin), binLimit(bin - 1) + 1);

/**
 * The *place* of a new free chunk is the node that it goes in front of: the first larger chunk in its bin,
 * or else the header. This verifies the links that `insert` will replace, and the sizes on either side.
 *
 * On this ring, the place for a new chunk of 40 is the chunk of 64, and for one of 64 it is the header:
 *
 *   header -> 36 -> 40 -> 40 -> 64 -> header
 */
export const placeFor = (heap: Heap, size: number): number => {
  const header = HEADER_BY_SIZE[size];
  const last = read(heap, header + WORD);
  verifyNodeBefore(heap, header, last);
  // In an empty bin `last` is the header, whose entry in `tags` is 0.
  if (heap.tags[last] <= size) return header;
  const larger = heap.oldest[smallestSizeFrom(heap.freeSizes, size + ALIGNMENT)];
  verifyHeaderTag(heap, larger);
  verifyNodeBefore(heap, larger, read(heap, larger + BACKWARD_LINK));
  return larger;
};

/** Throws if `placeFor` would. */
export const verifyPlaceFor = (heap: Heap, size: number): void => {
  placeFor(heap, size);
};

/**
 * For a size that no free chunk in the tables reaches: throws unless the bins in the map have none either.
 * The last chunk of a bin is its largest, so this checks the end of the size's own bin, and that all later bins are empty.
 */
export const verifyNoChunkFits = (heap: Heap, size: number): void => {
  const header = HEADER_BY_SIZE[size];
  verifyNodeBefore(heap, header, read(heap, header + WORD));
  for (let later = header + BIN_HEADER_SIZE; later < HEAP_START; later += BIN_HEADER_SIZE) {
    verifyEmptyBin(heap, later);
  }
};

/** Makes a free chunk, and links it in front of the node `next`. */
export const insert = (heap: Heap, chunk: number, size: number, next: number): void => {
  const backwardField = forwardField(next) + WORD;
  const previous = read(heap, backwardField);
  write(heap, chunk, size);
  write(heap, chunk + FORWARD_LINK, next);
  write(heap, chunk + BACKWARD_LINK, previous);
  write(heap, chunk + size - WORD, size);
  write(heap, forwardField(previous), chunk);
  write(heap, backwardField, chunk);

  heap.tags[chunk] = size;
  heap.nextNode[chunk] = next;
  heap.nextNode[previous] = chunk;
  if (heap.oldest[size] !== NO_CHUNK) return;
  heap.oldest[size] = chunk;
  addSize(heap.freeSizes, size);
};

/** Takes a free chunk off its ring. It must have been verified. */
export const unlink = (heap: Heap, chunk: number, size: number): void => {
  const next = heap.nextNode[chunk];
  const previous = read(heap, chunk + BACKWARD_LINK);
  write(heap, forwardField(previous), next);
  write(heap, forwardField(next) + WORD, previous);

  heap.nextNode[previous] = next;
  heap.nextNode[chunk] = NOT_ON_A_RING;
  if (heap.oldest[size] !== chunk) return;
  // The next node becomes the oldest of this size, unless it has another size.
  if (heap.tags[next] === size) {
    heap.oldest[size] = next;
  } else {
    heap.oldest[size] = NO_CHUNK;
    deleteSize(heap.freeSizes, size);
  }
};
