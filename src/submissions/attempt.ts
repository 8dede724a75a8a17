/** One attempt to mark one submission: unpack it, build it and grade the program. */

import type { Graded } from '../grade/graded.js';
import { type GradeOptions, scoreOf, ungraded, type Verdict } from '../grade/verdict.js';
import { Control } from './build/control.js';
import type { Submission } from './canvas.js';
import { prepare } from './prepare.js';
import { gradeInOwnProcess } from './run/grader-process.js';
import { isScript } from './run/program-file.js';
import { causeOf, SubmissionError } from './submission-error.js';
import { withTemporaryFolder } from './temporary-folder.js';
import { SourceCopier } from './unpack/copy-sources.js';

/** What a shell or a loader exits with when it cannot start a program. */
const NOT_STARTED = [126, 127];

export interface MarkingSettings {
  /** A shell command to take the place of `make all`. */
  readonly buildCommand?: string;
  readonly options: GradeOptions;
}

export type Result = Omit<Graded, 'program' | 'name'>;

/** Whatever goes wrong becomes the verdict's cause. It throws only when it is aborted. */
export async function attempt(
  submission: Submission,
  { buildCommand, options }: MarkingSettings,
  abort: AbortSignal,
  onStage: (stage: string) => void,
): Promise<Result> {
  const notes: string[] = [];
  const note = (text: string): void => void notes.push(text);
  const copier = new SourceCopier(abort, note);
  const control = new Control();

  const gradeIn = async (folder: string): Promise<Result> => {
    const program = await prepare(
      submission,
      { buildCommand, folder, copier, control, note, abort },
      onStage,
    );
    const verdict = await gradeInOwnProcess({ ...program, folder, options }, abort, onStage);
    requireStarted(verdict);
    return { verdict, command: program.command, isScript: isScript(program.executable), notes };
  };
  const failed = (error: unknown): Result => {
    abort.throwIfAborted();
    const cause = causeOf(error);
    const fault = cause.fault === 'submission' && copier.isIncomplete ? 'unclear' : cause.fault;
    return { verdict: ungraded({ ...cause, fault }, options), command: submission.path, notes };
  };

  const result = await withTemporaryFolder(gradeIn).catch(failed);
  if (!mayOweToMachine(result.verdict)) return result;
  return control.verifyMachine(abort).then(() => result, failed);
}

/** Whether a busy or broken machine could explain a mark. It would hardly put a wrong word in a map. */
export function mayOweToMachine(verdict: Verdict): boolean {
  return scoreOf(verdict) === 0 || (verdict.hangs > 0 && !isFlawless(verdict));
}

export const isFlawless = ({ checks }: Verdict): boolean =>
  checks.every(({ result, isLeftOut }) => result === 'pass' || isLeftOut);

function requireStarted({ dialect, checks }: Verdict): void {
  const ending = checks.find(({ failure }) => failure)?.failure?.ending;
  if (dialect === null && ending !== undefined && NOT_STARTED.includes(ending.exitCode ?? 0)) {
    throw new SubmissionError('cannot be started', ending.stderr.split('\n').filter(Boolean));
  }
}
