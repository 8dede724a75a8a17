import { closeSync, lstatSync, mkdirSync, openSync, renameSync, rmdirSync, unlinkSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { MemMapError } from '../errors.js';
import { shareLikeParent } from './access.js';
import { FIRST_LEASE_MS, LONGEST_LEASE_MS, newDraftName, OtherWriters } from './drafts.js';
import { codeOf, DENIED, GONE, ignoring, succeeds } from './file-error.js';
import { now, sleep } from './wait.js';

const LONGEST_PAUSE_MS = 20;
/** Longer than any lease, or a dead writer's lock would outlast every waiter. */
const LONGEST_WAIT_MS = LONGEST_LEASE_MS + 6000;
/** Keeps the folder's name within 255 bytes. Files that share a folder merely take turns. */
const LONGEST_NAME = 60;

/** The names of this thread's drafts. They block no lock of ours: nested calls are always for different files. */
const ourDrafts = new Set<string>();

/**
 * The right to replace a file, and the draft that will replace it. They are one thing: a writer
 * holds the lock while no other writer has a draft in the folder `.NAME.lock`.
 *
 * So a lock is taken from a dead or stalled writer by deleting its draft. If that writer wakes up,
 * its rename fails. No timing can make two writers both commit changes to the same old content.
 */
export class Lock {
  /** The open draft. */
  readonly fd: number;
  readonly #target: string;
  readonly #draft: string;
  #isCommitted = false;

  private constructor(target: string, draft: string) {
    this.#target = target;
    this.#draft = draft;
    this.fd = openSync(draft, 'wx');
    ourDrafts.add(basename(draft));
  }

  /** Waits for the lock on `target`. Others may take it away once they have waited `leaseMs` for it. */
  static acquire(target: string, leaseMs: number): Lock {
    const folder = join(dirname(target), `.${basename(target).slice(0, LONGEST_NAME)}.lock`);
    const others = new OtherWriters(folder, ourDrafts);
    const deadline = now() + LONGEST_WAIT_MS;
    let deniedSince: number | undefined;
    while (now() < deadline) {
      const isNew = makeFolder(folder);
      try {
        // The folder can vanish at any moment, when another writer finishes.
        const lock = ignoring(GONE, () => {
          if (isNew) shareLikeParent(folder);
          return Lock.#tryOnce(target, join(folder, newDraftName(leaseMs)), others);
        });
        if (lock !== undefined) return lock;
        deniedSince = undefined;
      } catch (error) {
        if (!DENIED.includes(codeOf(error) ?? '')) throw error;
        // Another user has made the folder, and has not shared it yet, or died before it could.
        deniedSince ??= now();
        if (now() - deniedSince > FIRST_LEASE_MS) {
          throw new MemMapError(
            `cannot be locked, because another user left ${folder}; ask its owner to delete it`,
          );
        }
        ignoringErrors(() => rmdirSync(folder));
      }
      // A random pause keeps two writers that backed off together from meeting again.
      sleep(Math.random() * LONGEST_PAUSE_MS);
    }
    throw new MemMapError(
      `could not lock it within ${LONGEST_WAIT_MS / 1000} seconds; other writers kept it busy`,
    );
  }

  /** Creates the draft if no other writer has one, and backs off if one has made its own meanwhile. */
  static #tryOnce(target: string, draft: string, others: OtherWriters): Lock | undefined {
    if (others.clearAbandoned() > 0) return undefined;
    const lock = new Lock(target, draft);
    let isAlone = false;
    try {
      // Each writer creates its draft before it looks again, so of any two, at least one sees the other.
      isAlone = others.clearAbandoned() === 0;
    } finally {
      if (!isAlone) lock.release();
    }
    return isAlone ? lock : undefined;
  }

  /** Puts the draft in the target's place. Fails with one of `GONE` if the lock has been lost. */
  commit(): void {
    renameSync(this.#draft, this.#target);
    this.#isCommitted = true;
  }

  release(): void {
    ourDrafts.delete(basename(this.#draft));
    ignoringErrors(() => closeSync(this.fd));
    if (!this.#isCommitted) ignoringErrors(() => unlinkSync(this.#draft));
    ignoringErrors(() => rmdirSync(dirname(this.#draft)));
  }
}

/** False if it was there already. */
function makeFolder(folder: string): boolean {
  if (succeeds(['EEXIST'], () => mkdirSync(folder))) return true;
  if (ignoring(GONE, () => lstatSync(folder))?.isDirectory() === false) {
    throw new MemMapError(`cannot be locked, because the file ${folder} is in the way`);
  }
  return false;
}

/** What cannot be tidied now is cleared by the next writer, and must not make a finished save look failed. */
function ignoringErrors(step: () => void): void {
  try {
    step();
  } catch {}
}
