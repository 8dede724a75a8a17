import { BlockTree } from './block-tree.js';
import type { BlockChoice, PoolEvent } from './events.js';
import { LinkedList, type ListNode } from './linked-list.js';
import { MemoryBlock } from './memory-block.js';

/** Which block serves a request: the first that fits, the smallest, or the largest. Ties go by list order. */
export type Fit = 'first' | 'best' | 'worst';

/** The three choices that tell one free-list manager from another. Merging needs address order. */
export type Policy =
  | { readonly fit: Fit; readonly order: 'address'; readonly merge: boolean }
  | { readonly fit: Fit; readonly order: 'release'; readonly merge: false };

/** A free block as the trees hold it. */
interface IndexedBlock {
  readonly node: ListNode<MemoryBlock>;
  /** Rises along the list. It is the count of releases, or follows from the block's end, which no cut moves. */
  readonly rank: number;
  length: number;
}

/** Each manager's free list. It is kept here so that an explanation can reach it, and the library's users cannot. */
export const freeLists = new WeakMap<object, FreeList>();

/**
 * The free blocks of a pool: the one allocator under all four managers.
 *
 * The linked list is the truth. Trees index it, so that no request or release has to walk it.
 * The caller is trusted to release only what it holds.
 *
 * In release order the list has two parts: the blocks that `defragment` has sorted, and behind them
 * those released since. Only the second have ranks above 0, and only they need sorting.
 */
export class FreeList {
  readonly blocks = new LinkedList<MemoryBlock>();
  readonly policy: Policy;
  /** Hears of each step as it is made. With no listener, no event is even built. */
  listener: ((event: PoolEvent) => void) | null = null;
  /** Asked at each tie in best fit for the address of the block to take. With none, or no answer, the lowest is taken. */
  breakTie: (() => number | undefined) | null = null;
  readonly #inOrder = new BlockTree<IndexedBlock>('rank');
  /** The tree that requests search, and the only one whose lengths are kept true. Best fit needs a second. */
  readonly #byFit: BlockTree<IndexedBlock>;
  /** Taken from an end to give its rank. */
  readonly #rankOffset: number;
  #releases = 0;

  /** Starts as one block of `size`, from address 0. */
  constructor(size: number, policy: Policy) {
    this.policy = policy;
    this.#byFit = policy.fit === 'best' ? new BlockTree('length') : this.#inOrder;
    this.#rankOffset = policy.order === 'release' ? size : 0;
    this.release(0, size);
  }

  /** The length of the longest block; 0 if there is none. */
  get longest(): number {
    return this.#byFit.longest;
  }

  /** Cuts `length` from the low end of the block that the policy picks. Gives its address, or null. */
  take(length: number): number | null {
    const wanted = this.policy.fit === 'worst' ? Math.max(length, this.longest) : length;
    const entry = this.#byFit.firstFitting(wanted);
    if (entry === null) {
      this.listener?.({ kind: 'no fit', length, longest: this.longest });
      return null;
    }
    const chosen = this.breakTie === null ? entry : this.#amongEquals(entry, this.breakTie);
    this.listener?.(this.#choice(chosen, wanted));
    return this.#cut(chosen, length);
  }

  /** Cuts `length` from the block that starts at `address`. False if there is none that long. Needs address order. */
  takeAt(address: number, length: number): boolean {
    const block = this.#after(this.#endingBy(address));
    const fits = block?.baseAddress === address && block.length >= length;
    if (fits) this.#cut(this.#endingBy(block.end) as IndexedBlock, length);
    return fits;
  }

  release(address: number, length: number): void {
    if (this.policy.order === 'address') this.#insertByAddress(address, address + length, this.policy.merge);
    else this.#append(new MemoryBlock(address, length));
  }

  /** Sorts a list in release order by address, and merges neighbours. */
  defragment(): void {
    this.listener?.({ kind: 'defragment' });
    const released: MemoryBlock[] = [];
    for (let last = this.#last(); last !== null && last.rank > 0; last = this.#last()) {
      released.push(last.node.value);
      this.#drop(last);
    }
    for (const { baseAddress, end } of released) this.#insertByAddress(baseAddress, end, true);
  }

  /** A copy of the blocks, in list order. */
  snapshot(): MemoryBlock[] {
    return Array.from(this.blocks, (block) => new MemoryBlock(block.baseAddress, block.length));
  }

  /** Up to three nodes in a row: the last one before this rank, and those that follow it. */
  around(rank: number): ListNode<MemoryBlock>[] {
    const before = this.#inOrder.lastUpTo(rank - 1)?.node;
    const middle = before === undefined ? this.blocks.first : before.next;
    return [before, middle, middle?.next].filter((node) => node !== undefined && node !== null);
  }

  #amongEquals(lowest: IndexedBlock, breakTie: () => number | undefined): IndexedBlock {
    const isTie = this.#choice(lowest, lowest.length).runnerUp?.length === lowest.length;
    const address = isTie ? breakTie() : undefined;
    return address === undefined ? lowest : (this.#endingBy(address + lowest.length) as IndexedBlock);
  }

  /** The runner-up is what the same search finds while the chosen block is out of the tree. */
  #choice(chosen: IndexedBlock, wanted: number): BlockChoice {
    this.#byFit.delete(chosen);
    const runnerUp = this.#byFit.firstFitting(wanted)?.node.value;
    this.#byFit.add(chosen);
    return {
      kind: 'choose',
      block: chosen.node.value,
      isFirstInList: chosen.node.previous === null,
      runnerUp,
    };
  }

