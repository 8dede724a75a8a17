/** Gives each call its time limit. A hang costs seconds, so the grader does not wait in full for the same one again. */
import type { TimeLimit } from '../judge/ending.js';
import type { Call } from '../plans.js';
import type { ProcessResult } from '../program-under-test.js';

/** Once a flag has hung, it gets this share of the limit, or this many times the slowest call that ended if that is more. */
const SHARE_AFTER_HANG = 1 / 4;
const SLOWEST_CALL_FACTOR = 8;
/** A program that has hung this often, and never ended, is not going to. */
const HOPELESS_HANGS = 3;

export class TimeKeeper {
  #timeOuts = 0;
  readonly #fullMs: number;
  readonly #hungKinds = new Set<Call['kind']>();
  /** Undefined until a call has ended. Until then the program may just be slow to start. */
  #slowestMs: number | undefined;

  constructor(fullMs: number) {
    this.#fullMs = fullMs;
  }

  get neverEnds(): boolean {
    return this.#slowestMs === undefined && this.#timeOuts >= HOPELESS_HANGS;
  }

  /** Gives every flag the full limit again. */
  forgetHangs(): void {
    this.#hungKinds.clear();
  }

  async limit(
    { kind }: Call,
    run: (timeLimitMs: number) => Promise<ProcessResult>,
  ): Promise<{ result: ProcessResult; timeLimit: TimeLimit }> {
    const ms = this.#hungKinds.has(kind) ? this.#shortenedMs() : this.#fullMs;
    const started = Date.now();
    const result = await run(ms);
    if (result.ending.timedOut) {
      this.#timeOuts++;
      this.#hungKinds.add(kind);
    } else {
      this.#slowestMs = Math.max(this.#slowestMs ?? 0, Date.now() - started);
    }
    return { result, timeLimit: { ms, isShortened: ms < this.#fullMs } };
  }

  #shortenedMs(): number {
    const enough = Math.max(
      this.#fullMs * SHARE_AFTER_HANG,
      (this.#slowestMs ?? Infinity) * SLOWEST_CALL_FACTOR,
    );
    return Math.ceil(Math.min(this.#fullMs, enough));
  }
}
