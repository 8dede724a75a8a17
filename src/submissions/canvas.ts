/**
 * Canvas gives a class as one folder of renamed files, so a student who hands in loose files arrives in pieces:
 *
 *     doejane_1207_88311_Makefile   doejane_1207_88312_main-1.c   roemax_LATE_1311_88420_A2.tar
 *
 * After the student come the file's number and its own name, with `-1` if that name was handed in before.
 */
import { basename } from 'node:path';
import { isExecutable, isFile } from './run/program-file.js';
import { archiveAt } from './unpack/read-archive.js';
import type { LooseFile } from './unpack/read-folder.js';

const RENAMED = /^(?<student>.+?_\d+)_\d+_(?<name>.+)$/;
const VERSION = /-\d+(?=(\.\w+)?$)/;

export interface Submission {
  /** As it was given. For loose files it is the start that their paths share, such as `in/doejane_1207`. */
  readonly path: string;
  readonly files?: readonly LooseFile[];
}

/** One submission for each path, except that each student's loose files become one. */
export function submissionsAt(paths: readonly string[]): Submission[] {
  const renamed = paths.filter(isFile).flatMap((path) => {
    const { student, name } = RENAMED.exec(basename(path))?.groups ?? {};
    return student ? [{ path, name, owner: path.slice(0, -basename(path).length) + student }] : [];
  });
  const isLoose = ({ path }: { path: string }): boolean => !isExecutable(path) && !archiveAt(path);
  const ownersOfLooseFiles = new Set(renamed.filter(isLoose).map(({ owner }) => owner));
  return paths.flatMap((path) => {
    const owner = renamed.find((file) => file.path === path)?.owner;
    if (owner === undefined || !ownersOfLooseFiles.has(owner)) return [{ path }];
    const files = renamed.filter((file) => file.owner === owner);
    return files[0].path === path ? [{ path: owner, files: withoutVersions(files) }] : [];
  });
}

/** `part-1.c` and `part-2.c` keep their numbers, since they would otherwise share a name. */
function withoutVersions(files: readonly LooseFile[]): LooseFile[] {
  const plainNames = files.map(({ name }) => name.replace(VERSION, ''));
  const isUnique = (name: string): boolean => plainNames.indexOf(name) === plainNames.lastIndexOf(name);
  return files.map((file, index) =>
    isUnique(plainNames[index]) ? { ...file, name: plainNames[index] } : file,
  );
}
