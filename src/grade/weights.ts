/** Which checks count, and for how much. */
import { CHECKS, type Check } from './checks/checks.js';

export interface Weighting {
  /** Whether the optional checks weigh 1 too. */
  readonly strict: boolean;
  /** By a check's name, for those that the teacher has set. */
  readonly weights?: ReadonlyMap<string, number>;
  /** The names of the checks to judge, if not all. */
  readonly only?: readonly string[];
  /** How many random runs to make. */
  readonly runs: number;
}

/** A check that is left out earns nothing and costs nothing. */
export function isLeftOut(check: Check, { only, runs }: Weighting): boolean {
  const hasNothingToTry = check.cases.length === 0 && runs === 0;
  return hasNothingToTry || (only !== undefined && !only.includes(check.name));
}

/** Whether a check's cases count against it alone. `--strict` does not change that, so it fails no further check. */
export const isKeptApart = (check: Check, { weights }: Weighting): boolean =>
  check.isOptional === true || weights?.get(check.name) === 0;

/** A check is required if this is above 0. If none of those that are judged has any weight, each weighs 1. */
export function weightOf(check: Check, weighting: Weighting, checks = CHECKS): number {
  const given = (row: Check): number =>
    weighting.weights?.get(row.name) ?? (row.isOptional && !weighting.strict ? 0 : 1);
  return checks.some((other) => !isLeftOut(other, weighting) && given(other) > 0) ? given(check) : 1;
}
