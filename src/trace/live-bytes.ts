/** The requested size of each block that is allocated now, under its id or address, and the sum of those sizes. */
export class LiveBytes {
  readonly #sizes = new Map<number, number>();
  #total = 0;
  #peak = 0;

  get blockCount(): number {
    return this.#sizes.size;
  }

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
    this.#total += size - (this.#sizes.get(key) ?? 0);
    this.#peak = Math.max(this.#peak, this.#total);
    this.#sizes.set(key, size);
  }

  delete(key: number): void {
    this.#total -= this.#sizes.get(key) ?? 0;
    this.#sizes.delete(key);
  }
}
