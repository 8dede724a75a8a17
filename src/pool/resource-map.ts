import { InvalidAddressError, requireInteger, requireObject, requireThat, shown } from '../errors.js';
import { FreeList, freeLists } from './free-list.js';
import { MemoryBlock } from './memory-block.js';
import { regionText } from './region-text.js';

const DEFAULT_MEMORY_SIZE = 0x100000;

export interface ResourceMapOptions {
  /** The default is 0x100000 bytes. */
  readonly size?: number;
  /** The default is first fit. */
  readonly fit?: 'first' | 'best';
}

/** Regions of a memory that starts at address 0. Freed regions merge. */
export class ResourceMap {
  readonly size: number;
  readonly #free: FreeList;
  readonly #lengthAt = new Map<number, number>();

  constructor(options: ResourceMapOptions = {}) {
    requireObject('the options', options);
    const { size = DEFAULT_MEMORY_SIZE, fit = 'first' } = options;
    requireInteger('the size', size, 1, Number.MAX_SAFE_INTEGER);
    requireThat(fit === 'first' || fit === 'best', 'fit', 'first or best', fit);
    this.size = size;
    this.#free = new FreeList(size, { fit, order: 'address', merge: true });
    freeLists.set(this, this.#free);
  }

  /** Gives the new region's address, or null when there is no room. */
  allocate(size: number): number | null {
    requireInteger('the size', size, 1, Number.MAX_SAFE_INTEGER);
    const address = this.#free.take(size);
    if (address !== null) this.#lengthAt.set(address, size);
    return address;
  }

  /**
   * Frees the region at `address`, and gives it.
   * @throws InvalidAddressError if no allocated region starts there.
   */
  free(address: number): MemoryBlock {
    const length = this.#lengthAt.get(address);
    if (length === undefined)
      throw new InvalidAddressError(`no allocated region starts at address ${shown(address)}`);
    this.#lengthAt.delete(address);
    this.#free.release(address, length);
    return new MemoryBlock(address, length);
  }

  /** The free regions, in address order. */
  dump(): MemoryBlock[] {
    return this.#free.snapshot();
  }

  /** The free map. An inner region ends at its last byte; one that reaches the top ends at the memory's size. */
  toString(): string {
    return Array.from(this.#free.blocks, (block) => regionText(block, this.size)).join(',');
  }
}
