/** Finds the program among what a build has made. */
import { basename, join } from 'node:path';
import { quote } from '../../syntax.js';
import { isExecutable } from './program-file.js';
import { SubmissionError } from './submission-error.js';
import { walk } from './walk.js';

export const PROGRAM_NAME = /^memMapMgr$/i;
const SHARED_LIBRARY = /\.(so(\.\d+)*|dylib)$/;

/** The full paths of the executables under `root`, the topmost first. */
export function executablesIn(root: string): string[] {
  return [...walk(root)]
    .map(({ name }) => join(root, name))
    .filter((path) => isExecutable(path) && !SHARED_LIBRARY.test(path));
}

/** memMapMgr in any letter case, or else the only executable. */
export function programAmong(made: readonly string[]): string {
  const named = made.find((path) => PROGRAM_NAME.test(basename(path)));
  if (named !== undefined) return named;
  if (made.length === 1) return made[0];
  if (made.length === 0) throw new SubmissionError('its build makes no program');
  const names = made.slice(0, 3).map((path) => quote(basename(path)));
  throw new SubmissionError(
    `its build makes no memMapMgr, but ${made.length} other programs, such as ${names.join(', ')}`,
  );
}
