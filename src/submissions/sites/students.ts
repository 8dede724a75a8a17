/** Whose file is it? Sorts files and folders by the student that a course site has named them for. */
import { basename } from 'node:path';
import { isFolder, statsOf } from '../../io/file-kind.js';
import { isArchiveName, isPartOfABuild } from '../file-names.js';
import { countEach } from '../lists.js';
import { readSiteName, type SiteName } from './sites.js';
import { plainName } from './upload-names.js';

export interface NamedFile extends SiteName {
  readonly path: string;
  /** The path up to the name, such as `class/`. */
  readonly folder: string;
}

/** A list for each student, in the order of their first files. A path that no site explains is in none. */
export function studentsAmong(paths: readonly string[]): NamedFile[][] {
  const distinct = [...new Set(paths)];
  const named = distinct.flatMap((path) => namedFile(path) ?? []);
  const byCanvas = named.filter(({ site }) => site.isCanvas);
  const believed = believedCanvasStudents(byCanvas, byCanvas.length === distinct.length);
  return byStudent(named.filter((file) => !file.site.isCanvas || believed.has(studentOf(file))));
}

/** `test_1_100_out.txt` fits Canvas's form, but it is nobody's work. */
export const mayHoldWork = ({ file = '', path }: NamedFile): boolean =>
  isArchiveName(file) || isPartOfABuild(plainName(file)) || isFolder(path);

function byStudent(files: readonly NamedFile[]): NamedFile[][] {
  const students = new Map<string, NamedFile[]>();
  for (const file of files) {
    const own = students.get(studentOf(file)) ?? [];
    students.set(studentOf(file), own);
    own.push(file);
  }
  return [...students.values()];
}

function namedFile(path: string): NamedFile | undefined {
  const name = basename(path);
  const read = readSiteName(name);
  const stats = read && statsOf(path);
  if (read === undefined || stats === undefined) return undefined;
  // Canvas makes no folders. One with such a name is where a teacher has unpacked an archive.
  const isPossible = stats.isFile() || (stats.isDirectory() && !read.site.isCanvas);
  return isPossible ? { ...read, path, folder: path.slice(0, path.lastIndexOf(name)) } : undefined;
}

const studentOf = ({ folder, student, late = '' }: NamedFile): string => folder + student.replace(late, '');

/**
 * Names such as `cmpt_201_301111_A2.tar` and `cmpt_201_302222_final.tar` fit Canvas's form by chance. To believe
 * it would make one student, `cmpt_201`, out of two.
 */
function believedCanvasStudents(files: readonly NamedFile[], isWholeCall: boolean): Set<string> {
  const numberOf = ({ folder, number }: NamedFile): string => folder + number;
  const ownNameOf = (file: NamedFile): string => `${studentOf(file)}/${file.file}`;
  const [numbers, ownNames] = [countEach(files.map(numberOf)), countEach(files.map(ownNameOf))];
  // Canvas never gives a number twice, and it renames a student's second file of one name.
  const isPossible = (file: NamedFile): boolean =>
    file.file === undefined || (numbers.get(numberOf(file)) === 1 && ownNames.get(ownNameOf(file)) === 1);

  const students = byStudent(files).filter((own) => own.every(isPossible));
  const isBelieved = students.length > 1 || isOneStudent(students.flat(), isWholeCall);
  return new Set(isBelieved ? students.map(([first]) => studentOf(first)) : []);
}

/** Loose sources must belong together. Otherwise it takes a call with other work in it, and no second archive. */
function isOneStudent(files: readonly NamedFile[], isWholeCall: boolean): boolean {
  const names = files.map(({ file = '' }) => plainName(file));
  return names.some(isPartOfABuild) || (!isWholeCall && names.filter(isArchiveName).length <= 1);
}
