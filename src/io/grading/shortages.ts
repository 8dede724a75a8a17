/** Notices when a program or a build may have failed for want of disk space, processes or memory. */
import { statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import { MemMapError } from '../../errors.js';

/** With less room than this, a right program might fail to save its map. */
export const LEAST_ROOM_BYTES = 256 * 2 ** 10;
const LEAST_FREE_INODES = 8;
/** No honest call or build needs this much, so one that uses it all up has itself to blame. */
const AMPLE_ROOM_BYTES = 32 * 2 ** 20;

/** What a shell, make or a compiler prints when it cannot start a process. */
const NO_PROCESS =
  /^(.*: Cannot fork|.*fork: Resource temporarily unavailable|make\S*: .*: (Resource temporarily unavailable|Cannot allocate memory|Too many open files))$/m;
/** What others print in a shortage, whether or not they caused it. */
const SHORTAGE =
  /^(.*: (No space left on device|Disk quota exceeded|Too many open files|Killed signal terminated program \S+)|virtual memory exhausted.*)$/m;

export class ShortageWatch {
  readonly #folder: string;
  readonly #blamesSubmission: boolean;

  /** `folder` is a submission's temporary one. `isAlone` says that no other is being graded. */
  constructor(folder: string, isAlone: boolean) {
    this.#folder = dirname(folder);
    const { bavail, bsize } = statfsSync(this.#folder);
    this.#blamesSubmission = isAlone && bavail * bsize >= AMPLE_ROOM_BYTES;
  }

  isDiskFull(): boolean {
    const { blocks, bavail, bsize, files, ffree } = statfsSync(this.#folder);
    // A file system that does not count its blocks or inodes gives 0 for the total.
    return (blocks > 0 && bavail * bsize < LEAST_ROOM_BYTES) || (files > 0 && ffree < LEAST_FREE_INODES);
  }

  /** Whether a process should be stopped now, since `verify` is going to throw. */
  isHopeless(): boolean {
    return !this.#blamesSubmission && this.isDiskFull();
  }

  /** Throws if what a process has just done may not be its own fault. Call it before its files are removed. */
  verify(errorOutput: string): void {
    if (this.isHopeless()) {
      throw new MemMapError(
        `the disk of ${this.#folder} is full; make room, or set TMPDIR to another folder`,
      );
    }
    const complaint =
      NO_PROCESS.exec(errorOutput) ?? (this.#blamesSubmission ? null : SHORTAGE.exec(errorOutput));
    if (complaint) throw new MemMapError(`this machine has run short: ${complaint[0].slice(-200)}`);
  }
}
