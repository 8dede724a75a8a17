import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  type Stats,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { MemMapError } from '../errors.js';
import { aboutFile, FileError, ignoring } from './file-error.js';
import { Lock } from './lock.js';
import { requireRegularFile } from './read-file.js';

const FIRST_LEASE_MS = 3000;
const PATIENCE_MS = 30_000;
const PERMISSION_BITS = 0o7777;
const WRITE_BITS = 0o222;

type Content = (existing: Stats | undefined) => Uint8Array | string;

/** The files whose lock this thread holds. Waiting for one of them would be waiting for itself. */
const beingReplaced = new Set<string>();

/**
 * Creates or replaces a file, atomically and durably, through any symbolic link, keeping its mode.
 *
 * `content` runs while other writers are locked out, so it may read the file and build on it.
 * If it throws, the file stays as it was. It runs again if it stalls and loses the lock.
 */
export function replaceFile(path: string, content: Content): void {
  replaceableFile(path);
  const target = aboutFile(path, () => finalTarget(path));
  if (beingReplaced.has(target)) throw new FileError(path, 'is being updated by this very call');
  beingReplaced.add(target);
  try {
    // A writer that proves slow asks for longer, or two such would take the lock from each other for ever.
    for (let leaseMs = FIRST_LEASE_MS; !writeUnderLock(path, target, leaseMs, content); leaseMs *= 2) {
      if (leaseMs > PATIENCE_MS) throw new FileError(path, 'the update is too slow to keep its lock');
    }
  } finally {
    beingReplaced.delete(target);
  }
  aboutFile(path, () => syncFolder(dirname(target)));
}

/** False if the lock was lost, and so nothing was saved. */
function writeUnderLock(path: string, target: string, leaseMs: number, content: Content): boolean {
  const lock = aboutFile(path, () => waitForLock(target, leaseMs));
  try {
    const existing = aboutFile(path, () => writableFile(target));
    const data = content(existing);
    return aboutFile(path, () => {
      writeDraft(lock.fd, data, existing);
      return lock.commit();
    });
  } finally {
    aboutFile(path, () => lock.release());
  }
}

function waitForLock(target: string, leaseMs: number): Lock {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; ) {
    const lock = Lock.attempt(target, leaseMs);
    if (lock !== null) return lock;
  }
  throw new MemMapError(`could not lock it within ${PATIENCE_MS / 1000} seconds; other writers kept it busy`);
}

/** The details of the file that `replaceFile` would replace; undefined if there is none. Throws if it would refuse. */
export function replaceableFile(path: string): Stats | undefined {
  return aboutFile(path, () => {
    const existing = writableFile(path);
    accessSync(dirname(finalTarget(path)), constants.W_OK);
    return existing;
  });
}

/** Whether writing to `target` would replace what `path` leads to. Neither has to exist yet. */
export function isSameFile(target: string, path: string): boolean {
  const follow = (name: string): string => aboutFile(name, () => finalTarget(name));
  return follow(target) === follow(path);
}

const realPath = (path: string): string => realpathSync.native(path);

/** The path that a write should go to, with every symbolic link followed, even a dangling one. */
function finalTarget(path: string): string {
  if (ignoring(['ENOENT'], () => statSync(path)) !== undefined) return realPath(path);
  if (path === '' || path.endsWith(sep)) throw new MemMapError('not a file name');
  const folder = realPath(dirname(path));
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return join(folder, basename(path));
  const link = readlinkSync(path);
  return finalTarget(isAbsolute(link) ? link : folder + sep + link);
}

/** The file's details, or undefined if there is none yet. Throws if it must not be replaced. */
function writableFile(path: string): Stats | undefined {
  const stats = ignoring(['ENOENT'], () => statSync(path));
  if (stats === undefined) return undefined;
  requireRegularFile(stats);
  // A rename would ignore the file's permissions, and so would root.
  if ((stats.mode & WRITE_BITS) === 0) throw new MemMapError('is read-only');
  accessSync(path, constants.W_OK);
  return stats;
}

function writeDraft(fd: number, data: Uint8Array | string, existing: Stats | undefined): void {
  if (existing !== undefined) {
    // Not every user, and not every file system, can set these.
    const unsupported = ['EPERM', 'EINVAL', 'ENOTSUP', 'ENOSYS'];
    ignoring(unsupported, () => fchownSync(fd, existing.uid, existing.gid));
    ignoring(unsupported, () => fchmodSync(fd, existing.mode & PERMISSION_BITS));
  }
  writeFileSync(fd, data);
  fsyncSync(fd);
}

/** Makes a rename survive a power cut, on the systems that let a folder be synced. */
function syncFolder(folder: string): void {
  ignoring(['EACCES', 'EISDIR', 'EINVAL', 'ENOTSUP', 'EPERM'], () => {
    const fd = openSync(folder, 'r');
    try {
      fsyncSync(fd);
    } finally {
      closeSync(fd);
    }
  });
}
