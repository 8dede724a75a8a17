/** Whose fault an error is. Only a SubmissionError becomes a mark; any other is the grader's own trouble. */
import { tmpdir } from 'node:os';
import { basename } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { MemMapError } from '../../errors.js';
import { codeOf, FileError, reasonFor } from '../file-error.js';

/** A submission cannot be graded, by its own fault. The message is a phrase without its path, such as "has no makefile". */
export class SubmissionError extends MemMapError {
  override name = 'SubmissionError';
  /** The first errors of its build. */
  readonly lines: readonly string[];

  constructor(cause: string, lines: readonly string[] = []) {
    super(cause);
    this.lines = lines;
  }
}

const OUR_TROUBLE = /^(EAGAIN|E[MN]FILE|ENOMEM|ENOSPC|EDQUOT|EFBIG|EIO|EROFS|ESTALE|.*MODULE_NOT_FOUND)$/;

const DISK_FULL = ['ENOSPC', 'EDQUOT'];

const underlying = (error: unknown): unknown => (error instanceof FileError && error.cause) || error;

/** An error met in reading or starting a submission, as its fault. One that the machine causes comes back as it is. */
export function asSubmissionError(error: unknown, prefix = ''): unknown {
  const cause = underlying(error);
  if (cause instanceof SubmissionError) return cause;
  return OUR_TROUBLE.test(codeOf(cause) ?? '') ? error : new SubmissionError(prefix + inWords(cause));
}

/** The grader's own trouble as a phrase, with what it was trying to do. */
export function troubleInWords(error: unknown): string {
  const cause = underlying(error);
  const { syscall, path } = cause as NodeJS.ErrnoException;
  if (syscall?.startsWith('spawn')) return `cannot start ${basename(path ?? 'a process')}: ${inWords(cause)}`;
  if (!DISK_FULL.includes(codeOf(cause) ?? '')) return inWords(cause);
  return `cannot write in ${tmpdir()}: ${inWords(cause)}; set TMPDIR to another folder`;
}

/** Any error as a phrase. Node's own message for a system error would name a temporary path. */
export function inWords(error: unknown): string {
  const { errno = 0, syscall, message } = error as NodeJS.ErrnoException;
  if (syscall === undefined) return message;
  const reason = reasonFor(error);
  return reason === message ? (getSystemErrorMap().get(errno)?.[1] ?? message) : reason;
}
