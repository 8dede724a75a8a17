/**
 * Grades one program from a process of its own. Most of the time goes into starting the program,
 * which blocks the process that does it. The program also inherits that process's limit on files.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { basename, join } from 'node:path';
import { MemMapError } from '../../errors.js';
import { MAX_WRITTEN_BYTES } from '../../grade/program-under-test.js';
import type { Cause, GradeOptions, Verdict } from '../../grade/verdict.js';
import { SubmissionError } from '../submission-error.js';
import { withFileLimit } from './child.js';
import type { ProgramSettings } from './program-under-test.js';

const IS_BUILT = basename(import.meta.dirname) === 'cli';
const GRADER = join(import.meta.dirname, IS_BUILT ? '.' : '../../../dist/cli', 'grader.cjs');
/** Node hangs as it starts, when the system will give it no more threads. */
const START_LIMIT_MS = 20_000;

export interface GraderRequest extends ProgramSettings {
  readonly options: GradeOptions;
}

export type GraderAnswer = { readonly verdict: Verdict } | Cause;
export type GraderMessage = GraderAnswer | { readonly stage: string };

export async function gradeInOwnProcess(
  request: GraderRequest,
  abort: AbortSignal,
  onStage: (stage: string) => void,
): Promise<Verdict> {
  abort.throwIfAborted();
  const [shell, ...args] = withFileLimit(MAX_WRITTEN_BYTES, [process.execPath, GRADER]);
  const grader = spawn(shell, args, {
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    serialization: 'advanced',
  });
  await once(grader, 'spawn');

  let answer: GraderAnswer | undefined;
  let printed = '';
  grader.stderr?.on('data', (bytes) => {
    printed += bytes;
  });
  const startLimit = setTimeout(() => {
    answer = {
      fault: 'machine',
      text: `its grader did not start within ${START_LIMIT_MS / 1000} s`,
      lines: [],
    };
    grader.kill('SIGKILL');
  }, START_LIMIT_MS);
  grader.on('message', (message: GraderMessage) => {
    clearTimeout(startLimit);
    if ('stage' in message) onStage(message.stage);
    else answer = message;
  });
  // If this fails the grader is dead, which is reported below.
  grader.send(request, () => {});
  const stop = (): boolean => grader.kill('SIGTERM');
  abort.addEventListener('abort', stop);
  const [code, signal] = await once(grader, 'close');
  abort.removeEventListener('abort', stop);
  clearTimeout(startLimit);

  if (answer === undefined) {
    const reason = /^.*error.*$/im.exec(printed)?.[0];
    throw new MemMapError(
      `its grader was ended by ${signal ?? `error ${code}`}${reason ? `: ${reason}` : ''}`,
    );
  }
  if ('fault' in answer) throw new SubmissionError(answer.text, answer.lines, answer.fault);
  return answer.verdict;
}
