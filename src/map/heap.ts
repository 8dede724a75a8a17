import type { MapAnalysis } from '../check/check.js';
import { BIN_COUNT, binHeader, MAP_SIZE, tagOf } from '../format/layout.js';
import { viewOf } from '../format/words.js';
import { addSize, emptySizeSet, type SizeSet } from './size-set.js';

/**
 * A valid map in the native dialect, and the tables that the allocator keeps beside it.
 *
 * A stray write can reach any word of the map, and user data can imitate any tag or link, but neither
 * can reach these tables.
 *
 * With one free chunk of 40 bytes at 72, in the bin whose header is at 28:
 *
 *   tags[72] = 40   nextNode[28] = 72   nextNode[72] = 28   oldest[40] = 72
 */
export interface Heap {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** By offset: the tag of the chunk that starts there, or 0. */
  readonly tags: Uint16Array;
  /** By offset: the next node of the ring. Where there is no node, it is `NOT_ON_A_RING`. */
  readonly nextNode: Uint16Array;
  /** By size: the free chunk that has been in its bin longest, or `NO_CHUNK`. */
  readonly oldest: Uint16Array;
  /** The sizes that have a free chunk. */
  readonly freeSizes: SizeSet;
}

/** Odd, so that it is no node's offset. */
export const NOT_ON_A_RING = 1;

export const read = (heap: Heap, offset: number): number => heap.view.getUint16(offset, true);

export const write = (heap: Heap, offset: number, word: number): void => {
  heap.view.setUint16(offset, word, true);
};

/** Builds the tables from what the checker found in a valid map. */
export function heapOf({ image: { bytes }, chunks, rings }: MapAnalysis): Heap {
  const heap = {
    bytes,
    view: viewOf(bytes),
    tags: new Uint16Array(MAP_SIZE),
    nextNode: new Uint16Array(MAP_SIZE).fill(NOT_ON_A_RING),
    oldest: new Uint16Array(MAP_SIZE),
    freeSizes: emptySizeSet(),
  };
  for (const chunk of chunks) heap.tags[chunk.start] = tagOf(chunk);
  for (let bin = 0; bin < BIN_COUNT; bin++) {
    let next = binHeader(bin);
    // Backwards, so that the last write to `oldest` is by the first chunk of each size.
    for (const { start, size } of rings[bin].chunks.toReversed()) {
      heap.nextNode[start] = next;
      heap.oldest[size] = start;
      addSize(heap.freeSizes, size);
      next = start;
    }
    heap.nextNode[binHeader(bin)] = next;
  }
  return heap;
}
