/** Grades one program, or builds and grades one candidate. Whatever goes wrong becomes the verdict's cause. */
import { join } from 'node:path';
import { isScript } from '../io/file-kind.js';
import { removeTree } from '../process/temporary-folder.js';
import { hasCompilerError } from './build/build-errors.js';
import { Control } from './build/control.js';
import { type FindSettings, findProgram } from './find-program.js';
import { type BuildOutcome, failed } from './grade-built.js';
import { mayOweToMachine, type Result, resultOfError, type TrialSettings } from './result.js';
import { cannotStart, mayNotHaveStarted, probe } from './run/probe.js';
import { commandFor, executableOf } from './run/program-file.js';
import { type SubmissionError, unclear } from './submission-error.js';
import { generatedMakefileError, runsCMake } from './unpack/cmake.js';
import { deliverablesNotes } from './unpack/deliverables.js';
import type { Candidate } from './unpack/find-work.js';
import { layersDownTo } from './unpack/layer.js';

export interface Trial extends BuildOutcome {
  readonly candidate: Candidate;
}

export async function tryProgram(path: string, settings: TrialSettings): Promise<Result> {
  const result = await gradeProgram(path, settings).catch((error) => resultOfError(error, settings));
  return controlled(result, new Control(), settings);
}

async function gradeProgram(path: string, settings: TrialSettings): Promise<Result> {
  const { folder, options, grader, abort, onStage } = settings;
  const executable = executableOf(path);
  const verdict = await grader({ executable, folder, options }, abort, onStage);
  const answer = mayNotHaveStarted(verdict) ? await probe(executable, settings) : undefined;
  if (answer?.hasStarted === false) throw cannotStart(answer);
  return { verdict, command: commandFor(path), isScript: isScript(executable), notes: [] };
}

/** `isFirst` says whether it is the first that a submission has tried. */
export async function tryCandidate(
  candidate: Candidate,
  isFirst: boolean,
  settings: TrialSettings,
): Promise<Trial> {
  const { layer, kind, error } = candidate;
  const control = new Control();
  const outcome = await buildAndGrade(candidate, { ...settings, control, isFirst });
  const doubt = doubtFromCMake(candidate, outcome, settings) ?? doubtAboutBlame(candidate, outcome);
  const result = doubt ? resultOfError(doubt, settings) : await controlled(outcome.result, control, settings);
  const notes = [
    ...layersDownTo(layer).flatMap((each) => each.notes),
    ...result.notes,
    ...(kind === 'archive' ? [] : deliverablesNotes(layer)),
  ];
  const buildCommand = error === undefined ? settings.buildCommand : undefined;
  return { candidate, finding: outcome.finding, result: { ...result, buildCommand, notes } };
}

/** Each candidate is built in a copy of its own, so that it finds nothing that another has made. */
async function buildAndGrade(candidate: Candidate, settings: FindSettings): Promise<BuildOutcome> {
  const root = join(settings.folder, 'build');
  try {
    if (candidate.error !== undefined) throw candidate.error;
    settings.onStage('Building');
    return await findProgram(candidate, root, settings);
  } catch (error) {
    return failed('no build', error, settings);
  } finally {
    removeTree(root);
  }
}

/** If there is no program, and no sign that this build was meant to give one, a makefile from CMake may have been. */
function doubtFromCMake(
  { layer, mentionsProgram }: Candidate,
  { finding, result }: BuildOutcome,
  { buildCommand }: TrialSettings,
): SubmissionError | undefined {
  const isTheRealBuild =
    finding === 'program' ||
    mentionsProgram ||
    runsCMake(buildCommand) ||
    hasCompilerError(result.verdict.cause?.lines.join('\n') ?? '');
  return isTheRealBuild ? undefined : generatedMakefileError(layer);
}

/** Why a 0 for want of a program might not be the student's fault. */
function doubtAboutBlame(
  { layer, mayBeStray }: Candidate,
  { result }: BuildOutcome,
): SubmissionError | undefined {
  const { cause } = result.verdict;
  if (cause?.fault !== 'submission') return undefined;
  if (layersDownTo(layer).some(({ isIncomplete }) => isIncomplete))
    return unclear(
      cause.text,
      'Shorten the name of the file that was left out, and grade it again.',
      cause.lines,
    );
  const advice = 'If this is all that a student handed in, ask for their sources, or give a mark yourself.';
  return mayBeStray ? unclear(cause.text, advice, cause.lines) : undefined;
}

/** Runs the control if the machine could explain the result. It throws only when it is aborted. */
async function controlled(result: Result, control: Control, settings: TrialSettings): Promise<Result> {
  if (!mayOweToMachine(result.verdict)) return result;
  return control.verifyMachine(settings.abort).then(
    () => result,
    (error) => resultOfError(error, settings),
  );
}
