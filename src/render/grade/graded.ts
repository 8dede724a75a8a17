import type { Verdict } from '../../grade/verdict.js';

/** A submission, and what grading it found. */
export interface Graded {
  /** Its path, as it was given. */
  readonly program: string;
  /** What tells it from the others. */
  readonly name: string;
  /** How a shell starts its program. */
  readonly command: string;
  readonly isScript?: boolean;
  /** What is worth telling of how it was unpacked and built. */
  readonly notes: readonly string[];
  readonly verdict: Verdict;
}

/** Why a submission could not be graded, with the first error of its build, for a cell of a table. */
export const causeInALine = ({ cause }: Verdict): string | undefined =>
  cause && [cause.text, ...cause.lines.slice(0, 1)].join(': ');
