/** The drafts in a lock folder: what their names say, and when one counts as abandoned. */
import { readdirSync, readFileSync, readlinkSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, GONE, ignoring } from './file-error.js';
import { now } from './wait.js';

/** A lease is how long others wait for a writer that may be alive. */
export const FIRST_LEASE_MS = 3000;
export const LONGEST_LEASE_MS = 24_000;

/** `PID-LEASE-PLACE_RANDOM.draft`. The first release writes no place, and respects only names of this shape. */
const DRAFT_NAME = /^(\d+)-(\d+)-(?:(\w+)_)?\w+\.draft$/;

const randomWord = (): string => Math.random().toString(36).slice(2);

export const newDraftName = (leaseMs: number): string =>
  `${process.pid}-${leaseMs}-${here()}_${randomWord()}.draft`;

/**
 * One waiting writer's view of the others. It times their leases itself, from when it first saw
 * each draft, because a file's time comes from a server whose clock may be anything.
 */
export class Rivals {
  readonly #folder: string;
  readonly #ours: ReadonlySet<string>;
  readonly #firstSeen = new Map<string, number>();

  constructor(folder: string, ours: ReadonlySet<string>) {
    this.#folder = folder;
    this.#ours = ours;
  }

  /** Deletes the abandoned drafts, and tells whether any other writer's is left. */
  remain(): boolean {
    const drafts = readdirSync(this.#folder).filter((name) => DRAFT_NAME.test(name) && !this.#ours.has(name));
    const abandoned = drafts.filter((name) => this.#isAbandoned(name));
    for (const name of abandoned) ignoring(GONE, () => unlinkSync(join(this.#folder, name)));
    return drafts.length > abandoned.length;
  }

  #isAbandoned(name: string): boolean {
    const [, pid, leaseMs, place] = DRAFT_NAME.exec(name) as RegExpExecArray;
    if (place === here() && !isRunning(Number(pid))) return true;
    const since = this.#firstSeen.get(name) ?? now();
    this.#firstSeen.set(name, since);
    return now() - since >= Math.min(Number(leaseMs), LONGEST_LEASE_MS);
  }
}

let ourPlace: string | undefined;

/** A word that two processes share only if a process id means the same to both. */
function here(): string {
  ourPlace ??= findPlace().replace(/[^A-Za-z\d]/g, '');
  return ourPlace;
}

function findPlace(): string {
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
