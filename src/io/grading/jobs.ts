/**
 * Grades programs side by side, each from a process of its own.
 * Most of the time goes into starting the program, and that blocks the process that does it.
 */
import type { ChildProcess } from 'node:child_process';
import { basename, join } from 'node:path';
import type { GradeOptions, Verdict } from '../../grade/verdict.js';
import { onInterrupt } from './interrupts.js';

const IS_BUILT = basename(import.meta.dirname) === 'cli';
const GRADER = join(import.meta.dirname, IS_BUILT ? '.' : '../../../dist/cli', 'grader.cjs');

export interface Job {
  readonly submission: string;
  readonly build?: string;
  readonly options: GradeOptions;
}

/** `cause` says why a program could not be graded. */
export type JobResult =
  | { readonly verdict: Verdict; readonly command: string; readonly notes: readonly string[] }
  | { readonly cause: string; readonly lines: readonly string[] };
export type JobNews = JobResult | { readonly stage: string };

/** Runs as many jobs at a time as there are cores. The results are in the order given. */
export async function runJobs(
  jobs: readonly Job[],
  onProgress: (done: number, stage: string) => void,
): Promise<JobResult[]> {
  // Loaded here, so that the other modes do not pay for them at start-up.
  const { fork } = process.getBuiltinModule('node:child_process');
  const { availableParallelism } = process.getBuiltinModule('node:os');
  const waiting = [...jobs.entries()];
  const running = new Map<ChildProcess, Promise<JobResult>>();
  const results: JobResult[] = [];
  let done = 0;

  let interrupted: Promise<unknown> | undefined;
  const stopListening = onInterrupt(() => {
    waiting.length = 0;
    for (const grader of running.keys()) grader.kill('SIGTERM');
    interrupted = new Promise(() => {});
    return Promise.all(running.values());
  });
  const takeJobs = async (): Promise<void> => {
    for (let next = waiting.shift(); next !== undefined; next = waiting.shift()) {
      const [index, job] = next;
      const grader = fork(GRADER, { execArgv: [], serialization: 'advanced', stdio: 'ignore' });
      running.set(
        grader,
        resultOf(grader, job, (stage) => onProgress(done, stage)),
      );
      results[index] = (await running.get(grader)) as JobResult;
      running.delete(grader);
      done++;
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, takeJobs));
  // After an interrupt there is nothing to report: the signal is about to end this process.
  await interrupted;
  stopListening();
  return results;
}

function resultOf(grader: ChildProcess, job: Job, onStage: (stage: string) => void): Promise<JobResult> {
  return new Promise((resolve) => {
    let result: JobResult | undefined;
    grader.on('message', (news: JobNews) => {
      if ('stage' in news) onStage(news.stage);
      else result = news;
    });
    grader.on('error', (error) =>
      resolve({ cause: `its grader could not be started: ${error.message}`, lines: [] }),
    );
    grader.on('close', (code, signal) =>
      resolve(result ?? { cause: `its grader was ended by ${signal ?? `error ${code}`}`, lines: [] }),
    );
    grader.send(job);
  });
}
