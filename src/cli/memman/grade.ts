/** `memman songs --grade`: from the shell command of a student's program to its report. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withPathInErrors } from '../../io/file-error.js';
import { MAX_POOL_SIZE } from '../../pool/mem-manager.js';
import { interruptible } from '../../process/interrupts.js';
import { runShellCommand } from '../../process/shell-command.js';
import { withTemporaryFolder } from '../../process/temporary-folder.js';
import { MAX_TABLE_SIZE } from '../../records/hash-table.js';
import { json } from '../../render/text.js';
import { CannotStartError } from '../../song-grader/examiner.js';
import { gradeSongs, type SongVerdict } from '../../song-grader/grade.js';
import { splitOutput } from '../../song-grader/judge/stack-trace.js';
import type { SongProgram } from '../../song-grader/program.js';
import { songVerdictAsData } from '../../song-grader/report/json.js';
import { renderVerdict } from '../../song-grader/report/text.js';
import { errorExcerpt, howItEnded } from '../../song-grader/report/words.js';
import { fileLines, type Run } from '../../song-grader/run.js';
import { usersRun } from '../../song-grader/users-run.js';
import { quote } from '../../syntax.js';
import { integerArgument, UsageError } from '../arguments.js';
import { openText } from '../input.js';
import { DONE, type ExitCode, FAILED } from '../program.js';
import type { Terminal } from '../terminal.js';

const PROGRESS_EVERY_MS = 300;

export interface GradeCall {
  readonly command: string;
  /** None, or HASH-SIZE, BLOCK-SIZE and FILE. */
  readonly operands: readonly string[];
  readonly asJson: boolean;
}

export async function gradeSongProgram(call: GradeCall, terminal: Terminal): Promise<ExitCode> {
  const command = call.command.trim();
  if (command === '') throw new UsageError("--grade needs a command, such as 'java -cp bin Memman'");
  const run = call.operands.length === 0 ? undefined : readRun(call.operands, terminal);
  let verdict: SongVerdict;
  try {
    verdict = await interruptible((abort) => gradeWithProgress(command, run, terminal, abort));
  } catch (error) {
    if (!(error instanceof CannotStartError)) throw error;
    const { lines, errors } = splitOutput(error.transcript);
    const said = errorExcerpt(errors.length > 0 ? errors : lines);
    for (const line of said) terminal.toStderr(`${line}\n`);
    const message = said.length > 0 ? 'with the message above' : 'and printed nothing';
    throw new UsageError(`cannot start ${quote(command)}: it ${howItEnded(error.transcript)}, ${message}`);
  }
  terminal.out.lines(
    call.asJson ? [json(songVerdictAsData(verdict))] : renderVerdict(verdict, command, terminal.paint),
  );
  return verdict.failures.length === 0 ? DONE : FAILED;
}

function readRun([hash, block = '', path = '-', extra]: readonly string[], terminal: Terminal): Run {
  const hashSize = integerArgument('HASH-SIZE', hash, 1, MAX_TABLE_SIZE);
  const blockSize = integerArgument('BLOCK-SIZE', block, 1, MAX_POOL_SIZE);
  if (extra !== undefined) throw new UsageError(`unexpected argument ${quote(extra)}`);
  const file = openText(path === '-' ? null : path, terminal);
  return withPathInErrors(file.name, () => usersRun(hashSize, blockSize, file.lines()));
}

/** One start may take seconds, so the progress is shown by the clock. */
async function gradeWithProgress(
  command: string,
  run: Run | undefined,
  terminal: Terminal,
  abort: AbortSignal,
): Promise<SongVerdict> {
  let stage = 'Starting';
  const onProgress = (next: string): void => {
    stage = next;
  };
  const ticker = setInterval(() => terminal.progress(stage), PROGRESS_EVERY_MS);
  try {
    return await withTemporaryFolder((folder) =>
      gradeSongs(shellProgram(command, folder, abort), { run, onProgress }),
    );
  } finally {
    clearInterval(ticker);
    terminal.clearProgress();
  }
}

function shellProgram(command: string, folder: string, abort: AbortSignal): SongProgram {
  const file = join(folder, 'commands.txt');
  return async (run, { ms, outputBytes }) => {
    withPathInErrors(file, () => writeFileSync(file, `${fileLines(run).join('\n')}\n`));
    const args = [String(run.hashSize), String(run.blockSize), file];
    const settings = { folder, timeLimitMs: ms, maxOutputBytes: outputBytes, abort };
    const { timedOut, isFlooded, ...transcript } = await runShellCommand(command, args, settings);
    return { ...transcript, stoppedAt: isFlooded ? 'outputBytes' : timedOut ? 'ms' : null };
  };
}
