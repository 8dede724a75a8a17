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
  /**
   * The block that was added last waits here, outside the nodes, until another is added. It is usually what is left
   * of a block that was just cut, and the next request often cuts it again. Then no node has to change.
   */
  #newest: T | null = null;

  constructor(order: 'rank' | 'length') {
    this.#byLength = order === 'length';
  }

  /** The greatest length of any block; 0 if there is none. */
  get longest(): number {
    return Math.max(this.#root.longest, this.#newest?.length ?? 0);
  }

  add(block: T): void {
    const upperHalf = this.#newest === null ? null : this.#addUnder(this.#root, this.#newest);
    if (upperHalf !== null) this.#root = new TreeNode([this.#root, upperHalf]);
    this.#newest = block;
  }

  /** The block must be in the tree. */
  delete(block: T): void {
    if (block === this.#newest) this.#newest = null;
    else this.#deleteUnder(this.#root, block);
  }

  /** The first block that is at least this long. */
  firstFitting(length: number): T | null {
    const found = this.#descend(({ entries }) => entries.find((entry) => longestIn(entry) >= length));
    const newest = this.#newest;
    if (newest === null || newest.length < length) return found;
    return found === null || this.#comesAfter(found, newest) ? newest : found;
  }

  /** The last block whose rank is at most this, in a tree that is in order of rank. */
  lastUpTo(rank: number): T | null {
    const newest = this.#newest;
    if (newest?.rank === rank) return newest;
    const place = { rank, length: 0 };
    const found = this.#descend((node) => node.entries[this.#lastIndexUpTo(node, place)]);
    if (newest === null || newest.rank > rank) return found;
    return found === null || this.#comesAfter(newest, found) ? newest : found;
  }

  /** Goes from the root to a block, through the entry that `choose` picks in each node. */
  #descend(choose: (node: TreeNode) => Ranked | undefined): T | null {
    let entry: Ranked | undefined = this.#root;
    while (entry instanceof TreeNode) entry = choose(entry);
    return (entry as T | undefined) ?? null;
  }

  /** If the node becomes too full, its upper half is split off and returned, for its parent to take. */
  #addUnder(node: TreeNode, block: T): TreeNode | null {
    const index = this.#lastIndexUpTo(node, block);
    // A block that comes before all the others goes to the first child.
    const childIndex = Math.max(index, 0);
    const child = node.entries[childIndex];
    if (child instanceof TreeNode) {
      const upperHalf = this.#addUnder(child, block);
      if (upperHalf !== null) node.entries.splice(childIndex + 1, 0, upperHalf);
    } else node.entries.splice(index + 1, 0, block);
    node.copyFirst();
    node.longest = Math.max(node.longest, block.length);
    if (node.entries.length <= MAX_ENTRIES) return null;
    const upperHalf = new TreeNode(node.entries.splice(MAX_ENTRIES / 2));
    node.findLongest();
    return upperHalf;
  }

  /** A node is dropped when it is empty, and never merged with its neighbour. */
  #deleteUnder(node: TreeNode, block: T): void {
    const index = this.#lastIndexUpTo(node, block);
    const child = node.entries[index];
    if (child instanceof TreeNode) this.#deleteUnder(child, block);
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
    let low = 0;
    let high = entries.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#comesAfter(entries[middle], place)) high = middle;
      else low = middle + 1;
    }
    return low - 1;
  }

  #comesAfter(a: Ranked, b: Ranked): boolean {
    return this.#byLength && a.length !== b.length ? a.length > b.length : a.rank > b.rank;
  }
}
