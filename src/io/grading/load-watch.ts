import type { ProgramUnderTest } from '../../grade/program-under-test.js';

/** Load does not slow one call by more than this factor, and spare all the others. */
const MOST_SLOWDOWN = 4;

/** Times a program's calls, to tell a hang from a slow program that the load of others pushed over its limit. */
export class LoadWatch {
  #slowestFinishedMs: number | undefined;
  #shortestMissedMs: number | undefined;

  watching(subject: ProgramUnderTest): ProgramUnderTest {
    return async (invocation) => {
      const started = performance.now();
      const outcome = await subject(invocation);
      if (outcome.ending.timedOut) {
        this.#shortestMissedMs = Math.min(this.#shortestMissedMs ?? Infinity, invocation.timeLimitMs);
      } else {
        this.#slowestFinishedMs = Math.max(this.#slowestFinishedMs ?? 0, performance.now() - started);
      }
      return outcome;
    };
  }

  /** Whether a call timed out, while the others came near that limit or never ended either. */
  get mayOweTimeoutToLoad(): boolean {
    if (this.#shortestMissedMs === undefined) return false;
    return (this.#slowestFinishedMs ?? Infinity) * MOST_SLOWDOWN > this.#shortestMissedMs;
  }
}
