import { fragmentationOf } from '../map/stats.js';
import type { Allocation, Allocator } from './allocators.js';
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
  readonly #addresses = new Map<number, number>();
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

  #addressOf(id: number): number | null {
    return this.#addresses.get(id) ?? null;
  }

  run(operation: Operation): void {
    const succeeded = this.#apply(operation);
    const { fragmentation } = this;
    this.#operations++;
    if (!succeeded) this.#failed++;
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
  #apply({ id, size }: Operation): boolean {
    const old = this.#allocationOf(id);
    if (size > 0) {
      const address = old === null ? this.#heap.allocate(size) : this.#heap.resize(old, size);
      if (address === null) return false;
      this.#addresses.set(id, address);
      this.#live.set(id, size);
    } else if (old !== null) {
      this.#heap.release(old);
      this.#addresses.delete(id);
      this.#live.delete(id);
    }
    return true;
  }

  #allocationOf(id: number): Allocation | null {
    const address = this.#addressOf(id);
    return address === null ? null : { address, size: this.#live.sizeOf(id) as number };
  }
}
