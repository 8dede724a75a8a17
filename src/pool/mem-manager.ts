import {
  InvalidAddressError,
  InvalidArgumentError,
  isBytes,
  isDetached,
  LimitError,
  requireInteger,
  requireObject,
  requireThat,
  shown,
} from '../errors.js';
import type { OwnBytes } from '../format/words.js';
import { BitSet } from './bit-set.js';
import { FreeList, freeLists } from './free-list.js';
import type { MemoryBlock } from './memory-block.js';
import { newArray } from './new-array.js';

export const MAX_POOL_SIZE = 2 ** 30;

/** A record's position in its pool. */
export type Handle = number;

export interface MemManagerOptions {
  /** The size of the big-endian length in front of each record. The default is 2. */
  readonly lengthBytes?: 1 | 2;
  /** While nothing fits, the pool grows by this many bytes. The default, 0, makes a fixed pool. */
  readonly growBy?: number;
}

/** Records of any length in one byte array: best fit, lowest address among equals, merging on release. */
export class MemManager {
  readonly #lengthBytes: number;
  readonly #growBy: number;
  readonly #free: FreeList;
  #size: number;
  /** The pool and room for it to grow: it doubles, so that a small step does not copy everything. */
  #store: Uint8Array;
  /** The positions at which a record starts. */
  #starts: BitSet;

  constructor(size: number, options: MemManagerOptions = {}) {
    requireObject('the options', options);
    const { lengthBytes = 2, growBy = 0 } = options;
    requireInteger('the pool size', size, 1, MAX_POOL_SIZE);
    requireInteger('lengthBytes', lengthBytes, 1, 2);
    requireInteger('growBy', growBy, 0, MAX_POOL_SIZE);
    this.#lengthBytes = lengthBytes;
    this.#growBy = growBy;
    this.#free = new FreeList(size, { fit: 'best', order: 'address', merge: true });
    freeLists.set(this, this.#free);
    this.#size = size;
    this.#store = newArray(Uint8Array, size, 'the pool');
    this.#starts = new BitSet(size);
  }

  /** The pool's size in bytes. */
  get size(): number {
    return this.#size;
  }

  /** A view of the pool. It is good until the next insert. */
  get bytes(): Uint8Array {
    return this.#store.subarray(0, this.#size);
  }

  /**
   * Stores a record behind its length. Gives its handle, or null when a fixed pool has no room.
   * @throws LimitError if the pool would grow past 1 GiB, or past the machine's memory.
   */
  insert(record: Uint8Array): Handle | null {
    requireThat(isBytes(record), 'a record', 'a Uint8Array', record);
    // Only an empty array can be detached, and the length is quicker to ask for.
    if (record.length === 0 && isDetached(record))
      throw new InvalidArgumentError("the record's buffer was detached");
    requireInteger("a record's length", record.length, 0, (1 << (8 * this.#lengthBytes)) - 1);
    const needed = this.#lengthBytes + record.length;
    this.#free.listener?.({ kind: 'record', lengthBytes: this.#lengthBytes, dataBytes: record.length });
    const handle = this.#free.take(needed) ?? (this.#growBy > 0 ? this.#growAndTake(needed) : null);
    if (handle === null) return null;
    // The record goes first, because it may be a view of free space that the length is about to cover.
    const data = handle + this.#lengthBytes;
    this.#store.set(record, data);
    this.#store[data - 1] = record.length & 0xff;
    if (this.#lengthBytes === 2) this.#store[handle] = record.length >> 8;
    this.#starts.add(handle);
    return handle;
  }

  /** A copy of a record. */
  get(handle: Handle): OwnBytes {
    const length = this.#lengthAt(handle);
    const data = handle + this.#lengthBytes;
    return this.#store.slice(data, data + length);
  }

  remove(handle: Handle): void {
    this.#free.release(handle, this.#lengthBytes + this.#lengthAt(handle));
    this.#starts.delete(handle);
  }

  /** The free blocks, in address order. */
  dump(): MemoryBlock[] {
    return this.#free.snapshot();
  }

  #lengthAt(handle: Handle): number {
    const inPool = Number.isInteger(handle) && handle >= 0 && handle < this.#size;
    if (!inPool || !this.#starts.has(handle)) {
      throw new InvalidAddressError(`no record has the handle ${shown(handle)}`);
    }
    return this.#lengthBytes === 1
      ? this.#store[handle]
      : (this.#store[handle] << 8) | this.#store[handle + 1];
  }

  /** Grows by as many steps as it takes, all at once, and takes the start of the free tail that results. */
  #growAndTake(needed: number): Handle {
    const last = this.#free.blocks.last?.value;
    const freeTail = last?.end === this.#size ? last.length : 0;
    const added = Math.ceil((needed - freeTail) / this.#growBy) * this.#growBy;
    const size = this.#size + added;
    if (size > MAX_POOL_SIZE) throw new LimitError(`the pool would pass its limit of ${MAX_POOL_SIZE} bytes`);
    if (size > this.#store.length) {
      const capacity = Math.min(Math.max(size, 2 * this.#store.length), MAX_POOL_SIZE);
      const store = newArray(Uint8Array, capacity, 'the pool');
      this.#starts = new BitSet(capacity, this.#starts);
      store.set(this.#store);
      this.#store = store;
    }
    this.#free.listener?.({ kind: 'grow', from: this.#size, to: size, step: this.#growBy });
    this.#free.release(this.#size, added);
    this.#size = size;
    return this.#free.take(needed) as Handle;
  }
}
