/**
 * Grades one program from a process of its own. Most of the time goes into starting the program,
 * which blocks the process that does it. The program also inherits that process's limit on files.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { MemMapError } from '../../errors.js';
import { MAX_WRITTEN_BYTES } from '../../grade/program-under-test.js';
import type { GradeOptions, Verdict } from '../../grade/verdict.js';
import { withFileLimit } from '../../process/child.js';
import { SubmissionError } from '../submission-error.js';
import type { ProgramSettings } from './program-under-test.js';

const GRADER = join(import.meta.dirname, 'grader.cjs');
/** Node hangs as it starts, when the system will give it no more threads. */
const START_LIMIT_MS = 20_000;

export interface GraderRequest extends ProgramSettings {
  readonly options: GradeOptions;
}

/** The stages of its progress, and then the verdict. */
export type GraderMessage = string | Verdict;

export async function gradeInOwnProcess(
  request: GraderRequest,
  abort: AbortSignal,
  onStage: (stage: string) => void,
): Promise<Verdict> {
  abort.throwIfAborted();
  const [shell, ...args] = withFileLimit(MAX_WRITTEN_BYTES, [process.execPath, GRADER]);
  const grader = spawn(shell, args, {
    // Ctrl-C and a hang-up then reach only us, and we decide whether the grader stops.
    detached: true,
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    serialization: 'advanced',
  });
  await once(grader, 'spawn');

  let verdict: Verdict | undefined;
  const printed = text(grader.stderr as Readable);
  let isLate = false;
  const startLimit = setTimeout(() => {
    isLate = grader.kill('SIGKILL');
  }, START_LIMIT_MS);
  grader.on('message', (message: GraderMessage) => {
    clearTimeout(startLimit);
    if (typeof message === 'string') onStage(message);
    else verdict = message;
  });
  // If this fails the grader is dead, which is reported below.
  grader.send(request, () => {});
  const stop = (): boolean => grader.kill('SIGTERM');
  abort.addEventListener('abort', stop);
  const [code, signal] = await once(grader, 'close');
  abort.removeEventListener('abort', stop);
  clearTimeout(startLimit);

  if (verdict !== undefined) return verdict;
  if (isLate) throw new MemMapError(`its grader did not start within ${START_LIMIT_MS / 1000} s`);
  const errorLines = [...((await printed).match(/^.*error.*$/im) ?? [])];
  throw new SubmissionError(`its grader was ended by ${signal ?? `error ${code}`}`, errorLines, 'machine');
}
