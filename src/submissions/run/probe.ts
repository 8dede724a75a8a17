/** Finds out whether an executable is the program, by trying it. A call or two is enough, where grading takes hundreds. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { isSameBytes } from '../../format/bytes.js';
import { MAP_NAME } from '../../format/names.js';
import { type Ending, MAX_WRITTEN_BYTES, type ProcessResult } from '../../grade/program-under-test.js';
import type { GradeOptions, Verdict } from '../../grade/verdict.js';
import { MemoryMap } from '../../map/memory-map.js';
import { withFileLimit } from '../../process/child.js';
import { removeTree } from '../../process/temporary-folder.js';
import { SubmissionError } from '../submission-error.js';
import { withProgramUnderTest } from './program-under-test.js';

/** What a shell or a loader exits with when it cannot start a program. */
const NOT_STARTED = [126, 127];
/** Not the usual name, which a unit test might write whatever its arguments. */
const NEW_MAP = 'asked.bin';
const MOST_ERROR_LINES = 20;

/** That it is the program, the surest first. A unit test may write a map too, but not under the name that it is given. */
export const SIGNS = ['writes the file', 'writes another map', 'changes a map'] as const;

export interface Answer {
  readonly sign: (typeof SIGNS)[number] | 'none';
  readonly hasStarted: boolean;
  /** The first lines that `-c` wrote to stderr. */
  readonly errors: readonly string[];
}

export interface ProbeSettings {
  /** The submission's temporary folder. */
  readonly folder: string;
  readonly builtIn?: string;
  readonly options: Pick<GradeOptions, 'timeLimitMs'>;
  readonly abort: AbortSignal;
}

/** A program that has left no map at all may not have started. One that hangs has. */
export const mayNotHaveStarted = ({ cause, dialect, hangs }: Verdict): boolean =>
  cause === undefined && dialect === null && hangs === 0;

export const cannotStart = ({ errors }: Answer): SubmissionError =>
  new SubmissionError('cannot be started', errors);

/** Calls `-c` in a clean folder, as the grader would. If that writes nothing it may be the bug, so `-a` is tried too. */
export async function probe(executable: string, settings: ProbeSettings): Promise<Answer> {
  const { ending, files } = await call([executable, '-c', NEW_MAP], settings);
  if (files.size > 0) return answer(files.has(NEW_MAP) ? 'writes the file' : 'writes another map', ending);
  if (ending.timedOut || !hasStarted(ending)) return answer('none', ending);

  const { bytes } = MemoryMap.create();
  const after = (await call([executable, '-a', MAP_NAME, '-b', '8'], settings, bytes)).files.get(MAP_NAME);
  const isChanged = after?.size === bytes.length && !isSameBytes(after.bytes, bytes);
  return answer(isChanged ? 'changes a map' : 'none', ending);
}

/** Calls `-c` where its author would: in a folder of our copy of the build, with the build's own libraries at hand. */
export async function probeInFolder(
  executable: string,
  cwd: string,
  libraryFolders: readonly string[],
  settings: ProbeSettings,
): Promise<Answer> {
  const libraries = [...libraryFolders, process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter);
  const script = 'cd "$1" && LD_LIBRARY_PATH=$2 exec "$3" -c "$4"';
  const map = join(cwd, MAP_NAME);
  removeTree(map);
  const { ending } = await call(
    ['/bin/sh', '-c', script, 'sh', cwd, libraries, executable, MAP_NAME],
    settings,
  );
  return answer(existsSync(map) ? 'writes the file' : 'none', ending);
}

const hasStarted = ({ exitCode }: Ending): boolean => !NOT_STARTED.includes(exitCode ?? 0);

const answer = (sign: Answer['sign'], ending: Ending): Answer => ({
  sign,
  hasStarted: sign !== 'none' || hasStarted(ending),
  errors: ending.stderr.split('\n').filter(Boolean).slice(0, MOST_ERROR_LINES),
});

function call(command: readonly string[], settings: ProbeSettings, map?: Uint8Array): Promise<ProcessResult> {
  const { folder, builtIn, options, abort } = settings;
  // A shell stays between us and the program, so that one which kills its parent does not end the whole class.
  const [executable, ...args] = withFileLimit(MAX_WRITTEN_BYTES, [
    '/bin/sh',
    '-c',
    '"$@"; exit',
    'sh',
    ...command,
  ]);
  const files = new Map(map === undefined ? [] : [[MAP_NAME, map]]);
  const invocation = { args, files, keepsFolder: false, timeLimitMs: options.timeLimitMs };
  return withProgramUnderTest({ executable, folder, builtIn }, abort, async (program) => {
    const result = await program(invocation);
    // A busy machine can stall any call once.
    return result.ending.timedOut ? program(invocation) : result;
  });
}
