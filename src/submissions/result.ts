/** What marking a submission gives, and what it is given to do so. */
import type { Graded } from '../grade/graded.js';
import { type GradeOptions, scoreOf, ungraded, type Verdict } from '../grade/verdict.js';
import type { gradeInOwnProcess } from './run/grader-process.js';
import { causeOf } from './submission-error.js';

export type Result = Omit<Graded, 'program' | 'name' | 'shownName' | 'id'>;

export interface MarkingSettings {
  /** A shell command to take the place of `make all`. */
  readonly buildCommand?: string;
  readonly options: GradeOptions;
  /** What grades a program, once it is found. */
  readonly grader: typeof gradeInOwnProcess;
  readonly abort: AbortSignal;
  readonly onStage: (stage: string) => void;
}

export interface TrialSettings extends MarkingSettings {
  /** The submission's temporary folder. */
  readonly folder: string;
}

/** It throws if the work has been aborted, since that is what the error then comes from. */
export function resultOfError(error: unknown, { options, abort }: MarkingSettings): Result {
  abort.throwIfAborted();
  return { verdict: ungraded(causeOf(error), options), command: '', notes: [] };
}

/** Whether a busy or broken machine could explain a mark. It would hardly put a wrong word in a map. */
export function mayOweToMachine(verdict: Verdict): boolean {
  return scoreOf(verdict) === 0 || (verdict.hangs > 0 && !isFlawless(verdict));
}

export const isMachinesFault = ({ verdict }: Result): boolean => verdict.cause?.fault === 'machine';

export const isFlawless = ({ checks }: Verdict): boolean =>
  checks.every(({ result, isLeftOut }) => result === 'pass' || isLeftOut);
