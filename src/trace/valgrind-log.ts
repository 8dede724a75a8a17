import { MemMapError } from '../errors.js';
import { counted } from '../syntax.js';
import type { Note } from '../text/reader.js';
import type { RunOperation, TraceReader } from './format.js';
import { LoggedHeap, pointerTo } from './logged-heap.js';
import { lookUpCall, parseOperands, type ValgrindCall } from './valgrind-calls.js';

/*
 * Valgrind writes a call and its result apart, and anything may land between them: its own warnings,
 * the program's output, or another thread's calls. So a log is read as a stream of three kinds of token.
 *
 *   --4242-- realloc(0x4A41040,300) = 0x4A41160
 *   prefix   call                   result
 */
const PROCESS = /(?:[\d:.]{1,20} +)?(?<process>\d{1,10})/.source;
const PREFIX = `--${PROCESS}-- *`;
const OPERANDS = /(?:[^()]|\([^()]{0,120}\)){0,120}/.source;
const CALL = `\\b(?<name>[a-z_]\\w{0,80})\\((?<operands>${OPERANDS})\\)`;
const AFTER_CALL_OR_PREFIX = /(?<=(?:\)|--) {0,8})/.source;
const AT_END_OF_LINE = /(?== +\w+$)/.source;
const RESULT = `(?:${AFTER_CALL_OR_PREFIX}|${AT_END_OF_LINE})= *(?<result>0x[\\da-f]+|0$)`;
/** An address anywhere else may be the program's output, so no pending call takes it. */
const LOOSE_RESULT = /= *(?<looseResult>0x[\da-f]+)/.source;
const TOKEN = new RegExp(`${PREFIX}|${CALL}|${RESULT}|${LOOSE_RESULT}`, 'gi');
const ANY_PREFIX = new RegExp(`(--|==)${PROCESS}\\1(?: |$)`);

/** A calloc whose size overflows this is refused before it can log a result. */
const SIZE_RANGE = 2n ** 64n;
/** A log that was cut or filtered may leave calls without a result for good. */
const MAX_PENDING_CALLS = 100;
const USE_SEPARATE_LOGS = "valgrind's --log-file=NAME.%p gives each a log of its own";

/** A call for memory, whose result is still to come. */
interface PendingCall {
  readonly process: number;
  readonly call: ValgrindCall;
  /** See `innerCallOf`. It is null once that call has been seen. */
  innerCall: ValgrindCall | null;
}

/** A call that the table lacks. It matters if it takes a live block or gives an address. */
interface UnknownCall {
  readonly name: string;
  readonly isCounted: boolean;
}

/** The log of `valgrind --trace-malloc=yes`. */
export class ValgrindReader implements TraceReader {
  readonly #heap: LoggedHeap;
  readonly #pending: PendingCall[] = [];
  #missingResults = 0;
  /** The latest call, if it is unknown and may yet get a result. */
  #unknown: UnknownCall | null = null;
  #unknownCalls = 0;
  #firstUnknownName: string | undefined;
  /** The latest result, if no call has come since. */
  #lastResult = 0n;
  /** From the latest prefix. */
  #process = 0;
  #firstProcess: number | undefined;
  #hasSeveralProcesses = false;

  static recognises(text: string): boolean {
    return ANY_PREFIX.test(text);
  }

  constructor(runOperation: RunOperation) {
    this.#heap = new LoggedHeap(runOperation);
  }

