/**
 * A set of slots that finds the next one up in constant time. Slot 0 stands for none.
 *
 * It is a tree of 32-bit words, three deep, in one array. A leaf has a bit for each slot, and each
 * level above has a bit for each word below it that is not zero.
 *
 *   | 512 leaves | 16 branches | root |
 *
 * JavaScript's `<<` uses just 5 bits of its count, so `1 << n` is n's bit within its word.
 */
const LEVEL_BITS = 5;
const BRANCHES = 512;
const ROOT = 528;
export const BITMAP_WORDS = 529;

const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);
const highestBit = (word: number): number => 31 - Math.clz32(word);

export function addSlot(tree: Int32Array, slot: number): void {
  const leaf = slot >> LEVEL_BITS;
  const branch = leaf >> LEVEL_BITS;
  tree[leaf] |= 1 << slot;
  tree[BRANCHES + branch] |= 1 << leaf;
  tree[ROOT] |= 1 << branch;
}

/** `slot` must be a member. Whether a word empties is a toss-up, so arithmetic decides it, not a branch. */
export function deleteSlot(tree: Int32Array, slot: number): void {
  const leaf = slot >> LEVEL_BITS;
  const branch = leaf >> LEVEL_BITS;
  const slots = tree[leaf] ^ (1 << slot);
  const leaves = tree[BRANCHES + branch] ^ (Number(slots === 0) << leaf);
  tree[leaf] = slots;
  tree[BRANCHES + branch] = leaves;
  tree[ROOT] ^= Number(leaves === 0) << branch;
}

/** The smallest member that is at least `slot`. */
export function slotFrom(tree: Int32Array, slot: number): number {
  let leaf = slot >> LEVEL_BITS;
  // -1 << n keeps n's bit and those above it; -2 << n, only those above.
  let slots = tree[leaf] & (-1 << slot);
  if (slots === 0) {
    let branch = leaf >> LEVEL_BITS;
    let leaves = tree[BRANCHES + branch] & (-2 << leaf);
    if (leaves === 0) {
      const branches = tree[ROOT] & (-2 << branch);
      if (branches === 0) return 0;
      branch = lowestBit(branches);
      leaves = tree[BRANCHES + branch];
    }
    leaf = (branch << LEVEL_BITS) | lowestBit(leaves);
    slots = tree[leaf];
  }
  return (leaf << LEVEL_BITS) | lowestBit(slots);
}

export function highestSlot(tree: Int32Array): number {
  if (tree[ROOT] === 0) return 0;
  const branch = highestBit(tree[ROOT]);
  const leaf = (branch << LEVEL_BITS) | highestBit(tree[BRANCHES + branch]);
  return (leaf << LEVEL_BITS) | highestBit(tree[leaf]);
}
