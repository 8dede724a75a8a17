import { BlockTree } from './block-tree.js';
import { LinkedList, type ListNode } from './linked-list.js';
import { MemoryBlock } from './memory-block.js';

/** Which block serves a request: the first that fits, the smallest, or the largest. Ties go by list order. */
export type Fit = 'first' | 'best' | 'worst';

/** The three choices that tell one free-list manager from another. Merging needs address order. */
export type Policy =
  | { readonly fit: Fit; readonly order: 'address'; readonly merge: boolean }
  | { readonly fit: Fit; readonly order: 'release'; readonly merge: false };

/** A free block as the trees hold it. */
interface Entry {
  readonly node: ListNode<MemoryBlock>;
  /** Rises along the list. It is the count of releases when the block came, or else follows from its address. */
  readonly rank: number;
  readonly length: number;
}

/**
 * The free blocks of a pool: the one allocator under all four managers.
 *
 * The linked list is the truth. Trees index it, so that no request or release has to walk it.
 * The caller is trusted to release only what it holds.
 *
 * In release order the list has two parts: the blocks that `defragment` has sorted, and behind them
 * those released since. The first have negative ranks, so only the second need ever be sorted again.
 */
export class FreeList {
  readonly blocks = new LinkedList<MemoryBlock>();
  readonly #policy: Policy;
  readonly #inOrder = new BlockTree<Entry>('rank');
  /** Only best fit needs it. */
  readonly #byLength: BlockTree<Entry> | null;
  /** Taken from an address to give its rank. */
  readonly #rankOffset: number;
  #releases = 0;

  /** Starts as one block of `size`, from address 0. */
  constructor(size: number, policy: Policy) {
    this.#policy = policy;
    this.#byLength = policy.fit === 'best' ? new BlockTree('length') : null;
    this.#rankOffset = policy.order === 'release' ? size : 0;
    this.release(0, size);
  }

  /** The length of the longest block; 0 if there is none. */
  get longest(): number {
    return this.#inOrder.longest;
  }

  /** Cuts `length` from the low end of the block that the policy picks. Gives its address, or null. */
  take(length: number): number | null {
    const wanted = this.#policy.fit === 'worst' ? Math.max(length, this.longest) : length;
    const entry = (this.#byLength ?? this.#inOrder).firstFitting(wanted);
    return entry === null ? null : this.#cut(entry, length);
  }

  /** Cuts `length` from the block that starts at `address`. False if there is none that long. Needs address order. */
  takeAt(address: number, length: number): boolean {
    const entry = this.#inOrder.lastUpTo(address);
    const fits = entry?.rank === address && entry.length >= length;
    if (fits) this.#cut(entry, length);
    return fits;
  }

  release(address: number, length: number): void {
    const block = new MemoryBlock(address, length);
    if (this.#policy.order === 'release') this.#index(this.blocks.append(block), this.#releases++);
    else this.#fileByAddress(block, this.#policy.merge);
  }

  /** Sorts a list in release order by address, and merges neighbours. */
  defragment(): void {
    const released: MemoryBlock[] = [];
    for (let last = this.#last(); last !== null && !this.#isSorted(last); last = this.#last()) {
      released.push(last.node.value);
      this.#drop(last);
    }
    for (const block of released) this.#fileByAddress(block, true);
  }

  /** A copy of the blocks, in list order. */
  snapshot(): MemoryBlock[] {
    return Array.from(this.blocks, (block) => new MemoryBlock(block.baseAddress, block.length));
  }

  #last(): Entry | null {
    return this.#inOrder.lastUpTo(Infinity);
  }

  #isSorted(entry: Entry): boolean {
    return this.#policy.order === 'address' || entry.rank < 0;
  }

  #fileByAddress(block: MemoryBlock, merge: boolean): void {
    const previous = this.#inOrder.lastUpTo(block.baseAddress - this.#rankOffset);
    const node = this.blocks.insertAfter(previous?.node ?? null, block);
    if (merge && node.next?.value.baseAddress === block.end)
      this.#absorb(block, this.#inOrder.lastUpTo(block.end - this.#rankOffset) as Entry);
    if (merge && previous?.node.value.end === block.baseAddress) this.#absorb(block, previous);
    this.#index(node, block.baseAddress - this.#rankOffset);
  }

  #cut(entry: Entry, length: number): number {
    const block = entry.node.value;
    const address = block.baseAddress;
    if (length === block.length) {
      this.#drop(entry);
    } else {
      this.#unindex(entry);
      block.baseAddress += length;
      block.length -= length;
      this.#index(entry.node, this.#isSorted(entry) ? entry.rank + length : entry.rank);
    }
    return address;
  }

  /** Grows `block`, which is not indexed yet, over a neighbour. */
  #absorb(block: MemoryBlock, neighbour: Entry): void {
    this.#drop(neighbour);
    block.baseAddress = Math.min(block.baseAddress, neighbour.node.value.baseAddress);
    block.length += neighbour.length;
  }

  #drop(entry: Entry): void {
    this.#unindex(entry);
    this.blocks.removeNode(entry.node);
  }

  #index(node: ListNode<MemoryBlock>, rank: number): void {
    const entry = { node, rank, length: node.value.length };
    this.#inOrder.add(entry);
    this.#byLength?.add(entry);
  }

  #unindex(entry: Entry): void {
    this.#inOrder.delete(entry);
    this.#byLength?.delete(entry);
  }
}
