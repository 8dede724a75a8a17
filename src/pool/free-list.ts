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
  /** Rises along the list: the block's address, or the count of releases when it came. */
  readonly rank: number;
  readonly length: number;
}

/**
 * The free blocks of a pool: the one allocator under all four managers.
 *
 * The linked list is the truth. Trees index it, so that no request or release has to walk it.
 * The caller is trusted to release only what it holds.
 */
export class FreeList {
  readonly blocks = new LinkedList<MemoryBlock>();
  readonly #policy: Policy;
  readonly #inOrder = new BlockTree<Entry>('rank');
  /** Only best fit needs it. */
  readonly #byLength: BlockTree<Entry> | null;
  #releases = 0;

  /** Starts as one block of `size`, from address 0. */
  constructor(size: number, policy: Policy) {
    this.#policy = policy;
    this.#byLength = policy.fit === 'best' ? new BlockTree('length') : null;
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
    if (this.#policy.order === 'release') {
      this.#index(this.blocks.append(block), this.#releases++);
      return;
    }
    const previous = this.#inOrder.lastUpTo(address);
    const node = this.blocks.insertAfter(previous?.node ?? null, block);
    if (this.#policy.merge) {
      if (node.next?.value.baseAddress === block.end)
        this.#absorb(block, this.#inOrder.lastUpTo(block.end) as Entry);
      if (previous?.node.value.end === address) this.#absorb(block, previous);
    }
    this.#index(node, block.baseAddress);
  }

  /** Sorts the list by address and merges neighbours, whatever the policy. */
  defragment(): void {
    const sorted = [...this.blocks].sort((a, b) => a.baseAddress - b.baseAddress);
    while (this.blocks.size > 0) this.#drop(this.#inOrder.lastUpTo(Infinity) as Entry);
    let start = 0;
    sorted.forEach((block, index) => {
      if (sorted[index - 1]?.end !== block.baseAddress) start = block.baseAddress;
      if (sorted[index + 1]?.baseAddress !== block.end) this.release(start, block.end - start);
    });
  }

  /** A copy of the blocks, in list order. */
  snapshot(): MemoryBlock[] {
    return Array.from(this.blocks, (block) => new MemoryBlock(block.baseAddress, block.length));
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
      this.#index(entry.node, this.#policy.order === 'address' ? block.baseAddress : entry.rank);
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
