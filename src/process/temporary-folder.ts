/** The folder in which a student's program is built and called. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { MemMapError } from '../errors.js';
import { killEscapedProcesses } from './escaped-processes.js';
import { cannotWrite } from './trouble.js';

/** With less room than this, a right program might fail to save its map. */
const LEAST_ROOM_BYTES = 256 * 2 ** 10;
const LEAST_FREE_INODES = 8;

/** Lends `use` a new, empty folder, and removes it afterwards. */
export async function withTemporaryFolder<T>(use: (folder: string) => Promise<T>): Promise<T> {
  let folder: string;
  try {
    folder = mkdtempSync(join(realpathSync(tmpdir()), 'memmapmgr-'));
  } catch (error) {
    throw new MemMapError(cannotWrite(error));
  }
  try {
    return await use(folder);
  } finally {
    clearAway(folder);
  }
}

/** Throws if the disk of a temporary folder is full. There is no telling who has filled it. */
export function requireRoom(folder: string): void {
  const parent = dirname(folder);
  const { blocks, bavail, bsize, files, ffree } = statfsSync(parent);
  // A file system that does not count its blocks or inodes gives 0 for the total.
  if ((blocks > 0 && bavail * bsize < LEAST_ROOM_BYTES) || (files > 0 && ffree < LEAST_FREE_INODES)) {
    throw new MemMapError(`the disk of ${parent} filled up; make room, or set TMPDIR to another folder`);
  }
}

/** Removes a temporary folder, and the processes that are still at work in it. */
export function clearAway(folder: string): void {
  try {
    killEscapedProcesses(folder);
  } finally {
    removeTree(folder);
  }
}

/** Removes a file or a folder, whatever modes a program gave to what is in it, and however deep it goes. */
export function removeTree(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    spawnSync('chmod', ['-R', 'u+rwx', path], { stdio: 'ignore' });
    execFileSync('rm', ['-rf', path], { stdio: 'ignore' });
  }
}
