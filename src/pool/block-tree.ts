import { TreeNode } from './tree-node.js';

/** What a tree needs to know of a block. Its rank is its place in the free list, and no two have the same. */
export interface Ranked {
  readonly rank: number;
  readonly length: number;
}

/**
 * Blocks in order of rank, or of length and then rank. It finds the first that is long enough in logarithmic time.
 * It is a B+ tree, because with a million blocks a binary tree spends its time on cache misses.
 */
export class BlockTree<T extends Ranked> {
  readonly #byLength: boolean;
  #root = new TreeNode<T>(true);
  /** The block added last waits outside the nodes, because a remainder is often cut again at once. */
  #newest: T | null = null;

  constructor(order: 'rank' | 'length') {
    this.#byLength = order === 'length';
  }

  /** The greatest length of any block; 0 if there is none. */
  get longest(): number {
    return Math.max(this.#root.longest, this.#newest?.length ?? 0);
  }

  add(item: T): void {
    if (this.#newest !== null) this.#add(this.#root, this.#newest);
    this.#newest = item;
    if (!this.#root.isOverfull) return;
    const root = new TreeNode<T>(false);
    root.insertRow(0, this.#root);
    root.summarise(0);
    this.#root = root;
  }

  /** The item must be in the tree. */
  delete(item: T): void {
    if (item === this.#newest) this.#newest = null;
    else this.#delete(this.#root, item);
    while (!this.#root.isLeaf && this.#root.values.length === 1) this.#root = this.#root.child(0);
  }

  /** The first block that is at least this long. */
  firstFitting(length: number): T | null {
    const found = this.#descend((node) => node.firstFitting(length));
    const newest = this.#newest;
    if (newest === null || newest.length < length) return found;
    return found !== null && this.#precedes(found, newest) ? found : newest;
  }

  /** The last block whose rank is at most this, in a tree that is in order of rank. */
  lastUpTo(rank: number): T | null {
    const found = this.#descend((node) => node.lastUpTo(0, rank));
    const newest = this.#newest;
    if (newest === null || newest.rank > rank) return found;
    return found !== null && this.#precedes(newest, found) ? found : newest;
  }

  #precedes(a: T, b: T): boolean {
    return (this.#groupOf(a) - this.#groupOf(b) || a.rank - b.rank) < 0;
  }

  #descend(chooseRow: (node: TreeNode<T>) => number): T | null {
    for (let node = this.#root; ; ) {
      const row = chooseRow(node);
      if (row < 0) return null;
      if (node.isLeaf) return node.values[row] as T;
      node = node.child(row);
    }
  }

  #add(node: TreeNode<T>, item: T): void {
    const before = node.lastUpTo(this.#groupOf(item), item.rank);
    if (node.isLeaf) {
      node.insertRow(before + 1, item);
      node.setRow(before + 1, this.#groupOf(item), item.rank, item.length);
    } else {
      const row = Math.max(before, 0);
      this.#add(node.child(row), item);
      node.summarise(row, item.length);
    }
  }

  #delete(node: TreeNode<T>, item: T): void {
    const row = node.lastUpTo(this.#groupOf(item), item.rank);
    if (node.isLeaf) {
      node.deleteRow(row);
    } else {
      this.#delete(node.child(row), item);
      node.summarise(row, item.length);
    }
  }

  #groupOf(item: T): number {
    return this.#byLength ? item.length : 0;
  }
}
