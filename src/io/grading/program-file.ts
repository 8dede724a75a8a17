/** Finds a program to grade, and says why it cannot be started if it cannot. */
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, resolve, sep } from 'node:path';
import { MemMapError } from '../../errors.js';
import { quote } from '../../syntax.js';
import { ignoring, withPathInErrors } from '../file-error.js';
import { readHead, requireRegularFile } from '../read-file.js';

const SOURCE_FILE = /\.(c|cc|cpp|cxx|h|hpp|java|go|rs|py|js|ts)$/i;
/** How a binary that the system cannot start begins, in hex. It would be run as a shell script instead. */
const FOREIGN: readonly (readonly [magic: RegExp, what: string, runsHere: boolean])[] = [
  [/^7f454c46.{24}0100/, 'an object file, not a linked program', false],
  [/^7f454c46/, 'a Linux program', process.platform !== 'darwin'],
  [/^(c[ef]faedfe|cafebabe)/, 'a macOS program or a Java class', process.platform === 'darwin'],
  [/^4d5a/, 'a Windows program', process.platform === 'win32' || 'WSL_DISTRO_NAME' in process.env],
];
const LONGEST_FIRST_LINE = 256;
const ABSENT = ['ENOENT', 'ENOTDIR', 'EACCES', 'ELOOP', 'ENAMETOOLONG'];

const isFile = (path: string): boolean => ignoring(ABSENT, () => statSync(path).isFile()) ?? false;
const isExecutable = (path: string): boolean =>
  isFile(path) && (ignoring(ABSENT, () => accessSync(path, constants.X_OK) ?? true) ?? false);

/** How a shell in this folder would start a program. A file here wins over one on the PATH. */
export function commandFor(program: string): string {
  return !program.includes(sep) && isFile(program) ? `.${sep}${program}` : program;
}

/** The full path of a program that can be started. Otherwise it throws a FileError. */
export function executableOf(program: string): string {
  return withPathInErrors(program, () => {
    const path = (commandFor(program).includes(sep) ? undefined : onPath(program)) ?? program;
    requireRegularFile(statSync(path));
    const head = ignoring(
      ABSENT,
      () => accessSync(path, constants.R_OK) ?? readHead(path, LONGEST_FIRST_LINE),
    );
    const start = Buffer.from(head?.bytes ?? []);
    if (head?.size === 0) throw new MemMapError('is empty, not a program');
    const foreign = FOREIGN.find(([magic, , runsHere]) => !runsHere && magic.test(start.toString('hex')));
    if (foreign) throw new MemMapError(`is ${foreign[1]}; build the program here, from its source`);
    const [firstLine] = start.toString().split('\n');
    if (firstLine.startsWith('#!')) requireInterpreter(firstLine.slice(2));
    else if (firstLine.startsWith('\ufeff#!'))
      throw new MemMapError('has a byte-order mark in front of its #! line');
    else if (SOURCE_FILE.test(path)) {
      throw new MemMapError('is a source file, not a program; compile it, or give it a #! line');
    }
    if (!isExecutable(path)) throw new MemMapError('permission denied: it is not executable; try chmod +x');
    return resolve(path);
  });
}

function onPath(name: string): string | undefined {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  return folders.map((folder) => resolve(folder, name)).find(isExecutable);
}

function requireInterpreter(line: string): void {
  if (line.endsWith('\r')) throw new MemMapError('its #! line ends in CRLF; save it with LF line ends');
  const [interpreter, argument] = line.trim().split(/\s+/);
  const isLookedUp = interpreter.endsWith('/env') && argument !== undefined && !/^-|=/.test(argument);
  const missing = !isExecutable(interpreter)
    ? interpreter
    : isLookedUp && !onPath(argument)
      ? argument
      : null;
  if (missing !== null)
    throw new MemMapError(`its #! line names ${quote(missing)}, which is not a program here`);
}
