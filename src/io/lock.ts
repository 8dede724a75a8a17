import {
  closeSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmdirSync,
  statSync,
  unlinkSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { MemMapError } from '../errors.js';
import { codeOf, ignoring } from './file-error.js';
import { sleep } from './wait.js';

const LONGEST_PAUSE_MS = 20;
/** Keeps the folder's name within 255 bytes. Files that share a lock merely take turns. */
const LONGEST_NAME = 60;
/** The writer's process id, and its lease: the age in ms at which the draft counts as abandoned all the same. */
const DRAFT_NAME = /^(\d+)-(\d+)-\w+\.draft$/;

/**
 * The right to replace a file, and the draft that will replace it. They are one thing: a writer
 * holds the lock while its draft is the only one in the folder `.NAME.lock`.
 *
 * So a lock is taken from a dead or stalled writer by deleting its draft. If that writer wakes up,
 * its rename fails. No timing can make two writers both commit changes to the same old content.
 */
export class Lock {
  /** The open draft. */
  readonly fd: number;
  readonly #target: string;
  readonly #draft: string;

  private constructor(target: string, draft: string, fd: number) {
    this.#target = target;
    this.#draft = draft;
    this.fd = fd;
  }

  /** One try for the lock on `target`. If another writer has it, this pauses briefly and gives null. */
  static attempt(target: string, leaseMs: number): Lock | null {
    const folder = join(dirname(target), `.${basename(target).slice(0, LONGEST_NAME)}.lock`);
    ignoring(['EEXIST'], () => mkdirSync(folder));
    if (statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false) {
      throw new MemMapError(`cannot be locked, because the file ${folder} is in the way`);
    }
    // The folder can vanish at any moment, when another writer finishes.
    const lock = ignoring(['ENOENT'], () => Lock.#claim(target, folder, leaseMs)) ?? null;
    if (lock === null) sleep(Math.random() * LONGEST_PAUSE_MS);
    return lock;
  }

  static #claim(target: string, folder: string, leaseMs: number): Lock | null {
    if (liveDrafts(folder).length > 0) return null;
    const name = `${process.pid}-${leaseMs}-${Math.random().toString(36).slice(2)}.draft`;
    const lock = new Lock(target, join(folder, name), openSync(join(folder, name), 'wx'));
    // Each rival creates its draft before it looks, so of any two, at least one sees the other.
    if (ignoring(['ENOENT'], () => liveDrafts(folder))?.join() === name) return lock;
    lock.release();
    return null;
  }

  /** Puts the draft in the target's place. False if the lock has been lost. */
  commit(): boolean {
    const renamed = ignoring(['ENOENT'], () => {
      renameSync(this.#draft, this.#target);
      return true;
    });
    return renamed ?? false;
  }

  release(): void {
    closeSync(this.fd);
    ignoring(['ENOENT'], () => unlinkSync(this.#draft));
    ignoring(['ENOENT', 'ENOTEMPTY', 'EEXIST', 'EPERM'], () => rmdirSync(dirname(this.#draft)));
  }
}

/** The names of the drafts in a lock folder, once the abandoned ones are deleted. */
function liveDrafts(folder: string): string[] {
  return readdirSync(folder).filter((name) => {
    const [, pid, leaseMs] = DRAFT_NAME.exec(name) ?? [];
    const path = join(folder, name);
    const stats = pid === undefined ? undefined : statSync(path, { throwIfNoEntry: false });
    if (stats === undefined) return false;
    if (isRunning(Number(pid)) && Math.abs(Date.now() - stats.mtimeMs) < Number(leaseMs)) return true;
    ignoring(['ENOENT'], () => unlinkSync(path));
    return false;
  });
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}
