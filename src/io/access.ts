/** Who may replace a file, and how a save keeps that so. */
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  openSync,
  type Stats,
  statSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { MemMapError } from '../errors.js';
import { codeOf, DENIED, ignoring } from './file-error.js';
import { requireRegularFile } from './read-file.js';

const PERMISSION_BITS = 0o7777;
const STICKY_BIT = 0o1000;
const OWNER_BITS = 0o700;
const GROUP_BITS = 0o070;
const OTHER_BITS = 0o007;
const WRITE_BITS = 0o222;
const ROOT = 0;
const UNCHANGED = -1;
/** Not every user, and not every file system, can set owners and modes. */
const UNSUPPORTED = ['EPERM', 'EACCES', 'EINVAL', 'ENOTSUP', 'ENOSYS'];

/** The file's details, or undefined if there is none yet. Throws if it must not be replaced. */
export function writableFile(path: string): Stats | undefined {
  const stats = ignoring(['ENOENT'], () => statSync(path));
  if (stats === undefined) return undefined;
  requireRegularFile(stats);
  // A rename would ignore the file's permissions, and so would root.
  if ((stats.mode & WRITE_BITS) === 0) throw new MemMapError('is read-only');
  accessSync(path, constants.W_OK);
  return stats;
}

/** Throws unless this user may put a new file into `folder`, in the place of `existing`. */
export function requireWritableFolder(folder: string, existing: Stats | undefined): void {
  try {
    accessSync(folder, constants.W_OK);
  } catch (error) {
    if (!DENIED.includes(codeOf(error) ?? '')) throw error;
    throw new MemMapError(`cannot be saved, because its folder ${folder} is not writable`, { cause: error });
  }
  const { mode, uid } = statSync(folder);
  const user = process.geteuid?.() ?? ROOT;
  if (mode & STICKY_BIT && existing !== undefined && ![ROOT, uid, existing.uid].includes(user)) {
    throw new MemMapError(
      `cannot be saved, because its folder ${folder} lets only a file's owner replace it`,
    );
  }
}

/** Gives an open file the owner, group and mode of `original`, as far as this user may. */
export function copyAccess(fd: number, original: Stats): void {
  copyOwners(fd, original);
  ignoring(UNSUPPORTED, () => fchmodSync(fd, original.mode & PERMISSION_BITS));
}

/** Opens a folder to those who may write beside it, whatever our umask, so that they can clear up after us. */
export function shareLikeParent(folder: string): void {
  const parent = statSync(dirname(folder));
  const fd = openSync(folder, constants.O_RDONLY | constants.O_DIRECTORY | constants.O_NOFOLLOW);
  try {
    copyOwners(fd, parent);
    let mode = (parent.mode & PERMISSION_BITS) | OWNER_BITS;
    // A different group must not gain the rights of the parent's.
    if (fstatSync(fd).gid !== parent.gid) mode = (mode & ~GROUP_BITS) | ((mode & OTHER_BITS) << 3);
    const readForWriters = (mode & WRITE_BITS) << 1;
    ignoring(UNSUPPORTED, () => fchmodSync(fd, mode | readForWriters));
  } finally {
    closeSync(fd);
  }
}

/** In two steps, because any member may set the group, but only root the owner. */
function copyOwners(fd: number, { uid, gid }: Stats): void {
  ignoring(UNSUPPORTED, () => fchownSync(fd, UNCHANGED, gid));
  ignoring(UNSUPPORTED, () => fchownSync(fd, uid, UNCHANGED));
}
