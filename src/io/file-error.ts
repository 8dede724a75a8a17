import { MemMapError } from '../errors.js';

/** A file that cannot be used. The message names it; `cause` holds the underlying error, if any. */
export class FileError extends MemMapError {
  override name = 'FileError';
  readonly path: string;

  constructor(path: string, reason: string, cause?: unknown) {
    super(`${path === '' ? '""' : path}: ${reason}`, { cause });
    this.path = path;
  }
}

const REASONS: Record<string, string> = {
  EACCES: 'permission denied',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would pass the size limit',
  EISDIR: 'is a folder, not a file',
  ELOOP: 'too many levels of symbolic links',
  ENAMETOOLONG: 'the name is too long',
  ENOENT: 'no such file or folder',
  ENOEXEC: 'not an executable program',
  ENOSPC: 'no space left on the disk',
  ENOTDIR: 'part of the path is not a folder',
  ENXIO: 'not a regular file',
  EPERM: 'operation not permitted',
  EROFS: 'the file system is read-only',
};

/** The system's name for an error, such as `ENOENT`. */
export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | null)?.code;

/** A system error, or one of our own, as a FileError about `path`. Any other error comes back as it is. */
export function asFileError(path: string, error: unknown): unknown {
  if (error instanceof FileError) return error;
  if (error instanceof MemMapError) return new FileError(path, error.message, error);
  const code = codeOf(error);
  return code === undefined ? error : new FileError(path, REASONS[code] ?? (error as Error).message, error);
}

/** Runs `action`, so that its errors name `path`. */
export function aboutFile<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw asFileError(path, error);
  }
}

/** Runs `action`; gives undefined if it fails with one of these system errors. */
export function ignoring<T>(codes: readonly string[], action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (codes.includes(codeOf(error) ?? '')) return undefined;
    throw error;
  }
}
