/** Finds a program to grade, and says why it cannot be started if it cannot. */
import { statSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import { codeOf } from '../../io/file-error.js';
import { headOf, isExecutable, isFile, onPath } from '../../io/file-kind.js';
import { requireRegularFile } from '../../io/read-file.js';
import { quote } from '../../syntax.js';
import { foreignKindOf } from '../binary.js';
import { isSourceName } from '../file-names.js';
import { asSubmissionError, SubmissionError } from '../submission-error.js';

const REBUILD = 'build the program here, from its source';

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
    const [firstLine] = headOf(path).toString().split('\n');
    if (firstLine.startsWith('#!')) requireInterpreter(firstLine.slice(2));
    else if (firstLine.startsWith('\ufeff#!'))
      throw new SubmissionError('has a byte-order mark in front of its #! line');
    else requireNativeCode(path);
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

/** The command that a script's `#!` line starts, such as `/bin/sh`, or `python3` after `/usr/bin/env`. */
export const interpreterOf = (path: string): string | undefined =>
  /^#!\s*(?:\S*\/env\s+(?:-\S+\s+)*)?([\w/][\w./+-]*)/.exec(headOf(path).toString())?.[1];

function requireNativeCode(path: string): void {
  const foreignKind = foreignKindOf(path);
  if (foreignKind !== undefined) throw new SubmissionError(`is ${foreignKind}; ${REBUILD}`);
  if (isSourceName(path))
    throw new SubmissionError('is a source file, not a program; compile it, or give it a #! line');
}

function requireInterpreter(line: string): void {
  if (line.endsWith('\r')) throw new SubmissionError('its #! line ends in CRLF; save it with LF line ends');
  const [interpreter] = line.trim().split(/\s+/);
  if (!isExecutable(interpreter))
    throw new SubmissionError(`its #! line names ${quote(interpreter)}, which is not a program here`);
}
