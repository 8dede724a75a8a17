/**
 * Makes each call within a time limit. A busy machine can stall any call once, so a hang stands only if the same
 * call hangs again. A hang costs seconds, so a flag that has hung is not given the whole limit any more.
 */
import type { TimeLimit } from '../judge/ending.js';
import type { Invocation, ProcessResult, ProgramUnderTest } from '../program-under-test.js';

type Untimed = Omit<Invocation, 'timeLimitMs'>;

/** Once a flag has hung, it gets this share of the limit, or this many times the slowest call that ended if that is more. */
const SHARE_AFTER_HANG = 1 / 16;
const SLOWEST_CALL_FACTOR = 8;
/** A program that has hung this often, and never ended, is not going to. */
const HOPELESS_HANGS = 3;

export class TimeKeeper {
  calls = 0;
  #timeOuts = 0;
  readonly #program: ProgramUnderTest;
  readonly #fullMs: number;
  readonly #hungFlags = new Set<string>();
  /** Undefined until a call has ended. Until then the program may just be slow to start. */
  #slowestMs: number | undefined;
  /** The calls that have made the program's folder what it is. */
  #sinceEmptyFolder: Untimed[] = [];

  constructor(program: ProgramUnderTest, fullMs: number) {
    this.#program = program;
    this.#fullMs = fullMs;
  }

  get neverEnds(): boolean {
    return this.#slowestMs === undefined && this.#timeOuts >= HOPELESS_HANGS;
  }

  /** Gives every flag the full limit again. */
  forgetHangs(): void {
    this.#hungFlags.clear();
  }

  async call(flag: string, invocation: Untimed): Promise<{ result: ProcessResult; timeLimit: TimeLimit }> {
    const ms = this.#hungFlags.has(flag) ? this.#shortenedMs() : this.#fullMs;
    this.#sinceEmptyFolder = invocation.keepsFolder ? [...this.#sinceEmptyFolder, invocation] : [invocation];
    let result = await this.#timed(invocation, ms);
    const isHopeless = this.neverEnds && this.#hungFlags.has(flag);
    if (result.ending.timedOut && !isHopeless) {
      // The call that was stopped may have left half a file, so the second try starts from an empty folder.
      for (const again of this.#sinceEmptyFolder) result = await this.#timed(again, ms);
    }
    if (result.ending.timedOut) this.#hungFlags.add(flag);
    return { result, timeLimit: { ms, isShortened: ms < this.#fullMs } };
  }

  async #timed(invocation: Untimed, timeLimitMs: number): Promise<ProcessResult> {
    const started = Date.now();
    const result = await this.#program({ ...invocation, timeLimitMs });
    this.calls++;
    if (result.ending.timedOut) this.#timeOuts++;
    else this.#slowestMs = Math.max(this.#slowestMs ?? 0, Date.now() - started);
    return result;
  }

  #shortenedMs(): number {
    const enough = Math.max(
      this.#fullMs * SHARE_AFTER_HANG,
      (this.#slowestMs ?? Infinity) * SLOWEST_CALL_FACTOR,
    );
    return Math.ceil(Math.min(this.#fullMs, enough));
  }
}
