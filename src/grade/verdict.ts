import type { Dialect } from '../format/dialect.js';
import { CHECKS, type CheckName } from './checks.js';
import type { Failure } from './failure.js';

export interface GradeOptions {
  readonly seed: number;
  /** How many random plans follow the cases. */
  readonly runs: number;
  readonly timeLimitMs: number;
  /** Whether the optional checks are required too. */
  readonly strict: boolean;
  readonly onProgress?: (stage: string) => void;
}

export interface CheckResult {
  readonly name: CheckName;
  readonly required: boolean;
  readonly result: 'pass' | 'fail' | 'blocked';
  /** What holds, what went wrong, or why there was nothing to judge. */
  readonly message: string;
  readonly failure?: Failure;
}

export interface Verdict {
  readonly seed: number;
  readonly runs: number;
  readonly calls: number;
  /** Null if the program left no map to tell it by. */
  readonly dialect: Dialect | null;
  readonly readings: readonly { name: string; accepted: boolean; says: string }[];
  readonly checks: readonly CheckResult[];
  /** Why the program could not be started, if it could not. */
  readonly cause?: string;
}

/** The verdict on a program that cannot be started. */
export function ungraded(cause: string, { seed, runs, strict }: GradeOptions): Verdict {
  const checks = CHECKS.map(
    ({ name, required }): CheckResult => ({
      name,
      required: strict || required,
      result: 'blocked',
      message: cause,
    }),
  );
  return { seed, runs, calls: 0, dialect: null, readings: [], checks, cause };
}

/** How many checks are required, and how many of those pass. */
export function tallyOf({ checks }: Verdict): { required: number; passed: number } {
  const required = checks.filter((check) => check.required);
  return { required: required.length, passed: required.filter(({ result }) => result === 'pass').length };
}

/** The percentage of the required checks that pass, to two decimals. */
export function scoreOf(verdict: Verdict): number {
  const { passed, required } = tallyOf(verdict);
  return Math.round((passed / required) * 10_000) / 100;
}

export const isPassed = (verdict: Verdict): boolean => scoreOf(verdict) === 100;
