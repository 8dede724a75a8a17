import { IdTable } from './id-table.js';

/** The requested size of each block that is allocated now, under its id or address, and the sum of those sizes. */
export class LiveBytes {
  total = 0;
  /** The most that `total` has ever been. */
  peak = 0;
  readonly #sizes = new IdTable();

  sizeOf(key: number): number | undefined {
    return this.#sizes.get(key);
  }

  /** Counts a new block, or a block's new size. */
  set(key: number, size: number): void {
    this.total += size - (this.#sizes.set(key, size) ?? 0);
    this.peak = Math.max(this.peak, this.total);
  }

  /** Gives the block's size, if it was live. */
  delete(key: number): number | undefined {
    const size = this.#sizes.delete(key);
    this.total -= size ?? 0;
    return size;
  }
}
