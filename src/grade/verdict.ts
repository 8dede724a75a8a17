/** What grading one program is asked, and what it finds. Both are plain data, to be sent between processes. */
import type { Dialect } from '../format/dialect.js';
import { CHECKS, type Check } from './checks/checks.js';
import type { Failure } from './explain/failure.js';
import type { MistakeReport } from './mistakes/find-mistakes.js';
import type { ExitCodeNote, UnfreeableNote } from './notes.js';
import type { Obstacle } from './run/own-maps.js';
import type { AddressNote, Sample } from './run/printed.js';
import type { ToolNote } from './run/tool-notes.js';
import { isLeftOut, type Weighting, weightOf } from './weights.js';

export interface GradeOptions extends Weighting {
  readonly seed: number;
  readonly timeLimitMs: number;
  /** As much of the program's dialect as is known beforehand. */
  readonly dialect?: Partial<Dialect>;
  /** The names of the readings that cost nothing, besides those that never do. */
  readonly accept?: readonly string[];
  readonly onProgress?: (stage: string) => void;
}

export interface CheckResult {
  readonly name: string;
  /** The check is required if this is above 0. */
  readonly weight: number;
  readonly result: 'pass' | 'fail' | 'blocked';
  readonly isLeftOut?: boolean;
  /** It has no weight, and `--only` does not name it. A report gives it one line, even if it fails. */
  readonly isUnasked?: boolean;
  /** What holds, what went wrong, or why there was nothing to judge. */
  readonly message: string;
  readonly failure?: Failure;
}

/** Why no program was graded. */
export interface Cause {
  /** Only a fault of the submission scores 0. If it is the machine's, or unclear, the submission is not marked. */
  readonly fault: 'submission' | 'machine' | 'unclear';
  /** A phrase that follows the submission's name, such as "has no makefile". */
  readonly text: string;
  /** What a compiler or a loader printed. */
  readonly lines: readonly string[];
  /** What to do about it, if that is not the usual for such a fault. */
  readonly advice?: string;
}

export interface Verdict {
  readonly seed: number;
  readonly runs: number;
  readonly calls: number;
  /** How many of the calls had to be stopped, for writing too much, or for taking too long twice over. */
  readonly hangs: number;
  /** Null if the program left no map to tell it by. */
  readonly dialect: Dialect | null;
  readonly readings: readonly { name: string; accepted: boolean; says: string; shownBy: string }[];
  /** Where the program gets stuck on its own maps, if it does. */
  readonly obstacle?: Obstacle;
  /** The mistakes in C that the experiments have shown. They are made only after a failure. */
  readonly mistakes?: readonly MistakeReport[];
  readonly toolNotes: readonly ToolNote[];
  readonly addressNote?: AddressNote;
  readonly unfreeableNote?: UnfreeableNote;
  readonly exitCodeNote?: ExitCodeNote;
  /** What `-s` printed for one map. */
  readonly sample?: Sample;
  readonly checks: readonly CheckResult[];
  readonly cause?: Cause;
}

export const leftOut = ({ name }: Check): CheckResult => ({
  name,
  weight: 0,
  result: 'blocked',
  isLeftOut: true,
  message: 'left out, so it does not count',
});

/** The verdict on a submission that cannot be unpacked, built or started. */
export function ungraded(cause: Cause, options: GradeOptions): Verdict {
  const checks = CHECKS.map(
    (check): CheckResult =>
      isLeftOut(check, options)
        ? leftOut(check)
        : { name: check.name, weight: weightOf(check, options), result: 'blocked', message: cause.text },
  );
  const { seed, runs } = options;
  return { seed, runs, calls: 0, hangs: 0, dialect: null, readings: [], toolNotes: [], checks, cause };
}

export const requiredChecks = ({ checks }: Verdict): CheckResult[] =>
  checks.filter(({ weight }) => weight > 0);

export const pointsOf = ({ result, weight }: CheckResult): number => (result === 'pass' ? weight : 0);

/** The weight that passed, and all the weight that there is. */
export function tallyOf({ checks }: Verdict): { earned: number; possible: number } {
  // Weights such as 0.1 do not add up exactly in binary.
  const total = (values: number[]): number =>
    Number(values.reduce((sum, value) => sum + value, 0).toFixed(6));
  return { earned: total(checks.map(pointsOf)), possible: total(checks.map(({ weight }) => weight)) };
}

export const isPassed = (verdict: Verdict): boolean =>
  verdict.cause === undefined && requiredChecks(verdict).every(({ result }) => result === 'pass');

/** The percentage of the weight that passed, to two decimals. Null means "not marked". */
export function scoreOf(verdict: Verdict): number | null {
  if (verdict.cause !== undefined) return verdict.cause.fault === 'submission' ? 0 : null;
  if (isPassed(verdict)) return 100;
  const { earned, possible } = tallyOf(verdict);
  return earned === 0 ? 0 : Math.min(99.99, Math.round((earned / possible) * 10_000) / 100);
}
