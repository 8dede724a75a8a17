/** What a tree needs to know of a block. No two have the same rank. */
export interface Ranked {
  readonly rank: number;
  readonly length: number;
}

/** It holds copies of its item's numbers, because a search of a large tree is paid for in cache misses. */
class Branch<T extends Ranked> {
  readonly item: T;
  readonly rank: number;
  readonly length: number;
  readonly priority = Math.floor(Math.random() * 2 ** 30);
  left: Tree<T> = null;
  right: Tree<T> = null;
  /** The greatest length in this subtree. */
  longest: number;

  constructor(item: T) {
    this.item = item;
    this.rank = item.rank;
    this.length = item.length;
    this.longest = item.length;
  }
}

type Tree<T extends Ranked> = Branch<T> | null;

/**
 * Blocks in order of rank, or of length and then rank. It finds the first that is long enough in logarithmic time.
 *
 * It is a treap: a search tree that is also a heap of random priorities, which keeps it shallow.
 * Only its shape depends on chance, never an answer.
 */
export class BlockTree<T extends Ranked> {
  readonly #byLength: boolean;
  #root: Tree<T> = null;

  constructor(order: 'rank' | 'length') {
    this.#byLength = order === 'length';
  }

  /** The greatest length of any block; 0 if there is none. */
  get longest(): number {
    return this.#root?.longest ?? 0;
  }

  add(item: T): void {
    this.#root = this.#add(this.#root, new Branch(item));
  }

  delete(item: T): void {
    this.#root = this.#delete(this.#root, item);
  }

  /** The first block that is at least this long. */
  firstFitting(length: number): T | null {
    let branch = length > this.longest ? null : this.#root;
    while (branch !== null) {
      if (branch.left !== null && branch.left.longest >= length) branch = branch.left;
      else if (branch.length >= length) return branch.item;
      else branch = branch.right;
    }
    return null;
  }

  /** The last block whose rank is at most this, in a tree that is in order of rank. */
  lastUpTo(rank: number): T | null {
    let last: T | null = null;
    for (
      let branch = this.#root;
      branch !== null;
      branch = branch.rank <= rank ? branch.right : branch.left
    ) {
      if (branch.rank <= rank) last = branch.item;
    }
    return last;
  }

  #precedes(a: Ranked, b: Ranked): boolean {
    return this.#byLength && a.length !== b.length ? a.length < b.length : a.rank < b.rank;
  }

  #add(tree: Tree<T>, branch: Branch<T>): Branch<T> {
    if (tree === null) return branch;
    tree.longest = Math.max(tree.longest, branch.length);
    if (this.#precedes(branch, tree)) {
      const left = this.#add(tree.left, branch);
      if (left.priority > tree.priority) return graft(left.left, left, graft(left.right, tree, tree.right));
      tree.left = left;
    } else {
      const right = this.#add(tree.right, branch);
      if (right.priority > tree.priority)
        return graft(graft(tree.left, tree, right.left), right, right.right);
      tree.right = right;
    }
    return tree;
  }

  #delete(tree: Tree<T>, item: T): Tree<T> {
    if (tree === null) return null;
    if (tree.item === item) return concat(tree.left, tree.right);
    if (this.#precedes(item, tree)) tree.left = this.#delete(tree.left, item);
    else tree.right = this.#delete(tree.right, item);
    return tree.longest === item.length ? graft(tree.left, tree, tree.right) : tree;
  }
}

/** Gives a branch its two subtrees, and works out its `longest` again. */
function graft<T extends Ranked>(left: Tree<T>, branch: Branch<T>, right: Tree<T>): Branch<T> {
  branch.left = left;
  branch.right = right;
  branch.longest = Math.max(left?.longest ?? 0, branch.length, right?.longest ?? 0);
  return branch;
}

/** One tree from two, where all of `left` precedes all of `right`. */
function concat<T extends Ranked>(left: Tree<T>, right: Tree<T>): Tree<T> {
  if (left === null || right === null) return left ?? right;
  return left.priority > right.priority
    ? graft(left.left, left, concat(left.right, right))
    : graft(concat(left, right.left), right, right.right);
}
