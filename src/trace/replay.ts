import { fragmentationOf } from '../map/stats.js';
import type { Allocator } from './allocators.js';
import { IdTable } from './id-table.js';
import { LiveBytes } from './live-bytes.js';
import type { Operation } from './operation.js';

export interface ReplayReport {
  readonly operations: number;
  /** Allocations and resizes that found no room. */
  readonly failed: number;
  /** The most requested bytes that were live at once. */
  readonly peakLiveBytes: number;
  readonly highWaterMark: number;
  /** `peakLiveBytes / highWaterMark`. */
  readonly utilisation: number;
  /** After the last operation. */
  readonly fragmentation: number;
  readonly meanFragmentation: number;
  readonly peakFragmentation: number;
}

/** Runs a valid trace's operations on a heap, and measures it. Its memory is bounded by what the heap can hold. */
export class Replay {
  readonly #heap: Allocator;
  /** An id that is not here holds null. */
  readonly #addresses = new IdTable();
  /** By id. */
  readonly #live = new LiveBytes();
  #operations = 0;
  #failed = 0;
  #fragmentationSum = 0;
  #peakFragmentation = 0;

  constructor(heap: Allocator) {
    this.#heap = heap;
  }

  get fragmentation(): number {
    return fragmentationOf(this.#heap.largestFree, this.#heap.freeBytes);
  }

  run({ id, size }: Operation): void {
    if (size === 0) this.#free(id);
    else if (!this.#allocateOrResize(id, size)) this.#failed++;
    const { fragmentation } = this;
    this.#operations++;
    this.#fragmentationSum += fragmentation;
    this.#peakFragmentation = Math.max(this.#peakFragmentation, fragmentation);
  }

  report(): ReplayReport {
    const { highWaterMark } = this.#heap;
    return {
      operations: this.#operations,
      failed: this.#failed,
      peakLiveBytes: this.#live.peak,
      highWaterMark,
      utilisation: this.#live.peak / (highWaterMark || 1),
      fragmentation: this.fragmentation,
      meanFragmentation: this.#fragmentationSum / (this.#operations || 1),
      peakFragmentation: this.#peakFragmentation,
    };
  }

  /** False if there was no room. */
  #allocateOrResize(id: number, size: number): boolean {
    const old = this.#addresses.get(id);
    const address =
      old === undefined
        ? this.#heap.allocate(size)
        : this.#heap.resize({ address: old, size: this.#live.sizeOf(id) as number }, size);
    if (address === null) return false;
    this.#addresses.set(id, address);
    this.#live.set(id, size);
    return true;
  }

  #free(id: number): void {
    const address = this.#addresses.delete(id);
    if (address !== undefined) this.#heap.release({ address, size: this.#live.delete(id) as number });
  }
}
