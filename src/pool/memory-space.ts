import { InvalidAddressError, requireInteger, shown } from '../errors.js';
import { FreeList, freeLists } from './free-list.js';
import { LinkedList, type ListNode } from './linked-list.js';
import { MemoryBlock } from './memory-block.js';

/** Word-addressed memory: first fit in list order, and no merging until `defrag` is called. */
export class MemorySpace {
  /** The free blocks. Read it, but change it only through this class. */
  readonly freeList: LinkedList<MemoryBlock>;
  /** The allocated blocks, oldest first. Read it, but change it only through this class. */
  readonly allocatedList = new LinkedList<MemoryBlock>();
  readonly #free: FreeList;
  readonly #allocatedAt = new Map<number, ListNode<MemoryBlock>>();

  constructor(size: number) {
    requireInteger('the size', size, 1, Number.MAX_SAFE_INTEGER);
    this.#free = new FreeList(size, { fit: 'first', order: 'release', merge: false });
    freeLists.set(this, this.#free);
    this.freeList = this.#free.blocks;
  }

  /** Allocates `length` words. Gives their base address, or -1 when no block is long enough. */
  malloc(length: number): number {
    requireInteger('the length', length, 1, Number.MAX_SAFE_INTEGER);
    const address = this.#free.take(length);
    if (address === null) return -1;
    this.#allocatedAt.set(address, this.allocatedList.append(new MemoryBlock(address, length)));
    return address;
  }

  /**
   * Moves the block at `address` to the end of the free list.
   * @throws InvalidAddressError if no allocated block starts there.
   */
  free(address: number): void {
    const node = this.#allocatedAt.get(address);
    if (node === undefined)
      throw new InvalidAddressError(`no allocated block starts at address ${shown(address)}`);
    this.#allocatedAt.delete(address);
    this.#free.release(address, this.allocatedList.removeNode(node).length);
  }

  /** Sorts the free list by address, and merges neighbours. */
  defrag(): void {
    this.#free.defragment();
  }

  /** The free list, a newline, and the allocated list. */
  toString(): string {
    return `${this.freeList}\n${this.allocatedList}`;
  }
}
