/** Runs a program under test, in a temporary folder of its own. */
import { type ChildProcess, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { TELLING_BYTES } from '../check/file-size.js';
import { MAP_SIZE } from '../format/layout.js';
import type { FoundFile, Outcome, Request, Subject } from '../grade/subject.js';
import { aboutFile, asFileError, FileError, ignoring } from './file-error.js';
import { onInterrupt } from './interrupts.js';
import { executableOf } from './program-file.js';
import { readHead } from './read-file.js';

const STDERR_CHARACTERS = 400;
const OUTPUT_CHARACTERS = 1 << 20;
const MOST_OTHER_FILES = 16;
/** How long to wait for the last of the output, which a process that the program left behind may hold open. */
const DRAIN_MS = 50;

/** Lends `use` a program to call. Neither its processes nor its folder outlive the call, even on Ctrl-C. */
export async function withSubject<T>(program: string, use: (subject: Subject) => Promise<T>): Promise<T> {
  const executable = executableOf(program);
  const folder = aboutFile(tmpdir(), () => mkdtempSync(join(tmpdir(), 'memmapmgr-')));
  // A plain copy, as Node would otherwise ask the system for every variable at every call.
  const env = { ...process.env };
  const seen = new Map<string, FoundFile>();
  let child: ChildProcess | undefined;

  const cleanUp = (): void => {
    if (child !== undefined) killGroup(child);
    ignoring(['EACCES', 'ENOTEMPTY'], () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  };
  const stopListening = onInterrupt(cleanUp);

  try {
    return await use(async (request) => {
      try {
        prepare(folder, request.files, seen);
        const stdout = request.wantsOutput ? 'pipe' : 'ignore';
        child = spawn(executable, request.args, {
          cwd: folder,
          env,
          detached: true,
          stdio: ['ignore', stdout, 'pipe'],
        });
        return {
          ...(await endingOf(child, request.timeLimitMs)),
          files: collect(folder, request.files, seen),
        };
      } catch (error) {
        throw asFileError(program, error);
      } finally {
        child = undefined;
      }
    });
  } finally {
    cleanUp();
    stopListening();
  }
}

/** The last call may have left anything under these names, or removed the folder. */
function prepare(folder: string, files: Request['files'], seen: Map<string, FoundFile>): void {
  mkdirSync(folder, { recursive: true });
  for (const [name, bytes] of files) {
    if (bytes !== null && holds(seen.get(name), bytes)) continue;
    rmSync(join(folder, name), { recursive: true, force: true });
    if (bytes !== null) writeFileSync(join(folder, name), bytes);
  }
}

/** The files asked for, and any other of a map's size that is not as it was last `seen`. */
function collect(folder: string, asked: Request['files'], seen: Map<string, FoundFile>): Outcome['files'] {
  const others = (ignoring(['ENOENT'], () => readdirSync(folder)) ?? []).filter((name) => !asked.has(name));
  const before = new Map(seen);
  seen.clear();
  for (const name of [...asked.keys(), ...others.slice(0, MOST_OTHER_FILES)]) {
    const path = join(folder, name);
    const size = ignoring(['ENOENT', 'ELOOP', 'EACCES', 'ENOTDIR'], () => statSync(path).size);
    const isWanted = size !== undefined && (asked.has(name) || size === MAP_SIZE);
    const file = isWanted ? readIfRegular(path, size) : undefined;
    if (file !== undefined) seen.set(name, file);
  }
  return new Map([...seen].filter(([name, { bytes }]) => asked.has(name) || !holds(before.get(name), bytes)));
}

const holds = (file: FoundFile | undefined, bytes: Uint8Array): boolean =>
  file?.size === bytes.length && Buffer.compare(file.bytes, bytes) === 0;

function readIfRegular(path: string, size: number): FoundFile | undefined {
  try {
    return readHead(path, Math.min(size, TELLING_BYTES));
  } catch (error) {
    if (error instanceof FileError) return undefined;
    throw error;
  }
}

function endingOf(child: ChildProcess, timeLimitMs: number): Promise<Omit<Outcome, 'files'>> {
  return new Promise((resolve, reject) => {
    let timedOut = false;
    const text = { stdout: '', stderr: '' };
    let timer = setTimeout(() => {
      timedOut = true;
      killGroup(child);
    }, timeLimitMs);
    for (const stream of ['stdout', 'stderr'] as const) {
      child[stream]?.on('data', (data: Buffer) => {
        if (text[stream].length < OUTPUT_CHARACTERS) text[stream] += data;
      });
    }
    child.on('error', reject);
    child.on('exit', () => {
      clearTimeout(timer);
      killGroup(child);
      timer = setTimeout(() => {
        child.stdout?.destroy();
        child.stderr?.destroy();
      }, DRAIN_MS);
    });
    child.on('close', (exitCode, signal) => {
      clearTimeout(timer);
      const stderr = text.stderr.slice(0, STDERR_CHARACTERS);
      resolve({ ending: { timedOut, signal, exitCode, stderr }, output: text.stdout + text.stderr });
    });
  });
}

/** Kills a child and all that it started: it leads a process group of its own. */
function killGroup(child: ChildProcess): void {
  const { pid } = child;
  if (pid !== undefined) ignoring(['ESRCH', 'EPERM', 'EINVAL'], () => process.kill(-pid, 'SIGKILL'));
  child.kill('SIGKILL');
}
