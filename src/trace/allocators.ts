import { HEAP_START, startOf, TAG_OVERHEAD } from '../format/layout.js';
import { resizeZeroed } from '../map/commands.js';
import type { MemoryMap } from '../map/memory-map.js';
import { FreeList, type Policy } from '../pool/free-list.js';

/** A live allocation, with the size that was asked for. */
export interface Allocation {
  readonly address: number;
  readonly size: number;
}

/** An allocator, as a replay drives and measures it. Null means no room, and then nothing has changed. */
export interface Allocator {
  readonly freeBytes: number;
  readonly largestFree: number;
  /** How far from the start of the heap any allocation has reached. */
  readonly highWaterMark: number;
  allocate(size: number): number | null;
  resize(allocation: Allocation, size: number): number | null;
  release(allocation: Allocation): void;
}

/** The binned map. New bytes are zeroed, so that a replay writes the same file as the calls one by one. */
export class MapAllocator implements Allocator {
  freeBytes: number;
  highWaterMark = 0;
  readonly #map: MemoryMap;

  constructor(map: MemoryMap) {
    this.#map = map;
    this.freeBytes = map.stats().freeBytes;
  }

  get largestFree(): number {
    return this.freeBytes === 0 ? 0 : this.#map.largestRequest + TAG_OVERHEAD;
  }

  allocate(size: number): number | null {
    return this.#countNewChunk(0, this.#map.calloc(size));
  }

  resize({ address }: Pick<Allocation, 'address'>, size: number): number | null {
    return this.#countNewChunk(this.#chunkSize(address), resizeZeroed(this.#map, address, size));
  }

  release({ address }: Pick<Allocation, 'address'>): void {
    this.freeBytes += this.#chunkSize(address);
    this.#map.free(address);
  }

  /** Updates the figures for the chunk at `address`, which replaces one of `oldSize`. Passes the address on. */
  #countNewChunk(oldSize: number, address: number | null): number | null {
    if (address === null) return null;
    const size = this.#chunkSize(address);
    this.freeBytes += oldSize - size;
    this.highWaterMark = Math.max(this.highWaterMark, startOf(address) + size - HEAP_START);
    return address;
  }

  #chunkSize(address: number): number {
    return this.#map.usableSize(address) + TAG_OVERHEAD;
  }
}

/** The free-list core, with no tags and no rounding. Like the map, it resizes in place when it can. */
export class FreeListAllocator implements Allocator {
  freeBytes: number;
  highWaterMark = 0;
  readonly #free: FreeList;

  constructor(size: number, policy: Policy) {
    this.#free = new FreeList(size, policy);
    this.freeBytes = size;
  }

  get largestFree(): number {
    return this.#free.longest;
  }

  allocate(size: number): number | null {
    const address = this.#free.take(size);
    if (address !== null) this.#countTaken(address, size);
    return address;
  }

  resize(old: Allocation, size: number): number | null {
    const growth = size - old.size;
    if (growth < 0) this.release({ address: old.address + size, size: -growth });
    if (growth <= 0) return old.address;
    if (this.#free.takeAt(old.address + old.size, growth)) {
      this.#countTaken(old.address + old.size, growth);
      return old.address;
    }
    const moved = this.allocate(size);
    if (moved !== null) this.release(old);
    return moved;
  }

  release({ address, size }: Allocation): void {
    this.#free.release(address, size);
    this.freeBytes += size;
  }

  #countTaken(address: number, size: number): void {
    this.freeBytes -= size;
    this.highWaterMark = Math.max(this.highWaterMark, address + size);
  }
}
