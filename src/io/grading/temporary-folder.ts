/** The folder in which one submission is built and called. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MemMapError } from '../../errors.js';
import { isExecutable } from './program-file.js';
import { LEAST_ROOM_BYTES } from './shortages.js';
import { killStrays } from './strays.js';
import { inWords } from './submission-error.js';

export interface TemporaryFolder {
  readonly path: string;
  /** False on a disk mounted with `noexec`. */
  readonly allowsPrograms: boolean;
}

/** Lends `use` a new, empty folder, and removes it afterwards. */
export async function withTemporaryFolder<T>(use: (folder: TemporaryFolder) => Promise<T>): Promise<T> {
  const path = namingTmpdir(() => mkdtempSync(join(realpathSync(tmpdir()), 'memmapmgr-')));
  try {
    // Only a real write finds a quota that is used up.
    const probe = join(path, 'probe');
    namingTmpdir(() => writeFileSync(probe, new Uint8Array(LEAST_ROOM_BYTES), { mode: 0o700 }));
    const allowsPrograms = isExecutable(probe);
    rmSync(probe);
    return await use({ path, allowsPrograms });
  } finally {
    clearAway(path);
  }
}

/** Removes a temporary folder, and the processes that are still at work in it. */
export function clearAway(folder: string): void {
  try {
    killStrays(folder);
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

function namingTmpdir<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new MemMapError(`cannot write in ${tmpdir()}: ${inWords(error)}; set TMPDIR to another folder`);
  }
}
