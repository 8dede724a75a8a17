import { InvalidArgumentError, requireInteger, requireThat, shown } from '../errors.js';

/** One place in a `LinkedList`. Only its list makes and links nodes. */
export abstract class ListNode<T> {
  abstract readonly value: T;
  abstract readonly previous: ListNode<T> | null;
  abstract readonly next: ListNode<T> | null;

  toString(): string {
    return String(this.value);
  }
}

class Link<T> extends ListNode<T> {
  readonly value: T;
  previous: Link<T> | null = null;
  next: Link<T> | null = null;
  /** Null once removed, so that a stale or foreign node cannot corrupt a list. */
  list: LinkedList<T> | null;

  constructor(value: T, list: LinkedList<T>) {
    super();
    this.value = value;
    this.list = list;
  }
}

/** Walks a list from front to back. Along the way, only the value just given may be removed. */
export class ListIterator<T> implements IterableIterator<T> {
  #node: ListNode<T> | null;

  constructor(first: ListNode<T> | null) {
    requireThat(first === null || first instanceof ListNode, 'the first node', 'a ListNode or null', first);
    this.#node = first;
  }

  hasNext(): boolean {
    return this.#node !== null;
  }

  next(): IteratorResult<T, undefined> {
    if (this.#node === null) return { done: true, value: undefined };
    const { value, next } = this.#node;
    this.#node = next;
    return { done: false, value };
  }

  [Symbol.iterator](): this {
    return this;
  }
}

/** The assignment's iterator. Its `next` gives the value itself, where the standard protocol wraps it. */
export class ListCursor<T> implements Iterable<T> {
  readonly #rest: ListIterator<T>;

  constructor(rest: ListIterator<T>) {
    this.#rest = rest;
  }

  hasNext(): boolean {
    return this.#rest.hasNext();
  }

  next(): T {
    if (!this.hasNext()) throw new InvalidArgumentError('the iterator is at the end of its list');
    return this.#rest.next().value as T;
  }

  [Symbol.iterator](): ListIterator<T> {
    return this.#rest;
  }
}

/** A doubly linked list. Calls that take a node run in constant time; those that take an index or a value walk. */
export class LinkedList<T> implements Iterable<T> {
  #first: Link<T> | null = null;
  #last: Link<T> | null = null;
  #size = 0;

  get size(): number {
    return this.#size;
  }

  get first(): ListNode<T> | null {
    return this.#first;
  }

  get last(): ListNode<T> | null {
    return this.#last;
  }

  /** Puts a value at `index`, from 0 to `size`. */
  insert(index: number, value: T): ListNode<T> {
    requireInteger('the index', index, 0, this.#size);
    return this.insertAfter(index === 0 ? null : this.getNode(index - 1), value);
  }

  /** Puts a value behind `node`, or at the front if that is null. */
  insertAfter(node: ListNode<T> | null, value: T): ListNode<T> {
    const previous = node === null ? null : this.#own(node);
    const next = previous === null ? this.#first : previous.next;
    const link = new Link(value, this);
    this.#join(previous, link);
    this.#join(link, next);
    this.#size++;
    return link;
  }

  append(value: T): ListNode<T> {
    return this.insertAfter(this.#last, value);
  }

  prepend(value: T): ListNode<T> {
    return this.insertAfter(null, value);
  }

  getNode(index: number): ListNode<T> {
    if (this.#size === 0)
      throw new InvalidArgumentError(`the list is empty, so it has no index ${shown(index)}`);
    requireInteger('the index', index, 0, this.#size - 1);
    const fromFront = index < this.#size / 2;
    let node = (fromFront ? this.#first : this.#last) as Link<T>;
    for (let steps = fromFront ? index : this.#size - 1 - index; steps > 0; steps--) {
      node = (fromFront ? node.next : node.previous) as Link<T>;
    }
    return node;
  }

  /** The value at `index`. */
  getBlock(index: number): T {
    return this.getNode(index).value;
  }

  /** The first index of a value, or -1. Values match if they are the same, or if their `equals` method says so. */
  indexOf(value: T): number {
    let index = 0;
    for (const candidate of this) {
      if (matches(candidate, value)) return index;
      index++;
    }
    return -1;
  }

  /** Removes a node of this list, and gives its value. */
  removeNode(node: ListNode<T>): T {
    const link = this.#own(node);
    this.#join(link.previous, link.next);
    link.previous = link.next = link.list = null;
    this.#size--;
    return link.value;
  }

  /** Removes the value at `index`, and gives it. */
  removeAt(index: number): T {
    return this.removeNode(this.getNode(index));
  }

  /** Removes the value that `indexOf` finds. False if there is none. */
  remove(value: T): boolean {
    const index = this.indexOf(value);
    if (index >= 0) this.removeAt(index);
    return index >= 0;
  }

  /** For `while (it.hasNext()) use(it.next())`. A `for...of` loop needs no call. */
  iterator(): ListCursor<T> {
    return new ListCursor(this[Symbol.iterator]());
  }

  [Symbol.iterator](): ListIterator<T> {
    return new ListIterator(this.#first);
  }

  /** Each value, followed by a space. */
  toString(): string {
    return Array.from(this, (value) => `${String(value)} `).join('');
  }

  #own(node: ListNode<T>): Link<T> {
    if (node instanceof Link && node.list === this) return node;
    throw new InvalidArgumentError('the node is not in this list');
  }

  #join(previous: Link<T> | null, next: Link<T> | null): void {
    if (previous === null) this.#first = next;
    else previous.next = next;
    if (next === null) this.#last = previous;
    else next.previous = previous;
  }
}

function matches<T>(candidate: T, value: T): boolean {
  const { equals } = Object(candidate);
  return candidate === value || (typeof equals === 'function' && equals.call(candidate, value));
}
