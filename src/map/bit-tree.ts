/** Each word of the tree has 2^5 bits. JavaScript's `<<` uses just 5 bits of its count, so `1 << n` is n's bit in its word. */
const LEVEL_BITS = 5;

const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);
const highestBit = (word: number): number => 31 - Math.clz32(word);

/**
 * A set of small positive integers that finds the next one up in constant time. 0 stands for none.
 *
 * It is a tree of bitmaps, 32 wide and 3 deep. A leaf has a bit for each integer, and each level
 * above has a bit for each word below it that is not zero.
 */
export class BitTree {
  private readonly leaves: Int32Array;
  private readonly branches: Int32Array;
  private root = 0;

  /** `limit` is above every member: a multiple of 1,024, up to 32,768. */
  constructor(limit: number) {
    this.leaves = new Int32Array(limit >> LEVEL_BITS);
    this.branches = new Int32Array(this.leaves.length >> LEVEL_BITS);
  }

  add(n: number): void {
    const leaf = n >> LEVEL_BITS;
    const branch = leaf >> LEVEL_BITS;
    this.leaves[leaf] |= 1 << n;
    this.branches[branch] |= 1 << leaf;
    this.root |= 1 << branch;
  }

  /** `n` must be a member. Whether a word empties is a toss-up, so arithmetic decides it, not a branch. */
  delete(n: number): void {
    const { leaves, branches } = this;
    const leaf = n >> LEVEL_BITS;
    const branch = leaf >> LEVEL_BITS;
    leaves[leaf] ^= 1 << n;
    branches[branch] ^= Number(leaves[leaf] === 0) << leaf;
    this.root ^= Number(branches[branch] === 0) << branch;
  }

  /** The smallest member that is at least `n`. */
  atLeast(n: number): number {
    let leaf = n >> LEVEL_BITS;
    // -1 << n keeps n's bit and those above it; -2 << n, only those above.
    let members = this.leaves[leaf] & (-1 << n);
    if (members === 0) {
      let branch = leaf >> LEVEL_BITS;
      let leaves = this.branches[branch] & (-2 << leaf);
      if (leaves === 0) {
        const branches = this.root & (-2 << branch);
        if (branches === 0) return 0;
        branch = lowestBit(branches);
        leaves = this.branches[branch];
      }
      leaf = (branch << LEVEL_BITS) | lowestBit(leaves);
      members = this.leaves[leaf];
    }
    return (leaf << LEVEL_BITS) | lowestBit(members);
  }

  largest(): number {
    if (this.root === 0) return 0;
    const branch = highestBit(this.root);
    const leaf = (branch << LEVEL_BITS) | highestBit(this.branches[branch]);
    return (leaf << LEVEL_BITS) | highestBit(this.leaves[leaf]);
  }
}
