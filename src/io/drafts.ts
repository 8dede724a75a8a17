/**
 * A *draft* is the temporary file that a save writes, and then renames over the old file. This is
 * about the drafts in a lock folder: what their names say, and when one counts as abandoned.
 */
import { readdirSync, readFileSync, readlinkSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, GONE, ignoring } from './file-error.js';
import { now } from './wait.js';

/** A lease is how long others wait for a writer that may be alive. */
export const FIRST_LEASE_MS = 3000;
export const LONGEST_LEASE_MS = 24_000;

/** `PID-LEASE-HOST_RANDOM.draft`. The first release writes no host, and respects only names of this shape. */
const DRAFT_NAME = /^(\d+)-(\d+)-(?:(\w+)_)?\w+\.draft$/;

const randomWord = (): string => Math.random().toString(36).slice(2);

export const newDraftName = (leaseMs: number): string =>
  `${process.pid}-${leaseMs}-${hostId()}_${randomWord()}.draft`;

/**
 * One waiting writer's view of the others. It times their leases itself, from when it first saw
 * each draft, because a file's time comes from a server whose clock may be anything.
 */
export class OtherWriters {
  readonly #folder: string;
  readonly #ourDrafts: ReadonlySet<string>;
  readonly #firstSeen = new Map<string, number>();

  constructor(folder: string, ourDrafts: ReadonlySet<string>) {
    this.#folder = folder;
    this.#ourDrafts = ourDrafts;
  }

  /** Deletes the abandoned drafts, and gives the number of other writers' drafts that are left. */
  clearAbandoned(): number {
    const drafts = readdirSync(this.#folder).filter(
      (name) => DRAFT_NAME.test(name) && !this.#ourDrafts.has(name),
    );
    const abandoned = drafts.filter((name) => this.#isAbandoned(name));
    for (const name of abandoned) ignoring(GONE, () => unlinkSync(join(this.#folder, name)));
    return drafts.length - abandoned.length;
  }

  #isAbandoned(name: string): boolean {
    const [, pid, leaseMs, host] = DRAFT_NAME.exec(name) as RegExpExecArray;
    if (host === hostId() && !isRunning(Number(pid))) return true;
    const since = this.#firstSeen.get(name) ?? now();
    this.#firstSeen.set(name, since);
    return now() - since >= Math.min(Number(leaseMs), LONGEST_LEASE_MS);
  }
}

let ourHostId: string | undefined;

/** A word that two processes share only if a process id means the same to both. */
function hostId(): string {
  ourHostId ??= findHostId().replace(/[^A-Za-z\d]/g, '');
  return ourHostId;
}

function findHostId(): string {
  if (process.platform !== 'linux') return process.getBuiltinModule('node:os').hostname().slice(0, 64);
  try {
    // Containers can share a host name, and hosts a namespace's number.
    return readFileSync('/proc/sys/kernel/random/boot_id', 'utf8') + readlinkSync('/proc/self/ns/pid');
  } catch {
    return randomWord();
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}
