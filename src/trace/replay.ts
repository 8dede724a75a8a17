import { InvalidArgumentError } from '../errors.js';
import { fragmentationOf } from '../map/stats.js';
import type { Allocation, Allocator } from './allocators.js';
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

/** Runs operations on a heap and keeps the score. Its memory is bounded by what the heap can hold. */
export class Replay {
  readonly #heap: Allocator;
  /** An id that is not here holds null. */
  readonly #live = new Map<number, Allocation>();
  #operations = 0;
  #failed = 0;
  #liveBytes = 0;
  #peakLiveBytes = 0;
  #fragmentationSum = 0;
  #peakFragmentation = 0;

  constructor(heap: Allocator) {
    this.#heap = heap;
  }

  get fragmentation(): number {
    return fragmentationOf(this.#heap.largestFree, this.#heap.freeBytes);
  }

  addressOf(id: number): number | null {
    return this.#live.get(id)?.address ?? null;
  }

  run(operation: Operation): void {
    const succeeded = this.#apply(operation);
    const { fragmentation } = this;
    this.#operations++;
    if (!succeeded) this.#failed++;
    this.#peakLiveBytes = Math.max(this.#peakLiveBytes, this.#liveBytes);
    this.#fragmentationSum += fragmentation;
    this.#peakFragmentation = Math.max(this.#peakFragmentation, fragmentation);
  }

  report(): ReplayReport {
    const { highWaterMark } = this.#heap;
    return {
      operations: this.#operations,
      failed: this.#failed,
      peakLiveBytes: this.#peakLiveBytes,
      highWaterMark,
      utilisation: this.#peakLiveBytes / (highWaterMark || 1),
      fragmentation: this.fragmentation,
      meanFragmentation: this.#fragmentationSum / (this.#operations || 1),
      peakFragmentation: this.#peakFragmentation,
    };
  }

  #apply({ kind, id, size }: Operation): boolean {
    const old = this.#live.get(id);
    if (kind === 'a' && old !== undefined) throw new InvalidArgumentError(`id ${id} is allocated already`);
    if (size > 0) {
      const address = old === undefined ? this.#heap.allocate(size) : this.#heap.resize(old, size);
      if (address === null) return false;
      this.#live.set(id, { address, size });
    } else if (old !== undefined) {
      this.#heap.release(old);
      this.#live.delete(id);
    }
    this.#liveBytes += size - (old?.size ?? 0);
    return true;
  }
}
