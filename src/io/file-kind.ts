/** What kind of thing is at a path. None of these throws for a path that leads nowhere. */
import { accessSync, constants, type Stats, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { BROKEN_LINK, ignoring, succeeds } from './file-error.js';
import { readHead } from './read-file.js';

const HEAD_BYTES = 4096;
const ABSENT = [...BROKEN_LINK, 'ENAMETOOLONG'];

export const statsOf = (path: string): Stats | undefined => ignoring(ABSENT, () => statSync(path));
export const isFile = (path: string): boolean => statsOf(path)?.isFile() ?? false;
export const isFolder = (path: string): boolean => statsOf(path)?.isDirectory() ?? false;
export const isExecutable = (path: string): boolean =>
  isFile(path) && succeeds(ABSENT, () => accessSync(path, constants.X_OK));

/** The start of a file. It is empty for one that may be run but not read. */
export function headOf(path: string, limit = HEAD_BYTES): Buffer {
  const head = ignoring(ABSENT, () => accessSync(path, constants.R_OK) ?? readHead(path, limit));
  return Buffer.from(head?.bytes ?? []);
}

export const isScript = (path: string): boolean => headOf(path).toString().startsWith('#!');

export function onPath(name: string): string | undefined {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  return folders.map((folder) => resolve(folder, name)).find(isExecutable);
}
