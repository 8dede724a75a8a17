import type { Survey } from '../check/check.js';
import { ALIGNMENT_BITS, BIN_COUNT, binHeader, binLimit, SLOT_COUNT, tagOf } from '../format/layout.js';
import { viewOf } from '../format/words.js';
import { addSlot, BITMAP_WORDS } from './slot-bitmap.js';

/**
 * A valid map in the native dialect, and the tables that the allocator keeps beside it.
 *
 * A stray write can reach any word of the map, and user data can imitate any tag or link, but neither
 * can reach these tables. They go by *slot*, which is an offset or a size divided by 4.
 */
export interface Heap {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** By offset: the tag of the chunk that starts there, or 0. */
  readonly tags: Uint16Array;
  /** By offset: the next node of the ring. Where there is no node, it is `NOT_ON_A_RING`. */
  readonly following: Uint16Array;
  /** By size: the free chunk that has been in its bin longest, or `NO_CHUNK`. */
  readonly oldest: Uint16Array;
  /** The sizes that have a free chunk. */
  readonly freeSizes: Int32Array;
  /** By size: the header of its bin. It is `binOf` without the branch. */
  readonly headers: Uint8Array;
}

/** Odd, so that it is no node's offset. */
export const NOT_ON_A_RING = 1;

export const slotOf = (offsetOrSize: number): number => offsetOrSize >> ALIGNMENT_BITS;

export const read = (heap: Heap, offset: number): number => heap.view.getUint16(offset, true);

export function write(heap: Heap, offset: number, word: number): void {
  heap.view.setUint16(offset, word, true);
}

/** Builds the tables from what the checker found in a valid map. */
export function heapOf({ image: { bytes }, chunks, rings }: Survey): Heap {
  const heap = {
    bytes,
    view: viewOf(bytes),
    tags: new Uint16Array(SLOT_COUNT),
    following: new Uint16Array(SLOT_COUNT).fill(NOT_ON_A_RING),
    oldest: new Uint16Array(SLOT_COUNT),
    freeSizes: new Int32Array(BITMAP_WORDS),
    headers: new Uint8Array(SLOT_COUNT),
  };
  for (const chunk of chunks) heap.tags[slotOf(chunk.start)] = tagOf(chunk);
  for (let bin = BIN_COUNT - 1; bin >= 0; bin--) {
    let next = binHeader(bin);
    for (const { start, size } of rings[bin].chunks.toReversed()) {
      heap.following[slotOf(start)] = next;
      heap.oldest[slotOf(size)] = start;
      addSlot(heap.freeSizes, slotOf(size));
      next = start;
    }
    heap.following[slotOf(binHeader(bin))] = next;
    heap.headers.fill(binHeader(bin), 0, slotOf(binLimit(bin)) + 1);
  }
  return heap;
}
