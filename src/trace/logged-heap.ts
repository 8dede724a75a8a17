import { InvalidArgumentError, LimitError } from '../errors.js';
import type { RunOperation } from './format.js';

/** A logged block is found by its address, which takes about ten times the memory that an id does. */
const MAX_LIVE_BLOCKS = 4_000_000;

/** Tells a logged block from the others that are live. Null is the null pointer. */
export type Pointer = string | null;

/** Each process has addresses of its own. */
export function pointerTo(address: bigint, process = 0): Pointer {
  return address === 0n ? null : `${process} ${address.toString(16)}`;
}

/**
 * The heap of a recorded program, which turns its calls into operations.
 * A block keeps its id when realloc moves it, so ids count allocations from 0 rather than being addresses.
 */
export class LoggedHeap {
  readonly #runOperation: RunOperation;
  readonly #ids = new Map<string, number>();
  #nextId = 0;

  constructor(runOperation: RunOperation) {
    this.#runOperation = runOperation;
  }

  isLive(pointer: Pointer): boolean {
    return pointer !== null && this.#ids.has(pointer);
  }

  /** Any call that asks for memory, as the realloc that would do the same. One that failed is skipped. */
  realloc(old: Pointer, size: number, result: Pointer): void {
    if (size === 0 && old !== null) {
      // The block is freed. Some systems then give a new one of 0 bytes, and others null.
      this.free(old);
      this.realloc(null, 0, result);
      return;
    }
    if (result === null) return;
    if (!Number.isSafeInteger(size)) throw new InvalidArgumentError('the size has too many digits');
    const id = this.#takeId(old);
    // An address can only be handed out again after a free, even if the log missed it.
    if (this.isLive(result)) this.free(result);
    this.#ids.set(result, id);
    if (this.#ids.size > MAX_LIVE_BLOCKS)
      throw new LimitError(
        `the limit for a log is ${MAX_LIVE_BLOCKS} blocks that are allocated and not yet freed`,
      );
    this.#runOperation({ kind: old === null ? 'a' : 'r', id, size });
  }

  /** `free(NULL)` is skipped: mtrace leaves it out, and under valgrind the C library ends with dozens. */
  free(pointer: Pointer): void {
    if (pointer !== null) this.#runOperation({ kind: 'f', id: this.#takeId(pointer), size: 0 });
  }

  /** A pointer that the log never gave out, as when recording began late, gets an unused id. */
  #takeId(pointer: Pointer): number {
    if (pointer === null) return this.#nextId++;
    const id = this.#ids.get(pointer) ?? this.#nextId++;
    this.#ids.delete(pointer);
    return id;
  }
}
