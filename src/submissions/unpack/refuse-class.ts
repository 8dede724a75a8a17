/** Tells a whole class that was given as one submission. */
import { basename, dirname, join } from 'node:path';
import { isMakefileName } from '../file-names.js';
import { listOf } from '../lists.js';
import { mayHoldWork, type NamedFile, studentsAmong } from '../sites/students.js';
import { plainName } from '../sites/upload-names.js';
import { type SubmissionError, unclear } from '../submission-error.js';
import { entriesOf, walk } from '../walk.js';
import type { Layer } from './layer.js';
import { countTests, isAssignment, isBelowAny, makefilesByFolder } from './leads.js';

const SMALLEST_CLASS = 3;

const looksLikeAClass = (reason: string): SubmissionError =>
  unclear(`looks like a class: ${reason}. To mark a class, unpack it and call memMapMgr --grade FOLDER/*`);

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
      throw looksLikeAClass(`a course site has named ${listOf(files.map(({ path }) => basename(path)))}`);
    }
  }
}

const isMakefile = ({ file = '' }: NamedFile): boolean => isMakefileName(plainName(file));

/**
 * Throws if the likeliest candidate, or a folder round it, stands side by side with two more, and none is named A2.
 * Each path is a candidate's parts, and the likeliest comes first.
 */
export function refuseCrowd(paths: readonly (readonly string[])[]): void {
  const [likeliest] = paths;
  let rivals = paths.filter((parts) => countTests(parts) <= countTests(likeliest));
  for (const [depth, part] of likeliest.entries()) {
    const neighbours = [...new Set(rivals.map((parts) => parts[depth]))].filter(
      (name) => !isMakefileName(name),
    );
    if (neighbours.length >= SMALLEST_CLASS && !neighbours.some(isAssignment)) {
      throw looksLikeAClass(`it holds ${listOf(neighbours)} side by side`);
    }
    rivals = rivals.filter((parts) => parts.length > depth + 1 && parts[depth] === part);
  }
}

/** For files that may be several people's: throws if more than one of them holds a candidate. */
export function refuseSeveralFiles(paths: readonly (readonly string[])[]): void {
  const files = [...new Set(paths.filter((parts) => countTests(parts) === 0).map(([file]) => file))];
  if (files.length > 1) {
    throw unclear(
      `holds ${listOf(files)}, which may be the work of several people, as the names only resemble Canvas's`,
    );
  }
}
