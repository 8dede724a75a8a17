/** Finds a program to grade, and says why it cannot be started if it cannot. */
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, resolve, sep } from 'node:path';
import { codeOf, ignoring } from '../../io/file-error.js';
import { readHead, requireRegularFile } from '../../io/read-file.js';
import { quote } from '../../syntax.js';
import { asSubmissionError, SubmissionError } from '../submission-error.js';

const SOURCE_FILE = /\.(c|cc|cpp|cxx|h|hpp|java|go|rs|py|js|ts)$/i;
/** How a binary that the system cannot start begins, in hex. It would be run as a shell script instead. */
const FOREIGN: readonly (readonly [magic: RegExp, what: string, runsHere: boolean])[] = [
  [/^7f454c46.{24}0100/, 'an object file, not a linked program', false],
  [/^7f454c46/, 'a Linux program', process.platform !== 'darwin'],
  [/^(c[ef]faedfe|cafebabe)/, 'a macOS program or a Java class', process.platform === 'darwin'],
  [/^4d5a/, 'a Windows program', process.platform === 'win32' || 'WSL_DISTRO_NAME' in process.env],
];
/** The start of a 64-bit ELF file, in hex, up to the two bytes that name its processor. */
const ELF_64 = /^7f454c4602.{26}(?<processor>.{4})/;
/** The first path among a binary's headers is its loader's. */
const LOADER = /\0(\/[\w./+-]{4,})\0/;
const REBUILD = 'build the program here, from its source';
const HEAD_BYTES = 4096;
const ABSENT = ['ENOENT', 'ENOTDIR', 'EACCES', 'ELOOP', 'ENAMETOOLONG'];

export const isFile = (path: string): boolean => ignoring(ABSENT, () => statSync(path).isFile()) ?? false;
export const isExecutable = (path: string): boolean =>
  isFile(path) && (ignoring(ABSENT, () => accessSync(path, constants.X_OK) ?? true) ?? false);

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
    requireNativeCode(head);
    const [firstLine] = head.toString().split('\n');
    if (firstLine.startsWith('#!')) requireInterpreter(firstLine.slice(2));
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
export function startError(executable: string, error: unknown): unknown {
  if (!(error as NodeJS.ErrnoException).syscall?.startsWith('spawn')) return error;
  if (codeOf(error) !== 'ENOENT' || !isFile(executable))
    return asSubmissionError(error, (reason) => new SubmissionError(`cannot be started: ${reason}`));
  const loader = LOADER.exec(headOf(executable).toString('latin1'))?.[1];
  return new SubmissionError(
    `needs ${loader ? `the loader ${loader}` : 'a loader'}, which is not here; ${REBUILD}`,
  );
}

/** The start of a file. It is empty for one that may be run but not read. */
export function headOf(path: string): Buffer {
  const head = ignoring(ABSENT, () => accessSync(path, constants.R_OK) ?? readHead(path, HEAD_BYTES));
  return Buffer.from(head?.bytes ?? []);
}

function requireNativeCode(head: Buffer): void {
  const foreign = FOREIGN.find(([magic, , runsHere]) => !runsHere && magic.test(head.toString('hex')));
  if (foreign) throw new SubmissionError(`is ${foreign[1]}; ${REBUILD}`);
  const [theirs, ours] = [head, headOf(process.execPath)].map(
    (bytes) => ELF_64.exec(bytes.toString('hex'))?.groups?.processor,
  );
  if (theirs && ours && theirs !== ours)
    throw new SubmissionError(`is a program for another processor; ${REBUILD}`);
}

export function onPath(name: string): string | undefined {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  return folders.map((folder) => resolve(folder, name)).find(isExecutable);
}

function requireInterpreter(line: string): void {
  if (line.endsWith('\r')) throw new SubmissionError('its #! line ends in CRLF; save it with LF line ends');
  const [interpreter, argument] = line.trim().split(/\s+/);
  const isLookedUp = interpreter.endsWith('/env') && argument !== undefined && !/^-|=/.test(argument);
  const missing = !isExecutable(interpreter)
    ? interpreter
    : isLookedUp && !onPath(argument)
      ? argument
      : null;
  if (missing !== null)
    throw new SubmissionError(`its #! line names ${quote(missing)}, which is not a program here`);
}
