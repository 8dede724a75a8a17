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
  EIO: 'the disk or file server reported an error',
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
  ESTALE: 'the file server no longer has it',
};

/** How a file that has just been deleted is reported: by a local disk, and by a file server. */
export const GONE: readonly string[] = ['ENOENT', 'ESTALE'];
export const DENIED: readonly string[] = ['EACCES', 'EPERM'];
export const BROKEN_LINK: readonly string[] = ['ENOENT', 'ENOTDIR', 'ELOOP', 'EACCES'];

/** The system's name for an error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  const { code, errno = 0 } = (error ?? {}) as NodeJS.ErrnoException;
  if (!/^unknown/i.test(code ?? '')) return code;
  // Node has no name for some, such as EDQUOT and ESTALE, and their numbers differ between systems.
  const numbers = Object.entries(process.getBuiltinModule('node:os').constants.errno);
  return numbers.find(([, number]) => number === -errno)?.[0] ?? code;
}

/** A system error in words. */
export function reasonFor(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  const name = codeOf(error) ?? '';
  return REASONS[name] ?? (name === code ? message : `system error ${name}`);
}

/** A system error, or one of our own, as a FileError about `path`. Any other error comes back as it is. */
export function asFileError(path: string, error: unknown): unknown {
  if (error instanceof FileError) return error;
  if (error instanceof MemMapError) return new FileError(path, error.message, error);
  return codeOf(error) === undefined ? error : new FileError(path, reasonFor(error), error);
}

/** Runs `action`, so that its errors name `path`. */
export function withPathInErrors<T>(path: string, action: () => T): T {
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

/** Runs `action`; gives false if it fails with one of these system errors. */
export const succeeds = (codes: readonly string[], action: () => unknown): boolean =>
  ignoring(codes, () => action() ?? true) !== undefined;