  /** The last block of a list in release order. */
  #last(): IndexedBlock | null {
    return this.#inOrder.lastUpTo(this.#releases);
  }

  /** The last block that ends no later than `address`. */
  #endingBy(address: number): IndexedBlock | null {
    return this.#inOrder.lastUpTo(address - this.#rankOffset);
  }

  #after(entry: IndexedBlock | null): MemoryBlock | undefined {
    return (entry === null ? this.blocks.first : entry.node.next)?.value;
  }

  #append(block: MemoryBlock): void {
    const rank = ++this.#releases;
    this.listener?.({ kind: 'release', block, rank });
    this.#insert(this.blocks.last, block, rank);
  }

  #insertByAddress(address: number, end: number, merge: boolean): void {
    const previous = this.#endingBy(address);
    const next = this.#after(previous);
    const joinsPrevious = merge && previous?.node.value.end === address;
    const joinsNext = merge && next?.baseAddress === end;
    const rank = end - this.#rankOffset;
    this.listener?.({
      kind: 'release',
      block: new MemoryBlock(address, end - address),
      before: joinsPrevious ? previous.node.value : undefined,
      after: joinsNext ? next : undefined,
      rank,
    });
    const start = joinsPrevious ? address - previous.length : address;
    const before = (joinsPrevious ? previous.node.previous : previous?.node) ?? null;
    if (joinsPrevious) this.#drop(previous);
    if (joinsNext) this.#moveStart(this.#endingBy(next.end) as IndexedBlock, start);
    else this.#insert(before, new MemoryBlock(start, end - start), rank);
  }

  #cut(entry: IndexedBlock, length: number): number {
    const address = entry.node.value.baseAddress;
    const isExact = length === entry.length;
    if (isExact) this.#drop(entry);
    else this.#moveStart(entry, address + length);
    this.listener?.({
      kind: 'cut',
      address,
      length,
      rest: isExact ? undefined : entry.node.value,
      rank: entry.rank,
    });
    return address;
  }

  #moveStart(entry: IndexedBlock, address: number): void {
    const block = entry.node.value;
    this.#byFit.delete(entry);
    entry.length = block.length = block.end - address;
    block.baseAddress = address;
    this.#byFit.add(entry);
  }

  #insert(before: ListNode<MemoryBlock> | null, block: MemoryBlock, rank: number): void {
    const entry = { node: this.blocks.insertAfter(before, block), rank, length: block.length };
    this.#inOrder.add(entry);
    if (this.#byFit !== this.#inOrder) this.#byFit.add(entry);
  }

  #drop(entry: IndexedBlock): void {
    this.#inOrder.delete(entry);
    if (this.#byFit !== this.#inOrder) this.#byFit.delete(entry);
    this.blocks.removeNode(entry.node);
  }
}
