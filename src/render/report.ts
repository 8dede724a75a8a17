/** All that is said about one submission, in order. The terminal and the page both lay this out, so they say the same. */
import type { WrongWord } from '../grade/explain/failure.js';
import type { FailureMaps } from './grade/failure-maps.js';
import type { SampleReport } from './grade/sample.js';

/** A sentence, and any lines that go under it as they are: a program's output, or commands for a shell. */
export interface Passage {
  readonly text: string;
  readonly lines: readonly string[];
}

export type { WrongWord };

export interface FailureReport extends FailureMaps {
  /** When the program goes wrong, the cause if it is known, the situation and what the rules ask, and what the program did. */
  readonly explanation: readonly string[];
  readonly words: readonly WrongWord[];
  /** What the program printed, and then the shell lines that show the failure. */
  readonly evidence: readonly Passage[];
  /** A few of the check's other failed cases, each as a paragraph, under a sentence that counts them all. */
  readonly otherCases: { readonly text: string; readonly examples: readonly string[] } | null;
  /** Where to look. */
  readonly hint: string;
}

export interface ReportedCheck {
  readonly name: string;
  readonly result: 'pass' | 'fail' | 'blocked';
  /** It is 0 for an optional check. */
  readonly weight: number;
  /** What holds, or why there was nothing to judge, with any weight but 1. A failure speaks for itself. */
  readonly remark: string;
  /** Null too for a failure that nobody asked about. Its remark says how to see it. */
  readonly failure: FailureReport | null;
}

export interface Report {
  /** What tells this submission from the others. */
  readonly name: string;
  /** As a percentage, such as "92%", or else "not marked". */
  readonly score: string;
  /** The score, and how it adds up. */
  readonly summary: string;
  /** Why it could not be graded, with a build's errors. If so, no check was judged. */
  readonly cause: Passage | null;
  /** What to do about a submission that is not marked. */
  readonly nextStep: string | null;
  /** The dialect, and then a paragraph for each reading. */
  readonly reading: readonly string[];
  /** What to read before the checks: the program's mistakes in C, and that it cannot be used yet. */
  readonly warnings: readonly Passage[];
  /** What costs nothing, such as a leak report. */
  readonly notes: readonly Passage[];
  /** What `-s` printed for one map, under that map's true figures. */
  readonly sample: SampleReport | null;
  /** The checks that were judged, and a sentence that names the others. */
  readonly checks: readonly ReportedCheck[];
  readonly leftOut: string | null;
}
