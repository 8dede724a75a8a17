/** What a tree needs to know of a block. Its rank is its place in the free list, and no two have the same. */
export interface Ranked {
  readonly rank: number;
  readonly length: number;
}

const MAX_ENTRIES = 64;

/** A leaf holds blocks, and any other node holds nodes. Its `rank` and `length` are those of the first block in it. */
class TreeNode implements Ranked {
  rank = 0;
  length = 0;
  longest = 0;
  readonly entries: Ranked[];

  constructor(entries: Ranked[]) {
    this.entries = entries;
    this.copyFirst();
    this.findLongest();
  }

  copyFirst(): void {
    this.rank = this.entries[0]?.rank ?? 0;
    this.length = this.entries[0]?.length ?? 0;
  }

  findLongest(): void {
    this.longest = 0;
    for (const entry of this.entries) this.longest = Math.max(this.longest, longestIn(entry));
  }
}

const longestIn = (entry: Ranked): number => (entry instanceof TreeNode ? entry.longest : entry.length);

/**
 * Blocks in order of rank, or of length and then rank. It finds the first that is long enough in logarithmic time.
 * It is a B+ tree, because with a million blocks a binary tree spends its time on cache misses.
 */
export class BlockTree<T extends Ranked> {
  readonly #byLength: boolean;
  #root = new TreeNode([]);

  constructor(order: 'rank' | 'length') {
    this.#byLength = order === 'length';
  }

  /** The greatest length of any block; 0 if there is none. */
  get longest(): number {
    return this.#root.longest;
  }

  add(block: T): void {
    const upperHalf = this.#add(this.#root, block);
    if (upperHalf !== null) this.#root = new TreeNode([this.#root, upperHalf]);
  }

  /** The block must be in the tree. */
  delete(block: T): void {
    this.#delete(this.#root, block);
  }

  /** The first block that is at least this long. */
  firstFitting(length: number): T | null {
    return this.#descend(({ entries }) => entries.find((entry) => longestIn(entry) >= length));
  }

  /** The last block whose rank is at most this, in a tree that is in order of rank. */
  lastUpTo(rank: number): T | null {
    return this.#descend((node) => node.entries[this.#lastIndexUpTo(node, { rank, length: 0 })]);
  }

  #descend(choose: (node: TreeNode) => Ranked | undefined): T | null {
    let entry: Ranked | undefined = this.#root;
    while (entry instanceof TreeNode) entry = choose(entry);
    return (entry as T | undefined) ?? null;
  }

  /** If the node becomes too full, its upper half is split off and returned, for its parent to take. */
  #add(node: TreeNode, block: T): TreeNode | null {
    const index = this.#lastIndexUpTo(node, block);
    const child = node.entries[Math.max(index, 0)];
    if (child instanceof TreeNode) {
      const upperHalf = this.#add(child, block);
      if (upperHalf !== null) node.entries.splice(Math.max(index, 0) + 1, 0, upperHalf);
    } else node.entries.splice(index + 1, 0, block);
    node.copyFirst();
    node.longest = Math.max(node.longest, block.length);
    if (node.entries.length <= MAX_ENTRIES) return null;
    const upperHalf = new TreeNode(node.entries.splice(MAX_ENTRIES / 2));
    node.findLongest();
    return upperHalf;
  }

  /** A node is dropped when it is empty, and never merged with its neighbour. */
  #delete(node: TreeNode, block: T): void {
    const index = this.#lastIndexUpTo(node, block);
    const child = node.entries[index];
    if (child instanceof TreeNode) this.#delete(child, block);
    if (!(child instanceof TreeNode) || child.entries.length === 0) node.entries.splice(index, 1);
    node.copyFirst();
    if (block.length < node.longest) return;
    // In order of length the last entry is the longest, and looking at no other saves most of the time.
    if (this.#byLength && node.entries.length > 0)
      node.longest = longestIn(node.entries[node.entries.length - 1]);
    else node.findLongest();
  }

  /** The index of the last entry that does not come after `place`, or -1. */
  #lastIndexUpTo({ entries }: TreeNode, place: Ranked): number {
    let [low, high] = [0, entries.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const { rank, length } = entries[middle];
      const isUpTo = this.#byLength && length !== place.length ? length < place.length : rank <= place.rank;
      if (isUpTo) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }
}
