/** Builds a copy of one candidate, and finds the program among what the build has made. */
import { cpSync, existsSync, renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isExecutable } from '../../io/file-kind.js';
import { quote } from '../../syntax.js';
import { isProgramName } from '../file-names.js';
import { SubmissionError } from '../submission-error.js';
import type { Candidate } from '../unpack/find-work.js';
import { walk } from '../walk.js';
import {
  BUILD_TIME_MS,
  type BuildPlace,
  type BuildRun,
  DOES_NOT_BUILD,
  runBuildCommand,
} from './build-command.js';
import { firstErrors, hasCompilerError } from './build-errors.js';
import type { Control } from './control.js';

const NAMES_THAT_MAKE_READS = ['GNUmakefile', 'makefile', 'Makefile'];
const NO_TARGET_ALL = /^make: \*\*\* No rule to make target [`']all'\./m;
const SHARED_LIBRARY = /\.(so(\.\d+)*|dylib)$/;

export interface BuildSettings extends Omit<BuildPlace, 'cwd'> {
  /** A shell command. Without one, it is `make all`, or `make` where there is no such target. */
  readonly buildCommand?: string;
  readonly control: Control;
  readonly note: (text: string) => void;
}

export interface Built {
  /** The folder in which the build ran. */
  readonly cwd: string;
  readonly program: string;
  /** The shell command that made the program. */
  readonly command: string;
  readonly hasFailedStep: boolean;
  readonly isMakefileRenamed: boolean;
}

/** Copies the candidate's layer to the new folder `root`, and builds there. Or it throws the first errors. */
export async function buildCandidate(
  candidate: Candidate,
  root: string,
  settings: BuildSettings,
): Promise<Built> {
  cpSync(candidate.layer.root, root, { recursive: true, verbatimSymlinks: true, preserveTimestamps: true });
  const cwd = join(root, dirname(candidate.name));
  // A Mac ignores letter case, so its make also reads a MakeFile. Here such a file needs a new name.
  const isMakefileRenamed =
    candidate.kind === 'makefile' && !NAMES_THAT_MAKE_READS.some((name) => existsSync(join(cwd, name)));
  if (isMakefileRenamed) renameSync(join(root, candidate.name), join(cwd, 'Makefile'));

  const made = await build(root, cwd, settings);
  const name = basename(made.program);
  if (name !== 'memMapMgr') settings.note(`The program is named ${quote(name)}, not memMapMgr.`);
  return { ...made, cwd, isMakefileRenamed };
}

/** Builds in `cwd`. The program may be anywhere under `root`. */
async function build(
  root: string,
  cwd: string,
  settings: BuildSettings,
): Promise<Pick<Built, 'program' | 'command' | 'hasFailedStep'>> {
  const { buildCommand, folder, abort, control, note } = settings;
  const handedIn = new Set(executablesIn(root));
  const made = (): string[] => executablesIn(root).filter((path) => !handedIn.has(path));
  const memMapMgr = (): string | undefined => made().find((path) => isProgramName(basename(path)));
  const deadline = performance.now() + BUILD_TIME_MS;
  const run = (line: string): Promise<BuildRun> =>
    runBuildCommand(line, { cwd, folder, abort }, deadline - performance.now());

  let command = buildCommand ?? 'make all';
  let { failure, output } = await run(command);
  if (buildCommand === undefined && NO_TARGET_ALL.test(output)) {
    command = 'make';
    ({ failure, output } = await run(command));
  }
  control.addToolsOf(command, output);
  if (failure === undefined)
    return { program: memMapMgr() ?? onlyProgram(made()), command, hasFailedStep: false };

  let laterOutput = '';
  if (failure === DOES_NOT_BUILD && memMapMgr() === undefined) {
    // A step that does not matter may have stopped make, as `rm *.o` does when there are none. Flag i ignores errors.
    command = `export MAKEFLAGS=i; ${command}`;
    ({ output: laterOutput } = await run(command));
  }
  const program = memMapMgr();
  if (program !== undefined) {
    note(`The build made the program, but another of its steps failed: ${firstErrors(output)[0] ?? failure}`);
    return { program, command, hasFailedStep: true };
  }
  // If it was such a step that stopped make, the real cause shows only in the second run.
  const telling = hasCompilerError(output) ? output : `${output}\n${laterOutput}`;
  control.addCommandsNotFoundIn(telling);
  throw new SubmissionError(failure, firstErrors(hasCompilerError(telling) ? telling : output));
}

/** The topmost first. */
function executablesIn(folder: string): string[] {
  return [...walk(folder)]
    .map(({ name }) => join(folder, name))
    .filter((path) => isExecutable(path) && !SHARED_LIBRARY.test(path));
}

function onlyProgram(made: readonly string[]): string {
  if (made.length === 1) return made[0];
  if (made.length === 0) throw new SubmissionError('its build makes no program');
  const names = made.slice(0, 3).map((path) => quote(basename(path)));
  throw new SubmissionError(
    `its build makes no memMapMgr, but ${made.length} other programs, such as ${names.join(', ')}`,
  );
}
