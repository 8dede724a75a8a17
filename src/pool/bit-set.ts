import { newArray } from './new-array.js';

/** A set of integers from 0 up to a limit, at one bit each. The caller keeps within the limit. */
export class BitSet {
  readonly #bits: Uint8Array;

  /** It starts with the members of `smaller`, if that is given. */
  constructor(limit: number, smaller?: BitSet) {
    this.#bits = newArray(Uint8Array, Math.ceil(limit / 8), "the pool's index");
    if (smaller !== undefined) this.#bits.set(smaller.#bits);
  }

  has(n: number): boolean {
    return (this.#bits[n >> 3] & (1 << (n & 7))) !== 0;
  }

  add(n: number): void {
    this.#bits[n >> 3] |= 1 << (n & 7);
  }

  delete(n: number): void {
    this.#bits[n >> 3] &= ~(1 << (n & 7));
  }
}
