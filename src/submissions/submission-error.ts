/** Whose fault an error is. Any error but a SubmissionError is put down to the machine. */
import { basename } from 'node:path';
import { MemMapError } from '../errors.js';
import type { Cause } from '../grade/verdict.js';
import { codeOf, FileError } from '../io/file-error.js';
import { cannotWrite, inWords } from '../process/trouble.js';

/** No program can be graded. The message is a phrase without the submission's path, such as "has no makefile". */
export class SubmissionError extends MemMapError {
  override name = 'SubmissionError';
  readonly lines: Cause['lines'];
  readonly fault: Cause['fault'];
  readonly advice?: string;

  constructor(
    text: string,
    lines: Cause['lines'] = [],
    fault: Cause['fault'] = 'submission',
    advice?: string,
  ) {
    super(text);
    this.lines = lines;
    this.fault = fault;
    this.advice = advice;
  }
}

/** For a submission that a person must look at, since it may well be right. `advice` tells them what to do. */
export const unclear = (text: string, advice: string, lines: Cause['lines'] = []): SubmissionError =>
  new SubmissionError(text, lines, 'unclear', advice);

/** The advice for what may be nobody's work, and for several versions of it. */
export const IF_IT_IS_WORK =
  "If this is a student's work, put it in one folder with their sources and makefile, and grade that folder.";
export const CHOOSE_A_VERSION =
  'Choose the version that counts, copy it to a folder without the others, and grade that folder.';

const CANNOT_WRITE = /^(ENOSPC|EDQUOT|EFBIG|EROFS)$/;
const SHORTAGE = /^(EAGAIN|E[MN]FILE|ENOMEM|EIO|ESTALE|.*MODULE_NOT_FOUND)$/;

const underlying = (error: unknown): unknown => (error instanceof FileError && error.cause) || error;

/** An error met in reading or starting a submission, as `explain` puts it. One of the machine's comes back as it is. */
export function asSubmissionError(
  error: unknown,
  explain = (reason: string): SubmissionError => new SubmissionError(reason),
): unknown {
  const cause = underlying(error);
  const code = codeOf(cause) ?? '';
  const staysAsItIs = cause instanceof SubmissionError || CANNOT_WRITE.test(code) || SHORTAGE.test(code);
  return staysAsItIs ? cause : explain(inWords(cause));
}

export function causeOf(error: unknown): Cause {
  if (error instanceof SubmissionError)
    return { fault: error.fault, text: error.message, lines: error.lines, advice: error.advice };
  return { fault: 'machine', text: troubleInWords(underlying(error)), lines: [] };
}

function troubleInWords(error: unknown): string {
  const { syscall, path } = error as NodeJS.ErrnoException;
  if (syscall?.startsWith('spawn')) return `cannot start ${basename(path ?? 'a process')}: ${inWords(error)}`;
  return CANNOT_WRITE.test(codeOf(error) ?? '') ? cannotWrite(error) : inWords(error);
}
