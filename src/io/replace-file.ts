import {
  closeSync,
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
import { copyAccess, requireWritableFolder, writableFile } from './access.js';
import { FIRST_LEASE_MS, LONGEST_LEASE_MS } from './drafts.js';
import { DENIED, FileError, GONE, ignoring, reasonFor, succeeds, withPathInErrors } from './file-error.js';
import { Lock } from './lock.js';
import { warn } from './warnings.js';

type Content = (existing: Stats | undefined) => Uint8Array | string;

/** How a save ended. If it lost its lock, nothing was saved. */
type Outcome = 'synced' | 'not synced' | 'lost lock';

/** How a file system says that it has no fsync, as some network and FUSE ones do. */
const CANNOT_SYNC = ['EINVAL', 'ENOTSUP', 'EOPNOTSUPP', 'ENOSYS'];

/** The files whose lock this thread holds. A nested save of one would be overwritten by the outer. */
const beingReplaced = new Set<string>();

/**
 * Creates or replaces a file, atomically and durably, through any symbolic link, keeping its mode and group.
 *
 * `content` runs while other writers are locked out, so it may read the file and build on it.
 * If it throws, the file stays as it was. It runs again if it stalls and loses the lock.
 */
export function replaceFile(path: string, content: Content): void {
  replaceableFile(path);
  const target = withPathInErrors(path, () => resolveLinks(path));
  if (withPathInErrors(path, () => [...beingReplaced].some((outer) => isSameInode(outer, target)))) {
    throw new FileError(path, 'is being updated by this very call');
  }
  beingReplaced.add(target);
  let outcome: Outcome = 'lost lock';
  try {
    // A writer that proves slow asks for longer, or two such would take the lock from each other for ever.
    for (let leaseMs = FIRST_LEASE_MS; outcome === 'lost lock'; leaseMs *= 2) {
      if (leaseMs > LONGEST_LEASE_MS) throw new FileError(path, 'the update is too slow to keep its lock');
      outcome = writeUnderLock(path, target, leaseMs, content);
    }
  } finally {
    beingReplaced.delete(target);
  }
  if (outcome === 'not synced') {
    warn(`${path}: saved, but a power cut could damage it, as its file system cannot sync files`);
  }
  try {
    syncFolder(dirname(target));
  } catch (error) {
    warn(
      `${path}: saved, but a power cut could undo that, as its folder was not synced: ${reasonFor(error)}`,
    );
  }
}

function writeUnderLock(path: string, target: string, leaseMs: number, content: Content): Outcome {
  const lock = withPathInErrors(path, () => Lock.acquire(target, leaseMs));
  try {
    const existing = withPathInErrors(path, () => writableFile(target));
    // Done first, so that the file's owner can clear the draft even if root dies holding it.
    if (existing !== undefined)
      withPathInErrors(path, () => ignoring(GONE, () => copyAccess(lock.fd, existing)));
    const data = content(existing);
    return withPathInErrors(path, () => ignoring(GONE, () => commit(lock, data))) ?? 'lost lock';
  } finally {
    lock.release();
  }
}

function commit(lock: Lock, data: Uint8Array | string): Outcome {
  writeFileSync(lock.fd, data);
  const isSynced = succeeds(CANNOT_SYNC, () => fsyncSync(lock.fd));
  lock.commit();
  return isSynced ? 'synced' : 'not synced';
}

/** The details of the file that `replaceFile` would replace; undefined if there is none. Throws if it would refuse. */
export function replaceableFile(path: string): Stats | undefined {
  return withPathInErrors(path, () => {
    const existing = writableFile(path);
    requireWritableFolder(dirname(resolveLinks(path)), existing);
    return existing;
  });
}

/** Whether writing to `target` would replace what `path` leads to. Neither has to exist yet. */
export function isSameFile(target: string, path: string): boolean {
  const follow = (name: string): string => withPathInErrors(name, () => resolveLinks(name));
  return follow(target) === follow(path);
}

const realPath = (path: string): string => realpathSync.native(path);

/** The path that a write should go to, with every symbolic link followed, even a dangling one. */
function resolveLinks(path: string): string {
  if (ignoring(['ENOENT'], () => statSync(path)) !== undefined) return realPath(path);
  if (path === '' || path.endsWith(sep)) throw new MemMapError('not a file name');
  const folder = realPath(dirname(path));
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return join(folder, basename(path));
  const link = readlinkSync(path);
  return resolveLinks(isAbsolute(link) ? link : folder + sep + link);
}

/** Paths alone do not tell, where letter case is ignored or a folder is mounted twice. */
function isSameInode(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return a === b || (!!first?.ino && first.ino === second?.ino && first.dev === second.dev);
}

/** Makes a rename survive a power cut, on the systems that let a folder be synced. */
function syncFolder(folder: string): void {
  ignoring([...CANNOT_SYNC, ...DENIED, 'EISDIR'], () => {
    const fd = openSync(folder, 'r');
    try {
      fsyncSync(fd);
    } finally {
      closeSync(fd);
    }
  });
}
