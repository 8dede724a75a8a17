import { IdTable } from './id-table.js';

/** The requested size of each block that is allocated now, under its id or address, and the sum of those sizes. */
export class LiveBytes {
  readonly #sizes = new IdTable();
  #total = 0;
  #peak = 0;

  get total(): number {
    return this.#total;
  }

  /** The most that `total` has ever been. */
  get peak(): number {
    return this.#peak;
  }

  sizeOf(key: number): number | undefined {
    return this.#sizes.get(key);
  }

  /** Counts a new block, or a block's new size. */
  set(key: number, size: number): void {
    this.#total += size - (this.#sizes.set(key, size) ?? 0);
    this.#peak = Math.max(this.#peak, this.#total);
  }

  /** Gives the block's size, if it was live. */
  delete(key: number): number | undefined {
    const size = this.#sizes.delete(key);
    this.#total -= size ?? 0;
    return size;
  }
}
