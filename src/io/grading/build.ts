/** Runs the build of a submission's temporary copy. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { MemMapError } from '../../errors.js';
import { firstWord } from '../../syntax.js';
import { firstErrors } from './build-errors.js';
import { type Exit, runChild, withFileLimit } from './child.js';
import { OutputPipe } from './output-pipe.js';
import { onPath } from './program-file.js';
import { ShortageWatch } from './shortages.js';
import { MAX_UNPACKED_BYTES } from './source-entry.js';
import { SubmissionError } from './submission-error.js';

const TIME_LIMIT_MS = 60_000;
const MAX_OUTPUT_BYTES = 64 * 2 ** 20;
const NO_TARGET_ALL = /^make: \*\*\* No rule to make target [`']all'\./m;
/** Any submission may count on these, so it is not to blame if one is missing. */
const STANDARD_TOOLS = ['make', 'cc', 'gcc', 'c++', 'g++'];
const MISSING_TOOL = /: ([\w.+-]+): (?:No such file or directory|(?:[Cc]ommand )?not found)$/gm;

export interface BuildSettings {
  /** A shell command. Without one, it is `make all`, or `make` where there is no such target. */
  readonly command?: string;
  readonly cwd: string;
  /** The submission's temporary folder, which holds `cwd`. */
  readonly folder: string;
  readonly isAlone: boolean;
  readonly abort: AbortSignal;
  readonly timeLimitMs?: number;
}

interface BuildRun extends Exit {
  readonly output: string;
  readonly isFlooded: boolean;
}

/** Throws a SubmissionError, with the first errors, unless the build succeeds. */
export async function build(settings: BuildSettings): Promise<void> {
  const { command, folder, isAlone, timeLimitMs = TIME_LIMIT_MS } = settings;
  const shortages = new ShortageWatch(folder, isAlone);
  const run = (line: string): Promise<BuildRun> => runCommand(line, { ...settings, timeLimitMs }, shortages);
  let ran = await run(command ?? 'make all');
  if (command === undefined && NO_TARGET_ALL.test(ran.output)) ran = await run('make');

  const { exitCode, timedOut, isFlooded, output } = ran;
  if (exitCode === 0) shortages.verify('');
  else shortages.verifyFailedBuild(output);
  const failure = (cause: string): Error => new SubmissionError(cause, firstErrors(output));
  if (shortages.isDiskFull()) throw failure('its build fills the temporary disk');
  if (isFlooded) throw failure(`its build prints more than ${MAX_OUTPUT_BYTES / 2 ** 20} MiB`);
  if (timedOut) throw failure(`does not build within ${timeLimitMs / 1000} s`);
  if (exitCode === 0) return;
  verifyTools(output, [...STANDARD_TOOLS, firstWord(command?.trim() ?? '')[0]]);
  throw failure('does not build');
}

async function runCommand(
  command: string,
  { cwd, folder, abort, timeLimitMs }: BuildSettings & { timeLimitMs: number },
  shortages: ShortageWatch,
): Promise<BuildRun> {
  const tmp = join(folder, 'tmp');
  mkdirSync(tmp, { recursive: true });
  // The flags of a make that started us must not steer this one, and messages must be in English to be recognised.
  const { MAKEFLAGS, MFLAGS, MAKELEVEL, ...inherited } = process.env;
  const env = { ...inherited, TMPDIR: tmp, LANGUAGE: 'C' };
  const pipe = new OutputPipe(folder, MAX_OUTPUT_BYTES);
  try {
    const exit = await runChild(withFileLimit(MAX_UNPACKED_BYTES, ['/bin/sh', '-c', command]), {
      cwd,
      env,
      stdout: pipe.fd,
      stderr: pipe.fd,
      timeLimitMs,
      shouldStop: () => pipe.isFlooded || shortages.hasDiskTrouble(),
      abort,
    });
    const { isFlooded } = pipe;
    const output = pipe
      .take()
      .replaceAll(`${cwd}/`, '')
      .replaceAll(cwd, '.')
      .replaceAll(`${tmp}/`, '')
      .replaceAll(`${folder}/`, '');
    return { ...exit, output, isFlooded };
  } finally {
    pipe.close();
  }
}

function verifyTools(output: string, tools: readonly string[]): void {
  for (const [, tool] of output.matchAll(MISSING_TOOL)) {
    if (tools.includes(tool) && onPath(tool) === undefined) {
      throw new MemMapError(`the build needs ${tool}, which is not on the PATH`);
    }
  }
}
