/** Builds the temporary copy of a submission, and finds the program among what the build has made. */
import { basename, join } from 'node:path';
import { quote } from '../../syntax.js';
import { isExecutable } from '../run/program-file.js';
import { SubmissionError } from '../submission-error.js';
import { PROGRAM_NAME } from '../unpack/source-entry.js';
import { walk } from '../walk.js';
import {
  BUILD_TIME_MS,
  type BuildPlace,
  type BuildRun,
  DOES_NOT_BUILD,
  runBuildCommand,
} from './build-command.js';
import { firstErrors } from './build-errors.js';
import type { Control } from './control.js';

const NO_TARGET_ALL = /^make: \*\*\* No rule to make target [`']all'\./m;
const SHARED_LIBRARY = /\.(so(\.\d+)*|dylib)$/;

export interface BuildSettings extends Omit<BuildPlace, 'cwd'> {
  /** A shell command. Without one, it is `make all`, or `make` where there is no such target. */
  readonly buildCommand?: string;
  readonly control: Control;
  readonly note: (text: string) => void;
}

/** Builds in `cwd`, and gives the program's path, which may be anywhere under `root`. Or it throws the first errors. */
export async function build(root: string, cwd: string, settings: BuildSettings): Promise<string> {
  const { buildCommand, folder, abort, control, note } = settings;
  const handedIn = new Set(executablesIn(root));
  const made = (): string[] => executablesIn(root).filter((path) => !handedIn.has(path));
  const memMapMgr = (): string | undefined => made().find((path) => PROGRAM_NAME.test(basename(path)));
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
  if (failure === undefined) return memMapMgr() ?? onlyProgram(made());

  // A step that does not matter may have stopped make, as `rm *.o` does when there are none. Flag i ignores errors.
  if (failure === DOES_NOT_BUILD && memMapMgr() === undefined) await run(`export MAKEFLAGS=i; ${command}`);
  const [program, errors] = [memMapMgr(), firstErrors(output)];
  if (program === undefined) throw new SubmissionError(failure, errors);
  note(`The build made the program, but another of its steps failed: ${errors[0] ?? failure}`);
  return program;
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
