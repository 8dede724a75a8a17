import { ALIGNMENT_BITS, MAP_SIZE } from '../format/layout.js';

/** "No such size": no chunk has size 0. */
export const NO_SIZE = 0;

const LEVEL_BITS = 5;
const LEVEL_MASK = 31;

const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);
const highestBit = (bits: number): number => 31 - Math.clz32(bits);
/** The bit that stands for `index` in its word. */
const bitFor = (index: number): number => 1 << (index & LEVEL_MASK);
/** The bits of a word from the one for `index` upwards, with it and without it. */
const bitsFrom = (index: number): number => -1 << (index & LEVEL_MASK);
const bitsAbove = (index: number): number => -2 << (index & LEVEL_MASK);

/**
 * A set of chunk sizes that finds the next size up in constant time.
 *
 * It is a tree of bitmaps, 32 wide and 3 deep. A leaf has a bit for each size, and each level above
 * has a bit for each word below it that is not zero.
 */
export class SizeSet {
  readonly #leaves = new Int32Array(MAP_SIZE >> (ALIGNMENT_BITS + LEVEL_BITS));
  readonly #branches = new Int32Array(this.#leaves.length >> LEVEL_BITS);
  #root = 0;

  add(size: number): void {
    const slot = size >> ALIGNMENT_BITS;
    const leaf = slot >> LEVEL_BITS;
    const branch = leaf >> LEVEL_BITS;
    this.#leaves[leaf] |= bitFor(slot);
    this.#branches[branch] |= bitFor(leaf);
    this.#root |= bitFor(branch);
  }

  delete(size: number): void {
    const slot = size >> ALIGNMENT_BITS;
    const leaf = slot >> LEVEL_BITS;
    const branch = leaf >> LEVEL_BITS;
    this.#leaves[leaf] &= ~bitFor(slot);
    if (this.#leaves[leaf] !== 0) return;
    this.#branches[branch] &= ~bitFor(leaf);
    if (this.#branches[branch] === 0) this.#root &= ~bitFor(branch);
  }

  /** The smallest size in the set that is at least `size`, or `NO_SIZE`. */
  atLeast(size: number): number {
    const slot = size >> ALIGNMENT_BITS;
    let leaf = slot >> LEVEL_BITS;
    let slots = this.#leaves[leaf] & bitsFrom(slot);
    if (slots === 0) {
      let branch = leaf >> LEVEL_BITS;
      let leaves = this.#branches[branch] & bitsAbove(leaf);
      if (leaves === 0) {
        const branches = this.#root & bitsAbove(branch);
        if (branches === 0) return NO_SIZE;
        branch = lowestBit(branches);
        leaves = this.#branches[branch];
      }
      leaf = (branch << LEVEL_BITS) | lowestBit(leaves);
      slots = this.#leaves[leaf];
    }
    return ((leaf << LEVEL_BITS) | lowestBit(slots)) << ALIGNMENT_BITS;
  }

  /** The largest size in the set, or `NO_SIZE`. */
  largest(): number {
    if (this.#root === 0) return NO_SIZE;
    const branch = highestBit(this.#root);
    const leaf = (branch << LEVEL_BITS) | highestBit(this.#branches[branch]);
    return ((leaf << LEVEL_BITS) | highestBit(this.#leaves[leaf])) << ALIGNMENT_BITS;
  }
}
