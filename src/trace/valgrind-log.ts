import { MemMapError } from '../errors.js';
import { counted } from '../syntax.js';
import type { Note } from '../text/reader.js';
import type { Emit, TraceReader } from './format.js';
import { LoggedHeap, type Pointer, pointerTo } from './logged-heap.js';

/*
 * Valgrind writes a call and its result apart, and anything may land between them: its own warnings,
 * the program's output, or another thread's calls. So a log is read as a stream of three kinds of token.
 *
 *   --4242-- realloc(0x4A41040,300) = 0x4A41160
 *   prefix   call                   result
 */
const PROCESS = /(?:[\d:.]{1,20} +)?(?<process>\d{1,10})/.source;
const FREE = /free|_Zd[la]Pv\w{0,40}|__builtin_(?:vec_)?delete/.source;
const ALLOCATE = /[mcv]alloc|realloc(?:array)?|memalign|aligned_alloc|_Zn[wa]\w{1,40}|__builtin_(?:vec_)?new/
  .source;
const PREFIX = `--${PROCESS}--`;
const CALL = `(?:(?<free>${FREE})|${ALLOCATE})\\((?<operands>[\\w, ]{1,80})\\)`;
const RESULT = '= +(?<result>0x[\\da-f]{1,16}|0)$';
const TOKEN = new RegExp(`${PREFIX}|${CALL}|${RESULT}`, 'gi');
const ANY_PREFIX = new RegExp(`(--|==)${PROCESS}\\1(?: |$)`);

/** A calloc whose size overflows this is refused before it can log a result. */
const SIZE_RANGE = 2n ** 64n;
/** A log that was cut or filtered may leave calls unanswered for good. */
const MOST_OPEN_CALLS = 100;
const RECORD_APART = "valgrind's --log-file=NAME.%p gives each a log of its own";

/** A call for memory, whose result is still to come. */
interface OpenCall {
  readonly process: number;
  readonly old: Pointer;
  readonly size: number;
  /** The text of a call that is logged on its behalf, and is not the program's own. */
  echo: string | null;
}

/** The log of `valgrind --trace-malloc=yes`. */
export class ValgrindLog implements TraceReader {
  readonly #heap: LoggedHeap;
  readonly #open: OpenCall[] = [];
  #unanswered = 0;
  /** From the latest prefix. */
  #process = 0;
  #firstCaller: number | undefined;
  #hasOtherCallers = false;

  static recognises(text: string): boolean {
    return ANY_PREFIX.test(text);
  }

  constructor(emit: Emit) {
    this.#heap = new LoggedHeap(emit);
  }

  read(text: string): void {
    // Up to a prefix, a line is the program's own output, unless it carries on from an open call.
    let isLogged = this.#open.length > 0;
    for (const token of text.matchAll(TOKEN)) {
      const { process, free, operands, result } = token.groups as Partial<Record<string, string>>;
      if (process !== undefined) {
        this.#process = Number(process);
        isLogged = true;
      } else if (result !== undefined) {
        this.#answer(result);
      } else if (isLogged && !this.#skipsEcho(token[0])) {
        this.#call(free !== undefined, operands as string);
      }
    }
  }

  finish(note: Note): void {
    if (this.#firstCaller === undefined)
      throw new MemMapError('is a valgrind log with no calls in it; record it with --trace-malloc=yes');
    if (this.#unanswered > 0)
      note(`skipped ${counted(this.#unanswered, 'call')} whose result is not in the log`);
    if (this.#hasOtherCallers) note(`the calls of several processes share one heap here; ${RECORD_APART}`);
  }

  #call(isFree: boolean, operands: string): void {
    const process = this.#process;
    this.#firstCaller ??= process;
    this.#hasOtherCallers ||= process !== this.#firstCaller;
    const address = /^0x[\da-f]+/i.exec(operands)?.[0];
    const old = address === undefined ? null : pointerTo(address, process);
    if (isFree) {
      this.#heap.free(old);
      return;
    }
    const size = sizeIn(operands);
    if (size === null) return;
    if (this.#open.some((call) => call.process !== process))
      throw new MemMapError(
        `two processes wrote at once, so their results cannot be told apart; ${RECORD_APART}`,
      );
    this.#unanswered++;
    this.#open.push({ process, old, size: Number(size), echo: echoOf(address, size) });
    if (this.#open.length > MOST_OPEN_CALLS) this.#open.shift();
  }

  /** A result belongs to the latest open call, since a thread that interrupts another finishes first. */
  #answer(result: string): void {
    const call = this.#open.pop();
    if (call === undefined) return;
    this.#unanswered--;
    this.#heap.realloc(call.old, call.size, pointerTo(result, call.process));
  }

  #skipsEcho(text: string): boolean {
    const call = this.#open.find(({ echo }) => echo === text);
    if (call !== undefined) call.echo = null;
    return call !== undefined;
  }
}

/** The operand that is labelled as the size, or else the product of those in decimal. Null if no result will follow. */
function sizeIn(operands: string): bigint | null {
  const factors = /size +(\d+)/i.exec(operands)?.slice(1) ?? operands.match(/\b\d+\b/g);
  const size = factors?.reduce((product, factor) => product * BigInt(factor), 1n);
  return size !== undefined && size < SIZE_RANGE ? size : null;
}

/** Realloc hands a null pointer on to malloc, and size 0 to free, and that call is logged as well. */
function echoOf(address: string | undefined, size: bigint): string | null {
  if (address === undefined) return null;
  if (Number(address) === 0) return `malloc(${size})`;
  return size === 0n ? `free(${address})` : null;
}
