/** Notices when a program or a build may have failed for want of disk space, processes or memory. */
import { statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import { MemMapError } from '../../errors.js';

/** With less room than this, a right program might fail to save its map. */
export const LEAST_ROOM_BYTES = 256 * 2 ** 10;
const LEAST_FREE_INODES = 8;
/** No honest call or build needs this much, so one that uses it all up has itself to blame. */
const AMPLE_ROOM_BYTES = 32 * 2 ** 20;
const LONGEST_COMPLAINT = 200;

/** What a shell, make or a compiler prints when it cannot start a process. */
const NO_PROCESS =
  /^(.*: Cannot fork|.*fork: Resource temporarily unavailable|make\S*: .*: (Resource temporarily unavailable|Cannot allocate memory|Too many open files))$/m;
/** What others print in a shortage, whether or not they caused it. */
const SHORTAGE =
  /^(.*: (No space left on device|Disk quota exceeded|Too many open files|Killed signal terminated program \S+)|virtual memory exhausted.*)$/m;
const NO_SPACE = /^.*: No space left on device$/m;
const NO_QUOTA = /^.*: Disk quota exceeded$/m;

export class ShortageWatch {
  readonly #tmpdir: string;
  readonly #isAlone: boolean;
  /** Whether a full disk can only be this submission's doing. */
  readonly #ownsDisk: boolean;

  /** `folder` is a submission's temporary one. `isAlone` says that it is being tried again, with no other beside it. */
  constructor(folder: string, isAlone: boolean) {
    this.#tmpdir = dirname(folder);
    this.#isAlone = isAlone;
    const { bavail, bsize } = statfsSync(this.#tmpdir);
    this.#ownsDisk = isAlone && bavail * bsize >= AMPLE_ROOM_BYTES;
  }

  isDiskFull(): boolean {
    const { blocks, bavail, bsize, files, ffree } = statfsSync(this.#tmpdir);
    // A file system that does not count its blocks or inodes gives 0 for the total.
    return (blocks > 0 && bavail * bsize < LEAST_ROOM_BYTES) || (files > 0 && ffree < LEAST_FREE_INODES);
  }

  /** Whether the disk is full, and the submission may not be to blame. Nothing that it does then can count. */
  hasDiskTrouble(): boolean {
    return !this.#ownsDisk && this.isDiskFull();
  }

  /** Throws if what a process has just done may not be its own fault. Call it before its files are removed. */
  verify(errorOutput: string): void {
    if (this.hasDiskTrouble()) {
      throw new MemMapError(
        `the disk of ${this.#tmpdir} is full; make room, or set TMPDIR to another folder`,
      );
    }
    throwOnComplaint(NO_PROCESS, errorOutput);
    if (!this.#isAlone) throwOnComplaint(SHORTAGE, errorOutput);
  }

  /** A compiler removes its files when it fails, so only its words show that the disk was full. */
  verifyFailedBuild(output: string): void {
    this.verify(output);
    throwOnComplaint(NO_QUOTA, output);
    if (!this.#ownsDisk) throwOnComplaint(NO_SPACE, output);
  }
}

function throwOnComplaint(complaint: RegExp, output: string): void {
  const line = complaint.exec(output)?.[0];
  if (line !== undefined)
    throw new MemMapError(`this machine has run short: ${line.slice(-LONGEST_COMPLAINT)}`);
}
