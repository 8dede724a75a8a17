import { counted } from '../syntax.js';
import type { Note } from '../text/reader.js';
import type { RunOperation, TraceReader } from './format.js';
import { LoggedHeap, type Pointer, pointerTo } from './logged-heap.js';

/*
 * A line may start with its caller, as in "@ ./words:[0x11b0]". glibc's manual leaves out the "@". Then it has one of:
 *
 *   + ADDRESS SIZE    an allocation of any kind
 *   - ADDRESS         a free, or a realloc to size 0
 *   < ADDRESS         the block that a realloc was given, and on the next line,
 *   > ADDRESS SIZE    the block that it gave back
 *
 * A call that failed has "(nil)" for its address, or the sign "!", and does not match.
 */
const CALL = /(?:^| )([-+<>]) +(0x[\da-f]{1,16})(?: +(0x[\da-f]+|0))?(?: *#.*)?$/is;
/** The start of a call that gives an address, whether or not its size can be read. */
const NEW_ADDRESS = /(?:^| )[+>] +0x[\da-f]/i;
const CALLER = /@ |\[0x[\da-f]+\] *$/i;
const START = /^= +Start$/i;

/** The log that glibc's `mtrace()` writes. */
export class MtraceReader implements TraceReader {
  readonly #heap: LoggedHeap;
  #resized: Pointer = null;
  #skippedCalls = 0;

  static recognises(text: string): boolean {
    const call = afterCaller(CALL, text);
    // With neither a caller nor a size, "+ 0x10" is a resource-map request.
    return call === null ? START.test(text) : call.index > 0 || call[3] !== undefined;
  }

  constructor(runOperation: RunOperation) {
    this.#heap = new LoggedHeap(runOperation);
  }

  read(text: string): void {
    const [, sign, address, size] = afterCaller(CALL, text) ?? [];
    if (size === undefined && afterCaller(NEW_ADDRESS, text) !== null) this.#skippedCalls++;
    if (address === undefined) return;
    const pointer = pointerTo(BigInt(address));
    if (sign === '-') this.#heap.free(pointer);
    else if (size !== undefined)
      this.#heap.realloc(sign === '>' ? this.#resized : null, Number(size), pointer);
    this.#resized = sign === '<' ? pointer : null;
  }

  finish(note: Note): void {
    if (this.#skippedCalls > 0) note(`skipped ${counted(this.#skippedCalls, 'call')} with no readable size`);
  }
}

/** A match that starts its line or follows a caller. Anywhere else it is not part of the log. */
function afterCaller(pattern: RegExp, text: string): RegExpExecArray | null {
  const match = pattern.exec(text);
  return match !== null && (match.index === 0 || CALLER.test(text.slice(0, match.index + 1))) ? match : null;
}
