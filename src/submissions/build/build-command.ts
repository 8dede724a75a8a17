/** Runs one command of a build, within limits. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { runChild, withFileLimit } from '../../process/child.js';
import { OutputPipe } from '../../process/output-pipe.js';
import { requireRoom } from '../../process/temporary-folder.js';
import { MAX_UNPACKED_BYTES } from '../unpack/source-entry.js';

export const BUILD_TIME_MS = 60_000;
export const DOES_NOT_BUILD = 'does not build';
export const BUILDS_TOO_SLOWLY = `${DOES_NOT_BUILD} within ${BUILD_TIME_MS / 1000} s`;
const MAX_OUTPUT_BYTES = 64 * 2 ** 20;

export interface BuildPlace {
  readonly cwd: string;
  /** The temporary folder that holds `cwd`. */
  readonly folder: string;
  readonly abort: AbortSignal;
}

export interface BuildRun {
  readonly output: string;
  /** What went wrong, as a cause. Undefined if the command succeeded. */
  readonly failure?: string;
}

export async function runBuildCommand(
  command: string,
  { cwd, folder, abort }: BuildPlace,
  timeLimitMs = BUILD_TIME_MS,
): Promise<BuildRun> {
  const tmp = join(folder, 'tmp');
  mkdirSync(tmp, { recursive: true });
  // The flags of a make that started us must not steer this one, and messages must be in English to be recognised.
  const { MAKEFLAGS, MFLAGS, MAKELEVEL, ...inherited } = process.env;
  const env = { ...inherited, TMPDIR: tmp, LANGUAGE: 'C' };
  const pipe = new OutputPipe(folder, MAX_OUTPUT_BYTES);
  try {
    const { exitCode, timedOut } = await runChild(
      withFileLimit(MAX_UNPACKED_BYTES, ['/bin/sh', '-c', command]),
      {
        cwd,
        env,
        stdout: pipe.fd,
        stderr: pipe.fd,
        timeLimitMs,
        shouldStop() {
          requireRoom(folder);
          return pipe.isFlooded;
        },
        abort,
      },
    );
    requireRoom(folder);
    const { isFlooded } = pipe;
    const output = pipe
      .take()
      .replaceAll(`${cwd}/`, '')
      .replaceAll(cwd, '.')
      .replaceAll(`${tmp}/`, '')
      .replaceAll(`${folder}/`, '');
    if (isFlooded) return { output, failure: `its build prints more than ${MAX_OUTPUT_BYTES / 2 ** 20} MiB` };
    if (timedOut) return { output, failure: BUILDS_TOO_SLOWLY };
    return exitCode === 0 ? { output } : { output, failure: DOES_NOT_BUILD };
  } finally {
    pipe.close();
  }
}
