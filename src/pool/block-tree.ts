/** What a tree needs to know of a block. */
interface Sized {
  readonly length: number;
}

class Branch<T extends Sized> {
  readonly item: T;
  readonly priority = Math.floor(Math.random() * 2 ** 30);
  left: Tree<T> = null;
  right: Tree<T> = null;
  /** The greatest length in this subtree. */
  longest: number;

  constructor(item: T) {
    this.item = item;
    this.longest = item.length;
  }
}

type Tree<T extends Sized> = Branch<T> | null;

/**
 * Blocks in a chosen order, searchable in logarithmic time for the first that is long enough.
 * A block must not change while it is in the tree.
 *
 * It is a treap: a search tree that is also a heap of random priorities, which keeps it shallow.
 * Only its shape depends on chance, never an answer.
 */
export class BlockTree<T extends Sized> {
  readonly #precedes: (a: T, b: T) => boolean;
  #root: Tree<T> = null;

  constructor(precedes: (a: T, b: T) => boolean) {
    this.#precedes = precedes;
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
    let branch = this.#root;
    while (branch !== null) {
      if (branch.left !== null && branch.left.longest >= length) branch = branch.left;
      else if (branch.item.length >= length) return branch.item;
      else branch = branch.right;
    }
    return null;
  }

  /** The last block that passes a test, which must hold up to some place in the order and not after it. */
  lastWhere(test: (item: T) => boolean): T | null {
    let last: T | null = null;
    for (let branch = this.#root; branch !== null; ) {
      const passes = test(branch.item);
      if (passes) last = branch.item;
      branch = passes ? branch.right : branch.left;
    }
    return last;
  }

  #add(tree: Tree<T>, branch: Branch<T>): Branch<T> {
    if (tree === null) return branch;
    if (this.#precedes(branch.item, tree.item)) {
      const left = this.#add(tree.left, branch);
      return left.priority > tree.priority
        ? graft(left.left, left, graft(left.right, tree, tree.right))
        : graft(left, tree, tree.right);
    }
    const right = this.#add(tree.right, branch);
    return right.priority > tree.priority
      ? graft(graft(tree.left, tree, right.left), right, right.right)
      : graft(tree.left, tree, right);
  }

  #delete(tree: Tree<T>, item: T): Tree<T> {
    if (tree === null) return null;
    if (tree.item === item) return concat(tree.left, tree.right);
    return this.#precedes(item, tree.item)
      ? graft(this.#delete(tree.left, item), tree, tree.right)
      : graft(tree.left, tree, this.#delete(tree.right, item));
  }
}

/** Gives a branch its two subtrees. */
function graft<T extends Sized>(left: Tree<T>, branch: Branch<T>, right: Tree<T>): Branch<T> {
  branch.left = left;
  branch.right = right;
  branch.longest = Math.max(left?.longest ?? 0, branch.item.length, right?.longest ?? 0);
  return branch;
}

/** One tree from two, where all of `left` precedes all of `right`. */
function concat<T extends Sized>(left: Tree<T>, right: Tree<T>): Tree<T> {
  if (left === null || right === null) return left ?? right;
  return left.priority > right.priority
    ? graft(left.left, left, concat(left.right, right))
    : graft(concat(left, right.left), right, right.right);
}
