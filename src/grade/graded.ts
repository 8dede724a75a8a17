import type { Verdict } from './verdict.js';

/** A submission, and what grading it found. */
export interface Graded {
  /** Its path, as it was given. */
  readonly program: string;
  /** What tells it from the others. */
  readonly name: string;
  /** The student's id on the course site, if a site named the submission. */
  readonly id?: string;
  /** How a shell starts its program. */
  readonly command: string;
  readonly isScript?: boolean;
  /** What is worth telling of how it was unpacked and built. */
  readonly notes: readonly string[];
  readonly verdict: Verdict;
}
