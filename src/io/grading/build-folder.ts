/** Chooses the folder of a submission in which to build. */
import { renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { quote } from '../../syntax.js';
import { entriesOf, walk } from './walk.js';

const MAKEFILE = /^(GNU)?makefile$/i;
const NAMES_THAT_MAKE_READS = ['GNUmakefile', 'makefile', 'Makefile'];
const ASSIGNMENT = /^A2$/i;
const TESTS = /^tests?$/i;

export interface BuildFolder {
  readonly path: string;
  readonly notes: readonly string[];
}

/** The folder of the topmost makefile, if there is one. A2 wins a tie, and a folder of tests loses it. */
export function makefileFolder(root: string): BuildFolder | undefined {
  const makefiles = [...walk(root)]
    .filter(({ name, stats }) => !stats.isDirectory() && MAKEFILE.test(basename(name)))
    .map(({ name }) => name);
  if (makefiles.length === 0) return undefined;
  const topmost = makefiles.filter((name) => depthOf(name) === depthOf(makefiles[0]));
  const folders = [...new Set(topmost.map((name) => dirname(name)))];
  const chosen =
    folders.find((folder) => hasPart(folder, ASSIGNMENT)) ??
    folders.find((folder) => !hasPart(folder, TESTS)) ??
    folders[0];

  // A Mac ignores letter case, so its make also reads a MakeFile.
  const own = topmost.filter((name) => dirname(name) === chosen);
  if (!own.some((name) => NAMES_THAT_MAKE_READS.includes(basename(name)))) {
    renameSync(join(root, own[0]), join(root, chosen, 'Makefile'));
  }
  const others = folders.filter((folder) => folder !== chosen);
  const note = `The folder ${quote(chosen)} was built, and not ${others.slice(0, 3).map(quote).join(' or ')}.`;
  return { path: join(root, chosen), notes: others.length === 0 ? [] : [note] };
}

/** For a build that needs no makefile: A2, or else the first folder that is more than a wrapper round another. */
export function sourceFolder(root: string): BuildFolder {
  const entries = entriesOf(root);
  const inner = entries.length === 1 ? entries[0] : entries.find(({ name }) => ASSIGNMENT.test(name));
  return inner?.stats.isDirectory() ? sourceFolder(join(root, inner.name)) : { path: root, notes: [] };
}

const depthOf = (name: string): number => name.split('/').length;
const hasPart = (folder: string, part: RegExp): boolean => folder.split('/').some((name) => part.test(name));
