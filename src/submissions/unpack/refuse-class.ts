/** Tells a whole class that was given as one submission. */
import { basename, dirname, join } from 'node:path';
import { shellWord } from '../../render/shell.js';
import { isMakefileName } from '../file-names.js';
import { listOf } from '../lists.js';
import { mayHoldWork, type NamedFile, studentsAmong } from '../sites/students.js';
import { plainName } from '../sites/upload-names.js';
import { type SubmissionError, unclear } from '../submission-error.js';
import { entriesOf, walk } from '../walk.js';
import type { Layer } from './layer.js';
import { countTests, isBelowAny, makefilesByFolder } from './leads.js';

/** For students whose work lies `depth` folders down in a layer. */
export const looksLikeAClass = (reason: string, layer: Layer, depth: number): SubmissionError =>
  unclear(
    `looks like a class: ${reason}. To mark a class, ${howToMark(layer, depth)}`,
    "If it is a class, make that call. If it is one student's, grade just the version that counts.",
  );

function howToMark(layer: Layer, depth: number): string {
  const call = (folder: string): string => `call memMapMgr --grade ${folder}${'/*'.repeat(depth + 1)}`;
  const { origin, parts } = layer;
  if ('archive' in origin) {
    const what = parts.length === 0 ? 'it' : listOf([parts.join('/')]);
    return `unpack ${what} into a new FOLDER and ${call('FOLDER')}`;
  }
  const [{ name, path }] = origin.files;
  // A site's names would make one student of loose files again.
  if (name !== '') return 'call memMapMgr --grade on each of those files by itself';
  return call(shellWord(path.replace(/(?<=.)\/+$/, '').replace(/^-/, './-')));
}

/** Throws if a course site has named the work in any folder of a layer. What lies below a makefile is that student's own. */
export function refuseSiteDownload(layer: Layer): void {
  const makefiles = makefilesByFolder(layer);
  const folders = new Set(Array.from(walk(layer.root), ({ name }) => dirname(name)));
  for (const folder of folders) {
    if (isBelowAny(folder, makefiles)) continue;
    const path = join(layer.root, folder);
    // Beside a makefile or among tests, a name that fits Canvas's form does so by chance.
    const isStudentsOwn = makefiles.has(folder) || countTests(folder.split('/')) > 0;
    const students = studentsAmong(entriesOf(path).map(({ name }) => join(path, name))).filter(
      ([{ site }]) => !(site.isCanvas && isStudentsOwn),
    );
    const files = students.flat();
    // Even one student's makefile is of no use under the name that a site gave it.
    if (files.some(isMakefile) || (students.length > 1 && files.some(mayHoldWork))) {
      const reason = `a course site has named ${listOf(files.map(({ path }) => basename(path)))}`;
      throw looksLikeAClass(reason, layer, folder === '.' ? 0 : folder.split('/').length);
    }
  }
}

const isMakefile = ({ file = '' }: NamedFile): boolean => isMakefileName(plainName(file));

/** For files that may be several people's: throws if more than one of them holds a candidate. */
export function refuseSeveralFiles(paths: readonly (readonly string[])[]): void {
  const files = [...new Set(paths.filter((parts) => countTests(parts) === 0).map(([file]) => file))];
  if (files.length > 1) {
    throw unclear(
      `holds ${listOf(files)}, which may be the work of several people, as the names only resemble Canvas's`,
      "Put each person's files in a folder of their own, and grade those folders.",
    );
  }
}
