import type { Verdict } from './verdict.js';

/** A submission, and what grading it found. */
export interface Graded {
  /** Its path, as it was given. */
  readonly program: string;
  /** What tells it from the others. */
  readonly name: string;
  /** What people see in place of `name`, where that holds a course site's own words. */
  readonly shownName?: string;
  /** The student's id on the course site, if a site named the submission. */
  readonly id?: string;
  /** How a shell starts its program. */
  readonly command: string;
  readonly isScript?: boolean;
  /** How its program was built, if the grader built it or the reader is to. */
  readonly build?: {
    /** From the folder of the makefile, such as `./bin/memMapMgr`. */
    readonly program: string;
    /** Shell lines that build it again, from where the grader was called. A student's report has none. */
    readonly lines: readonly string[];
  };
  /** The command that took the place of `make all`, if it was built with one. */
  readonly buildCommand?: string;
  /** What is worth telling of how it was unpacked and built. */
  readonly notes: readonly string[];
  readonly verdict: Verdict;
}
