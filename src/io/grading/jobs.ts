/** Grades submissions side by side, and again alone where that could change a mark. */
import { availableParallelism } from 'node:os';
import { MemMapError } from '../../errors.js';
import type { GradeOptions, Verdict } from '../../grade/verdict.js';
import { gradeInOwnProcess } from './grader-process.js';
import { interruptible } from './interrupts.js';
import { programFrom } from './submission.js';
import { SubmissionError, troubleInWords } from './submission-error.js';
import { withTemporaryFolder } from './temporary-folder.js';

export interface Job {
  /** The path of a program, a folder or an archive. */
  readonly submission: string;
  /** A shell command to take the place of `make all`. */
  readonly build?: string;
  readonly options: GradeOptions;
}

/** `command` is how a shell would start the program. `cause` says why there is no verdict, and `lines` are the build's errors. */
export type JobResult =
  | { readonly verdict: Verdict; readonly command: string; readonly notes: readonly string[] }
  | { readonly cause: string; readonly lines: readonly string[] };

interface Attempt {
  readonly result: JobResult;
  readonly mayOweTimeoutToLoad: boolean;
}

/**
 * Runs as many jobs at a time as there are cores. The results are in the order given.
 *
 * The grader's own trouble, such as a full disk, is never a mark. The job that met it is run again
 * alone, and so is every job that ran beside that one. Trouble that comes back throws a MemMapError.
 */
export function runJobs(
  jobs: readonly Job[],
  onProgress: (done: number, stage: string) => void,
): Promise<JobResult[]> {
  return interruptible(async (abort) => {
    const results = new Map<number, JobResult>();
    const toRepeat = new Set<number>();
    const attempt = (index: number, isAlone: boolean): Promise<Attempt> => {
      const done = (): number => [...results.keys()].filter((other) => !toRepeat.has(other)).length;
      return attemptJob(jobs[index], isAlone, abort, (stage) => onProgress(done(), stage));
    };

    await sideBySide(jobs.length, async (index, neighbours) => {
      try {
        const { result, mayOweTimeoutToLoad } = await attempt(index, false);
        results.set(index, result);
        if (mayOweTimeoutToLoad && neighbours.size > 0) toRepeat.add(index);
      } catch {
        for (const affected of [index, ...neighbours]) toRepeat.add(affected);
      }
    });

    for (const index of toRepeat) {
      try {
        results.set(index, (await attempt(index, true)).result);
        toRepeat.delete(index);
      } catch (error) {
        const message = `grading stopped at ${jobs[index].submission}: ${troubleInWords(error)}`;
        throw new MemMapError(message, { cause: error });
      }
    }
    return jobs.map((_, index) => results.get(index) as JobResult);
  });
}

/** Calls `task` for each index below `count`, one for each core. Its `neighbours` grow to hold all that ran beside it. */
async function sideBySide(
  count: number,
  task: (index: number, neighbours: ReadonlySet<number>) => Promise<void>,
): Promise<void> {
  const running = new Map<number, Set<number>>();
  let next = 0;
  const takeTasks = async (): Promise<void> => {
    while (next < count) {
      const index = next++;
      const neighbours = new Set(running.keys());
      for (const theirs of running.values()) theirs.add(index);
      running.set(index, neighbours);
      await task(index, neighbours);
      running.delete(index);
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, takeTasks));
}

/** It throws only for the grader's own trouble. */
async function attemptJob(
  { submission, build, options }: Job,
  isAlone: boolean,
  abort: AbortSignal,
  onStage: (stage: string) => void,
): Promise<Attempt> {
  abort.throwIfAborted();
  try {
    return await withTemporaryFolder(async (folder) => {
      const program = await programFrom(submission, { build, folder, isAlone, abort, onStage });
      const { executable, builtIn, command, notes } = program;
      const request = { executable, builtIn, folder: folder.path, isAlone, options };
      const { verdict, mayOweTimeoutToLoad } = await gradeInOwnProcess(request, abort, onStage);
      return { result: { verdict, command, notes }, mayOweTimeoutToLoad };
    });
  } catch (error) {
    if (!(error instanceof SubmissionError)) throw error;
    return { result: { cause: error.message, lines: error.lines }, mayOweTimeoutToLoad: false };
  }
}
