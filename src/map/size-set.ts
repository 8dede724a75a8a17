/**
 * A set of chunk sizes that finds the next one up in constant time.
 *
 * It is a tree of 32-bit words, three deep, in one array. A leaf has a bit for each of 32 sizes, and each
 * level above has a bit for each word below it that is not zero.
 *
 *   | 512 leaves | 16 branches | root |
 *
 * The binary digits of a size are the path to its bit. For 4236, that is bit 3 of leaf 33, which is bit 1 of branch 1:
 *
 *   0001 00001 00011 00
 *   |--|                  its branch, 1
 *   |--------|            its leaf, 33
 *   |--------------|      its index among all sizes, 1059
 *
 * JavaScript's `<<` uses just the low 5 bits of its count, so `1 << index` is that index's bit within its word.
 */
import { ALIGNMENT_BITS, NO_SIZE } from '../format/layout.js';

export type SizeSet = Int32Array;

const LEVEL_BITS = 5;
/** Where the branches and the root are in the array. */
const BRANCHES = 512;
const ROOT = 528;

// A bare name keeps the next two functions short enough for V8 to inline them every time.
const { clz32 } = Math;
const lowestBit = (word: number): number => 31 - clz32(word & -word);
const highestBit = (word: number): number => 31 - clz32(word);

export const emptySizeSet = (): SizeSet => new Int32Array(ROOT + 1);

export const addSize = (tree: SizeSet, size: number): void => {
  const index = size >> ALIGNMENT_BITS;
  const leaf = index >> LEVEL_BITS;
  const branch = leaf >> LEVEL_BITS;
  tree[leaf] |= 1 << index;
  tree[BRANCHES + branch] |= 1 << leaf;
  tree[ROOT] |= 1 << branch;
};

/** `size` must be a member. A word that becomes zero loses its bit in the level above. */
export const deleteSize = (tree: SizeSet, size: number): void => {
  const index = size >> ALIGNMENT_BITS;
  const leaf = index >> LEVEL_BITS;
  const branch = leaf >> LEVEL_BITS;
  const sizesLeft = tree[leaf] ^ (1 << index);
  // `+` makes a test 0 or 1. Whether a word empties is a toss-up, so an `if` would often be mispredicted.
  const leavesLeft = tree[BRANCHES + branch] ^ (+(sizesLeft === 0) << leaf);
  tree[leaf] = sizesLeft;
  tree[BRANCHES + branch] = leavesLeft;
  tree[ROOT] ^= +(leavesLeft === 0) << branch;
};

/** The smallest member that is at least `size`, or `NO_SIZE`. It climbs until it sees a member to the right, then descends. */
export const smallestSizeFrom = (tree: SizeSet, size: number): number => {
  const index = size >> ALIGNMENT_BITS;
  let leaf = index >> LEVEL_BITS;
  // -1 << n keeps n's bit and those above it; -2 << n, only those above.
  let sizes = tree[leaf] & (-1 << index);
  if (sizes === 0) {
    let branch = leaf >> LEVEL_BITS;
    let leaves = tree[BRANCHES + branch] & (-2 << leaf);
    if (leaves === 0) {
      const branches = tree[ROOT] & (-2 << branch);
      if (branches === 0) return NO_SIZE;
      branch = lowestBit(branches);
      leaves = tree[BRANCHES + branch];
    }
    leaf = (branch << LEVEL_BITS) | lowestBit(leaves);
    sizes = tree[leaf];
  }
  return ((leaf << LEVEL_BITS) | lowestBit(sizes)) << ALIGNMENT_BITS;
};

/** The largest member, or `NO_SIZE`. */
export const largestSize = (tree: SizeSet): number => {
  if (tree[ROOT] === 0) return NO_SIZE;
  const branch = highestBit(tree[ROOT]);
  const leaf = (branch << LEVEL_BITS) | highestBit(tree[BRANCHES + branch]);
  return ((leaf << LEVEL_BITS) | highestBit(tree[leaf])) << ALIGNMENT_BITS;
};
