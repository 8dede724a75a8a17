import { InvalidArgumentError, LimitError } from '../errors.js';
import type { Emit } from './format.js';

const MAX_LIVE_BLOCKS = 4_000_000;

/** Tells a logged block from the others that are live. Null is the null pointer. */
export type Pointer = string | null;

/** A pointer from its hex digits. Each process has addresses of its own. */
export function pointerTo(hex: string, process = 0): Pointer {
  const address = BigInt(hex);
  return address === 0n ? null : `${process} ${address.toString(16)}`;
}

/**
 * The heap of a recorded program, which turns its calls into operations.
 * A block keeps its id when realloc moves it, so ids count allocations from 0 rather than being addresses.
 */
export class LoggedHeap {
  readonly #emit: Emit;
  readonly #ids = new Map<string, number>();
  #nextId = 0;

  constructor(emit: Emit) {
    this.#emit = emit;
  }

  /** Any call that asks for memory, as the realloc that would do the same. One that failed is skipped. */
  realloc(old: Pointer, size: number, result: Pointer): void {
    if (result === null) {
      if (size === 0) this.free(old);
      return;
    }
    if (!Number.isSafeInteger(size)) throw new InvalidArgumentError('the size has too many digits');
    const id = this.#takeId(old);
    // An address can only be handed out again after a free, even if the log missed it.
    if (this.#ids.has(result)) this.free(result);
    if (this.#ids.set(result, id).size > MAX_LIVE_BLOCKS)
      throw new LimitError(`the limit is ${MAX_LIVE_BLOCKS} blocks that a log holds at once`);
    this.#emit({ kind: old === null ? 'a' : 'r', id, size });
  }

  /** `free(NULL)` is skipped: mtrace leaves it out, and under valgrind the C library ends with dozens. */
  free(pointer: Pointer): void {
    if (pointer !== null) this.#emit({ kind: 'f', id: this.#takeId(pointer), size: 0 });
  }

  /** A pointer that the log never gave out, as when recording began late, gets an unused id. */
  #takeId(pointer: Pointer): number {
    if (pointer === null) return this.#nextId++;
    const id = this.#ids.get(pointer) ?? this.#nextId++;
    this.#ids.delete(pointer);
    return id;
  }
}