  read(text: string): void {
    // Up to a prefix, a line is the program's own output, unless it carries on from a pending call.
    let isLogged = this.#pending.length > 0;
    let previousEnd = -1;
    for (const token of text.matchAll(TOKEN)) {
      const { process, name, operands, result, looseResult } = token.groups as Partial<
        Record<string, string>
      >;
      if (process !== undefined) {
        this.#process = Number(process);
        isLogged = true;
      } else if (result !== undefined) {
        if (isLogged || this.#unknown !== null || token.index === 0) this.#readResult(result);
      } else if (looseResult !== undefined) {
        if (isLogged && this.#pending.length === 0) this.#readResult(looseResult);
      } else if (isLogged) {
        this.#readCall(name as string, parseOperands(operands as string), token.index === previousEnd);
      }
      previousEnd = token.index + token[0].length;
    }
    // An unknown call may have no result at all, so on a later line a known call has the better claim.
    if (this.#pending.length > 0) this.#unknown = null;
  }

  finish(note: Note): void {
    if (this.#firstProcess === undefined && this.#unknownCalls === 0)
      throw new MemMapError('is a valgrind log with no calls in it; record it with --trace-malloc=yes');
    if (this.#unknownCalls > 0) {
      const which = `${this.#unknownCalls === 1 ? 'namely' : 'starting with'} ${this.#firstUnknownName}`;
      note(`skipped ${counted(this.#unknownCalls, 'call')} of an unknown kind, ${which}`);
    }
    if (this.#missingResults > 0)
      note(`skipped ${counted(this.#missingResults, 'call')} with no result in the log`);
    if (this.#hasSeveralProcesses)
      note(`the calls of several processes share one heap here; ${USE_SEPARATE_LOGS}`);
  }

  /** Valgrind writes a call right after a prefix or another call. Elsewhere, an unknown name is someone else's text. */
  #readCall(name: string, operands: readonly (bigint | null)[], followsToken: boolean): void {
    this.#lastResult = 0n;
    const call = lookUpCall(name, operands);
    if (call !== null) {
      this.#unknown = null;
      this.#readKnownCall(call);
    } else if (followsToken) {
      const takesLiveBlock = operands.some((value) => value !== null && this.#isLive(value));
      if (takesLiveBlock) this.#countUnknown(name);
      this.#unknown = { name, isCounted: takesLiveBlock };
    }
  }

  #readKnownCall(call: ValgrindCall): void {
    const process = this.#process;
    this.#firstProcess ??= process;
    this.#hasSeveralProcesses ||= process !== this.#firstProcess;
    const outer = this.#pending.find(({ innerCall }) => innerCall !== null && isSameCall(innerCall, call));
    if (outer !== undefined) outer.innerCall = null;
    else if (call.kind === 'free') this.#heap.free(pointerTo(call.block, process));
    else if (call.kind !== 'query' && call.size < SIZE_RANGE) this.#awaitResult(call, process);
  }

  #awaitResult(call: ValgrindCall, process: number): void {
    if (this.#pending.some((other) => other.process !== process))
      throw new MemMapError(
        `two processes wrote at once, so their results cannot be told apart; ${USE_SEPARATE_LOGS}`,
      );
    this.#missingResults++;
    this.#pending.push({ process, call, innerCall: innerCallOf(call) });
    if (this.#pending.length > MAX_PENDING_CALLS) this.#pending.shift();
  }

  /** A result belongs to the latest call that lacks one, since a thread that interrupts another finishes first. */
  #readResult(result: string): void {
    const address = BigInt(result);
    // Some functions, such as reallocarray, log their result twice.
    if (address !== 0n && address === this.#lastResult) return;
    this.#lastResult = address;
    if (this.#unknown !== null) {
      if (address !== 0n && !this.#unknown.isCounted) this.#countUnknown(this.#unknown.name);
      this.#unknown = null;
    } else if (this.#pending.length > 0) {
      const { call, process } = this.#pending.pop() as PendingCall;
      this.#missingResults--;
      this.#heap.realloc(pointerTo(call.block, process), Number(call.size), pointerTo(address, process));
    } else if (address !== 0n && !this.#isLive(address)) {
      // The call could not be read, or was not logged, as valloc's is not.
      this.#countUnknown(`one that gave ${result}`);
    }
  }

  #isLive(address: bigint): boolean {
    return this.#heap.isLive(pointerTo(address, this.#process));
  }

  #countUnknown(name: string): void {
    this.#unknownCalls++;
    this.#firstUnknownName ??= name;
  }
}

/**
 * Valgrind's realloc may hand its work on to malloc or free. That call is logged too, but is not the program's own.
 *
 *   realloc(0x0,10)malloc(10) = 0x4A41110
 *   realloc(0x4A41110,0)free(0x4A41110)
 */
function innerCallOf({ kind, block, size }: ValgrindCall): ValgrindCall | null {
  if (kind !== 'resize') return null;
  if (block === 0n) return { kind: 'allocate', block, size };
  return size === 0n ? { kind: 'free', block, size } : null;
}

const isSameCall = (a: ValgrindCall, b: ValgrindCall): boolean =>
  a.kind === b.kind && a.block === b.block && a.size === b.size;
