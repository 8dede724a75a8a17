/** Grades one program, or builds and grades one candidate. Whatever goes wrong becomes the verdict's cause. */
import { basename, join, relative } from 'node:path';
import type { Graded } from '../grade/graded.js';
import { type GradeOptions, scoreOf, ungraded, type Verdict } from '../grade/verdict.js';
import { isScript } from '../io/file-kind.js';
import { removeTree } from '../process/temporary-folder.js';
import { buildCandidate } from './build/build.js';
import { Control } from './build/control.js';
import { rebuildLines } from './build/rebuild-lines.js';
import { gradeInOwnProcess } from './run/grader-process.js';
import { commandFor, executableOf } from './run/program-file.js';
import { causeOf, SubmissionError } from './submission-error.js';
import { deliverablesNotes } from './unpack/deliverables.js';
import type { Candidate } from './unpack/find-work.js';
import { layersDownTo } from './unpack/layer.js';

/** What a shell or a loader exits with when it cannot start a program. */
const NOT_STARTED = [126, 127];

export type Result = Omit<Graded, 'program' | 'name' | 'id'>;

export interface TrialSettings {
  /** A shell command to take the place of `make all`. */
  readonly buildCommand?: string;
  readonly options: GradeOptions;
  /** The submission's temporary folder. */
  readonly folder: string;
  readonly abort: AbortSignal;
  readonly onStage: (stage: string) => void;
}

export function tryProgram(path: string, settings: TrialSettings): Promise<Result> {
  return controlled(settings, async () => {
    const executable = executableOf(path);
    const verdict = await gradeProgram(executable, settings);
    return { verdict, command: commandFor(path), isScript: isScript(executable), notes: [] };
  });
}

/** Each candidate is built in a copy of its own, so that it finds nothing that another has made. */
export async function tryCandidate(candidate: Candidate, settings: TrialSettings): Promise<Result> {
  const { layer, error } = candidate;
  const layers = layersDownTo(layer);
  const notes = layers.flatMap((each) => each.notes);
  const note = (text: string): void => void notes.push(text);
  const root = join(settings.folder, 'build');

  const result = await controlled(settings, async (control) => {
    if (error !== undefined) throw error;
    try {
      settings.onStage('Building');
      const built = await buildCandidate(candidate, root, { ...settings, control, note });
      const executable = executableOf(built.program);
      return {
        verdict: await gradeProgram(executable, settings, built.cwd),
        command: `./${basename(executable)}`,
        isScript: isScript(executable),
        build: { program: `./${relative(built.cwd, executable)}`, lines: rebuildLines(candidate, built) },
        notes: [],
      };
    } finally {
      removeTree(root);
    }
  });
  const isBlameInDoubt = candidate.mayBeStray || layers.some(({ isIncomplete }) => isIncomplete);
  return {
    ...result,
    verdict: isBlameInDoubt ? withoutBlame(result.verdict) : result.verdict,
    notes: [...notes, ...(candidate.kind === 'archive' ? [] : deliverablesNotes(layer))],
  };
}

/** Turns a 0 for want of a program into no mark. */
const withoutBlame = (verdict: Verdict): Verdict =>
  verdict.cause?.fault === 'submission'
    ? { ...verdict, cause: { ...verdict.cause, fault: 'unclear' } }
    : verdict;

/** Runs `work`, and then the control if the machine could explain the result. It throws only when it is aborted. */
async function controlled(
  settings: TrialSettings,
  work: (control: Control) => Promise<Result>,
): Promise<Result> {
  const failed = (error: unknown): Result => resultOfError(error, settings);
  const control = new Control();
  const result = await work(control).catch(failed);
  if (!mayOweToMachine(result.verdict)) return result;
  return control.verifyMachine(settings.abort).then(() => result, failed);
}

export function resultOfError(error: unknown, { options, abort }: Omit<TrialSettings, 'folder'>): Result {
  abort.throwIfAborted();
  return { verdict: ungraded(causeOf(error), options), command: '', notes: [] };
}

/** Whether a busy or broken machine could explain a mark. It would hardly put a wrong word in a map. */
export function mayOweToMachine(verdict: Verdict): boolean {
  return scoreOf(verdict) === 0 || (verdict.hangs > 0 && !isFlawless(verdict));
}

export const isFlawless = ({ checks }: Verdict): boolean =>
  checks.every(({ result, isLeftOut }) => result === 'pass' || isLeftOut);

async function gradeProgram(executable: string, settings: TrialSettings, builtIn?: string): Promise<Verdict> {
  const { folder, options, abort, onStage } = settings;
  const verdict = await gradeInOwnProcess({ executable, builtIn, folder, options }, abort, onStage);
  const ending = verdict.checks.find(({ failure }) => failure)?.failure?.ending;
  if (verdict.dialect === null && ending !== undefined && NOT_STARTED.includes(ending.exitCode ?? 0)) {
    throw new SubmissionError('cannot be started', ending.stderr.split('\n').filter(Boolean));
  }
  return verdict;
}
