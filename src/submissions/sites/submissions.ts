/** From the paths of a call to its submissions, each of which gets one row. */
import { isFolder } from '../../io/file-kind.js';
import { mayBeRun } from '../binary.js';
import { isArchiveName } from '../file-names.js';
import { countEach } from '../lists.js';
import { ownerOnPath, sharedName } from './sites.js';
import { mayHoldWork, type NamedFile, studentsAmong } from './students.js';
import type { LooseFile } from './upload-names.js';

export interface Submission {
  /** As it was given. For loose files it is the start that their paths share, such as `in/leeann_1207`. */
  readonly path: string;
  /** The files to put together, if the submission is not simply what is at `path`. */
  readonly files?: readonly LooseFile[];
  /** Whether the site may have put a number on a file's name. */
  readonly isFromCanvas?: boolean;
  /** Whether the names may fit Canvas's form by chance, so that the files could be several people's. */
  readonly mayBeSeveralPeople?: boolean;
  readonly id?: string;
  readonly notes: readonly string[];
}

/** One submission for each student that a site names, and one for each other path, in the order given. */
export function submissionsAt(paths: readonly string[]): Submission[] {
  const students = withWholeIds(studentsAmong(paths));
  const isCanvasInDoubt = haveOneSurname(students.flat());
  const studentAt = new Map(students.flatMap((files) => files.map(({ path }) => [path, files])));
  // Blackboard gives every attempt, so one person may have several submissions.
  const attempts = countEach(students.map(([first]) => personOf(first)));
  const waiting = new Set(students);
  return paths.flatMap((path): Submission | [] => {
    const files = studentAt.get(path);
    if (files === undefined) return { path, id: ownerOnPath(path)?.id, notes: [] };
    if (!waiting.delete(files)) return [];
    const submission = submissionOf(files, attempts.get(personOf(files[0])) ?? 1);
    return { ...submission, mayBeSeveralPeople: submission.isFromCanvas && isCanvasInDoubt };
  });
}

function submissionOf(named: readonly NamedFile[], attempts: number): Submission {
  const [first] = named;
  const { id, folder, site } = first;
  const notes = [
    ...(named.some(({ late }) => late) ? ['The site says that it was handed in late.'] : []),
    ...(attempts > 1 ? [`It is one of ${attempts} submissions with this id, and each has a row.`] : []),
  ];
  const files = named.flatMap(({ file, path }) => (file === undefined ? [] : { name: file, path }));
  if (files.length === 1 && isWhole(files[0])) return { path: files[0].path, id, notes };
  return { path: folder + sharedName(first), files, isFromCanvas: site.isCanvas, id, notes };
}

const isWhole = ({ name, path }: LooseFile): boolean =>
  isFolder(path) || isArchiveName(name) || mayBeRun(path);

const personOf = ({ folder, id }: NamedFile): string => folder + id;

/** `cmpt_201_301111_A2.tar` and `cmpt_202_303333_A2.tar` read as two students, both of whom are called `cmpt`. */
function haveOneSurname(files: readonly NamedFile[]): boolean {
  const withWork = files.filter((file) => file.surname !== undefined && mayHoldWork(file));
  return new Set(withWork.map(({ surname = '' }) => surname.toLowerCase())).size === 1;
}

/** In `A2_ann_lee_attempt_...` and `A2_bo_lee_attempt_...`, the assignment is what they share, and the id is the rest. */
function withWholeIds(students: readonly NamedFile[][]): NamedFile[][] {
  const assignments = students.flatMap(([{ assignment }]) => assignment ?? []);
  let shared = assignments[0] ?? '';
  while (!assignments.every((assignment) => assignment.startsWith(shared)))
    shared = shared.replace(/[^_]*_$/, '');
  const withWholeId = (file: NamedFile): NamedFile =>
    shared === '' || file.assignment === undefined
      ? file
      : { ...file, id: file.assignment.slice(shared.length) + file.id };
  return students.map((files) => files.map(withWholeId));
}
