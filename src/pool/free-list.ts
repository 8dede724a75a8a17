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
interface IndexedBlock {
  readonly node: ListNode<MemoryBlock>;
  /** Rises along the list. It is the count of releases, or follows from the block's end, which no cut moves. */
  readonly rank: number;
  length: number;
}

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
  readonly #policy: Policy;
  readonly #inOrder = new BlockTree<IndexedBlock>('rank');
  /** The tree that requests search, and the only one whose lengths are kept true. Best fit needs a second. */
  readonly #byFit: BlockTree<IndexedBlock>;
  /** Taken from an end to give its rank. */
  readonly #rankOffset: number;
  #releases = 0;

  /** Starts as one block of `size`, from address 0. */
  constructor(size: number, policy: Policy) {
    this.#policy = policy;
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
    const wanted = this.#policy.fit === 'worst' ? Math.max(length, this.longest) : length;
    const entry = this.#byFit.firstFitting(wanted);
    return entry === null ? null : this.#cut(entry, length);
  }

  /** Cuts `length` from the block that starts at `address`. False if there is none that long. Needs address order. */
  takeAt(address: number, length: number): boolean {
    const block = this.#after(this.#endingBy(address));
    const fits = block?.baseAddress === address && block.length >= length;
    if (fits) this.#cut(this.#endingBy(block.end) as IndexedBlock, length);
    return fits;
  }

  release(address: number, length: number): void {
    if (this.#policy.order === 'address')
      this.#insertByAddress(address, address + length, this.#policy.merge);
    else this.#insert(this.blocks.last, new MemoryBlock(address, length), ++this.#releases);
  }

  /** Sorts a list in release order by address, and merges neighbours. */
  defragment(): void {
    const released: MemoryBlock[] = [];
    for (
      let last = this.#endingBy(Infinity);
      last !== null && last.rank > 0;
      last = this.#endingBy(Infinity)
    ) {
      released.push(last.node.value);
      this.#drop(last);
    }
    for (const { baseAddress, end } of released) this.#insertByAddress(baseAddress, end, true);
  }

  /** A copy of the blocks, in list order. */
  snapshot(): MemoryBlock[] {
    return Array.from(this.blocks, (block) => new MemoryBlock(block.baseAddress, block.length));
  }

  /** The last block that ends no later than `address`. */
  #endingBy(address: number): IndexedBlock | null {
    return this.#inOrder.lastUpTo(address - this.#rankOffset);
  }

  #after(entry: IndexedBlock | null): MemoryBlock | undefined {
    return (entry === null ? this.blocks.first : entry.node.next)?.value;
  }

  #insertByAddress(address: number, end: number, merge: boolean): void {
    const previous = this.#endingBy(address);
    const next = this.#after(previous);
    const absorbs = merge && previous?.node.value.end === address;
    const start = absorbs ? address - previous.length : address;
    const before = (absorbs ? previous.node.previous : previous?.node) ?? null;
    if (absorbs) this.#drop(previous);
    if (merge && next?.baseAddress === end) this.#moveStart(this.#endingBy(next.end) as IndexedBlock, start);
    else this.#insert(before, new MemoryBlock(start, end - start), end - this.#rankOffset);
  }

  #cut(entry: IndexedBlock, length: number): number {
    const address = entry.node.value.baseAddress;
    if (length === entry.length) this.#drop(entry);
    else this.#moveStart(entry, address + length);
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
