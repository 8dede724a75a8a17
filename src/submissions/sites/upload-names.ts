/**
 * What a student's files were called before Canvas renamed them. When a name has been uploaded before, Canvas adds
 * `-1` to `-7`, and after that a UUID. So `lab-2.c` may be the third `lab.c`, or the first `lab-2.c`.
 */
import { headOf } from '../../io/file-kind.js';
import { isArchiveName, isMakefileName, isPartOfABuild, MOST_TEXT_BYTES } from '../file-names.js';
import { countEach } from '../lists.js';

const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/i;
/** It stands before the extensions, as in `A2-1.tar.gz`. */
const UPLOAD_MARK = new RegExp(`-(?:[1-7]|${UUID.source})(?=(?:\\.\\w+)*$)`, 'i');

export interface LooseFile {
  /** What the copy is to be called. The files of a folder whose name is empty go at the top. */
  readonly name: string;
  readonly path: string;
}

export const plainName = (name: string): string => name.replace(UPLOAD_MARK, '');

/** No student types a UUID, and a makefile is of no use under another name. */
const isSurelyRenamed = (name: string): boolean => UUID.test(name) || isMakefileName(plainName(name));

/** The ways to name the files, the likeliest first. The build decides between them. */
export function namingsOf(files: readonly LooseFile[]): LooseFile[][] {
  const isMentioned = mentionsIn(files);
  const hasNamesake = namesakesIn(files);
  const guessesThatCanvasRenamed = [
    (name: string): boolean => !isMentioned(name),
    (name: string): boolean => isMentioned(plainName(name)),
    (): boolean => false,
    (): boolean => true,
  ];
  const namings = guessesThatCanvasRenamed.map((isRenamed) =>
    files.map(({ name, path }) => {
      // An archive's name makes no difference to a build.
      const keepsName = isArchiveName(name) || hasNamesake(name);
      const losesMark = !keepsName && (isSurelyRenamed(name) || isRenamed(name));
      return { name: losesMark ? plainName(name) : name, path };
    }),
  );
  return [...new Map(namings.map((naming) => [naming.map(({ name }) => name).join('/'), naming])).values()];
}

/**
 * Sources that seem to be several uploads of one file, as `main.c` and `main-1.c` do. So do `part-1.c` and
 * `part-2.c`, but only if they do not build together.
 */
export function repeatedUploads(files: readonly LooseFile[], doesBuild: boolean): string[] {
  const isMentioned = mentionsIn(files);
  const hasNamesake = namesakesIn(files);
  const names = files.map(({ name }) => name);
  const isWanted = (plain: string): boolean =>
    isPartOfABuild(plain) &&
    (!doesBuild || isMakefileName(plain) || names.includes(plain) || isMentioned(plain));
  const repeat = names.find(
    (name) =>
      name !== plainName(name) && hasNamesake(name) && !isMentioned(name) && isWanted(plainName(name)),
  );
  return repeat === undefined ? [] : names.filter((name) => plainName(name) === plainName(repeat));
}

/** Tells whether a makefile or a source names a file. `lab-2.o` counts for `lab-2.c`. */
function mentionsIn(files: readonly LooseFile[]): (name: string) => boolean {
  const texts = files
    .filter(({ name }) => isPartOfABuild(plainName(name)))
    .map(({ path }) => headOf(path, MOST_TEXT_BYTES).toString());
  const words = new Set(texts.join('\n').match(/[\w-]+/g));
  return (name) => words.has(name.split('.')[0]);
}

/** Tells whether another file has the same plain name. */
function namesakesIn(files: readonly LooseFile[]): (name: string) => boolean {
  const uses = countEach(files.map(({ name }) => plainName(name)));
  return (name) => uses.get(plainName(name)) !== 1;
}
