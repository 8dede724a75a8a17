/** Finds a program to grade, and says why it cannot be started if it cannot. */
import { accessSync, constants, type Stats, statSync } from 'node:fs';
import { delimiter, resolve, sep } from 'node:path';
import { BROKEN_LINK, codeOf, ignoring, succeeds } from '../../io/file-error.js';
import { readHead, requireRegularFile } from '../../io/read-file.js';
import { quote } from '../../syntax.js';
import { asSubmissionError, SubmissionError } from '../submission-error.js';

const SOURCE_FILE = /\.(c|cc|cpp|cxx|h|hpp|java|go|rs|py|js|ts)$/i;
/** How a linked Linux program begins, in hex: its word size and, further on, the two bytes that name its processor. */
const ELF_PROGRAM = /^7f454c46(?<bits>..).{22}(?!0100).{4}(?<processor>.{4})/;
const ELF_32 = '01';
const REBUILD = 'build the program here, from its source';
const HEAD_BYTES = 4096;
const ABSENT = [...BROKEN_LINK, 'ENAMETOOLONG'];

export const statsOf = (path: string): Stats | undefined => ignoring(ABSENT, () => statSync(path));
export const isFile = (path: string): boolean => statsOf(path)?.isFile() ?? false;
export const isExecutable = (path: string): boolean =>
  isFile(path) && succeeds(ABSENT, () => accessSync(path, constants.X_OK));

export const isScript = (path: string): boolean => headOf(path).toString().startsWith('#!');

/** How a shell in this folder would start a program. A file here wins over one on the PATH. */
export function commandFor(program: string): string {
  return !program.includes(sep) && isFile(program) ? `.${sep}${program}` : program;
}

/** The full path of a program that can be started. Otherwise it throws a SubmissionError. */
export function executableOf(program: string): string {
  try {
    const path = (commandFor(program).includes(sep) ? undefined : onPath(program)) ?? program;
    const stats = statSync(path);
    requireRegularFile(stats);
    if (stats.size === 0) throw new SubmissionError('is empty, not a program');
    const head = headOf(path);
    const [firstLine] = head.toString().split('\n');
    if (firstLine.startsWith('#!')) requireInterpreter(firstLine.slice(2));
    else if (isForeignBinary(head))
      throw new SubmissionError(`is not a program for this machine; ${REBUILD}`);
    else if (firstLine.startsWith('\ufeff#!'))
      throw new SubmissionError('has a byte-order mark in front of its #! line');
    else if (SOURCE_FILE.test(path)) {
      throw new SubmissionError('is a source file, not a program; compile it, or give it a #! line');
    }
    if (!isExecutable(path))
      throw new SubmissionError('permission denied: it is not executable; try chmod +x');
    return resolve(path);
  } catch (error) {
    throw asSubmissionError(error);
  }
}

/** Why a program that `executableOf` accepted did not start. Any other error comes back as it is. */
export function startError(error: unknown): unknown {
  if (!(error as NodeJS.ErrnoException).syscall?.startsWith('spawn')) return error;
  if (codeOf(error) === 'ENOENT') return new SubmissionError(`needs a loader that is not here; ${REBUILD}`);
  return asSubmissionError(error, (reason) => new SubmissionError(`cannot be started: ${reason}`));
}

/** The start of a file. It is empty for one that may be run but not read. */
export function headOf(path: string): Buffer {
  const head = ignoring(ABSENT, () => accessSync(path, constants.R_OK) ?? readHead(path, HEAD_BYTES));
  return Buffer.from(head?.bytes ?? []);
}

/** Linux would run an object file, or a program for macOS or for another processor, as a shell script. */
function isForeignBinary(head: Buffer): boolean {
  const [theirs, ours] = [head, headOf(process.execPath)].map(
    (bytes) => ELF_PROGRAM.exec(bytes.toString('hex'))?.groups,
  );
  const mayRunHere =
    theirs?.processor === ours?.processor || theirs?.bits === ELF_32 || 'WSL_DISTRO_NAME' in process.env;
  return head.includes(0) && ours !== undefined && !mayRunHere;
}

export function onPath(name: string): string | undefined {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  return folders.map((folder) => resolve(folder, name)).find(isExecutable);
}

function requireInterpreter(line: string): void {
  if (line.endsWith('\r')) throw new SubmissionError('its #! line ends in CRLF; save it with LF line ends');
  const [interpreter] = line.trim().split(/\s+/);
  if (!isExecutable(interpreter))
    throw new SubmissionError(`its #! line names ${quote(interpreter)}, which is not a program here`);
}
