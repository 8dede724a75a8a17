/** The machine's errors, as phrases for a person. */
import { tmpdir } from 'node:os';
import { getSystemErrorMap } from 'node:util';
import { reasonFor } from '../io/file-error.js';

export const cannotWrite = (error: unknown): string =>
  `cannot write in ${tmpdir()}: ${inWords(error)}; set TMPDIR to another folder`;

/** Any error as a phrase. Node's own message for a system error would name a temporary path. */
export function inWords(error: unknown): string {
  const { errno = 0, syscall, message } = error as NodeJS.ErrnoException;
  if (syscall === undefined) return message;
  const reason = reasonFor(error);
  return reason === message ? (getSystemErrorMap().get(errno)?.[1] ?? message) : reason;
}
