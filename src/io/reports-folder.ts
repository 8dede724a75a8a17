/** The folder of reports to hand back. A report ends in a signature, and only a signed file is ever replaced. */
import { createHash } from 'node:crypto';
import { existsSync, lstatSync, mkdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { MemMapError } from '../errors.js';
import { requireWritableFolder } from './access.js';
import { FileError, withPathInErrors } from './file-error.js';
import { readHead } from './read-file.js';
import { replaceableFile, replaceFile } from './replace-file.js';

const SIGNATURE = 'Written by memMapMgr.';
const FORMS = [
  { form: 'text', extension: '.txt', ending: `\n${SIGNATURE}\n` },
  { form: 'html', extension: '.html', ending: `<!-- ${SIGNATURE} -->\n` },
] as const;
const LARGEST_REPORT_BYTES = 64 * 2 ** 20;
/** Disks allow 255. The rest is for the extension and the lock's name. */
const LONGEST_NAME_BYTES = 200;
/** What would leave the folder, hide the file or upset a terminal, and the escape character itself. */
const UNSAFE = /^\.|[/\\%\p{Cc}]/gu;

/** Throws if `writeReport` would refuse any of these names. It changes nothing. */
export function checkReportsFolder(folder: string, names: readonly string[]): void {
  if (!withPathInErrors(folder, () => isExistingFolder(folder))) return;
  for (const name of names) {
    for (const { extension, ending } of FORMS) {
      const path = join(folder, fileNameFor(name) + extension);
      requireOursOrAbsent(path, ending);
      replaceableFile(path);
    }
  }
}

/** Whether writing these reports would put a report or a folder at `path`. */
export function isTakenByReports(path: string, folder: string, names: readonly string[]): boolean {
  const files = names.flatMap((name) =>
    FORMS.map(({ extension }) => resolve(folder, fileNameFor(name) + extension)),
  );
  return files.includes(resolve(path)) || isMadeWithReports(path, folder);
}

/** Whether `path` is a folder that does not exist yet, and that `makeReportsFolder` will make. */
export const isMadeWithReports = (path: string, folder: string): boolean =>
  !existsSync(path) && `${resolve(folder)}/`.startsWith(`${resolve(path)}/`);

export function makeReportsFolder(folder: string): void {
  withPathInErrors(folder, () => mkdirSync(folder, { recursive: true }));
}

/** Writes NAME.txt and NAME.html, and makes the folder if need be. */
export function writeReport(folder: string, name: string, contents: { text: string; html: string }): void {
  makeReportsFolder(folder);
  for (const { form, extension, ending } of FORMS) {
    const path = join(folder, fileNameFor(name) + extension);
    replaceFile(path, () => {
      requireOursOrAbsent(path, ending);
      return `${contents[form].trimEnd()}\n${ending}`;
    });
  }
}

/** False if the folder is yet to be made. Throws if it cannot be. */
function isExistingFolder(folder: string): boolean {
  if (folder === '') throw new MemMapError('not a folder name');
  let nearest = resolve(folder);
  while (lstatSync(nearest, { throwIfNoEntry: false }) === undefined) nearest = dirname(nearest);
  if (!statSync(nearest).isDirectory()) throw new MemMapError('is a file, not a folder');
  requireWritableFolder(nearest, undefined);
  return nearest === resolve(folder);
}

function requireOursOrAbsent(path: string, ending: string): void {
  const stats = withPathInErrors(path, () => lstatSync(path, { throwIfNoEntry: false }));
  if (stats === undefined) return;
  const couldBeOurs = stats.isFile() && stats.size <= LARGEST_REPORT_BYTES;
  if (couldBeOurs && new TextDecoder().decode(readHead(path, stats.size).bytes).endsWith(ending)) return;
  throw new FileError(path, 'is not a report as memMapMgr wrote it; move it, or give another folder');
}

/** Different names get different files: `late/ann` becomes `late%2Fann`, as in a URL. */
function fileNameFor(name: string): string {
  const safe = name.replace(UNSAFE, (unsafe) => (unsafe === '.' ? '%2E' : encodeURIComponent(unsafe)));
  if (Buffer.byteLength(safe) <= LONGEST_NAME_BYTES) return safe;
  const start = [...safe].slice(0, 40).join('');
  return `${start}-${createHash('sha256').update(name).digest('hex').slice(0, 16)}`;
}
