/** Runs a program under test, in a temporary folder of its own. */
import { type ChildProcess, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { TELLING_BYTES } from '../../check/file-size.js';
import type { FoundFile, Invocation, Outcome, Subject } from '../../grade/subject.js';
import { asFileError, FileError, ignoring, withPathInErrors } from '../file-error.js';
import { readHead } from '../read-file.js';
import { onInterrupt } from './interrupts.js';
import { executableOf } from './program-file.js';

const OUTPUT_CHARACTERS = 1 << 20;
const MOST_FILES = 16;
/** How long to wait for the last of the output, which a process that the program left behind may hold open. */
const DRAIN_MS = 50;

/** Lends `use` a program to call. Neither its processes nor its folder outlive the call, even on Ctrl-C. */
export async function withSubject<T>(program: string, use: (subject: Subject) => Promise<T>): Promise<T> {
  const executable = executableOf(program);
  const folder = withPathInErrors(tmpdir(), () => mkdtempSync(join(tmpdir(), 'memmapmgr-')));
  // A plain copy, as Node would otherwise ask the system for every variable at every call.
  const env = { ...process.env };
  let child: ChildProcess | undefined;

  const cleanUp = (): void => {
    if (child !== undefined) killGroup(child);
    ignoring(['EACCES', 'ENOTEMPTY'], () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  };
  const stopListening = onInterrupt(cleanUp);

  try {
    return await use(async (request) => {
      try {
        prepare(folder, request);
        child = spawn(executable, request.args, {
          cwd: folder,
          env,
          detached: true,
          stdio: ['ignore', 'pipe', 'pipe'],
        });
        return {
          ...(await endingOf(child, request.timeLimitMs)),
          files: collect(folder),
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

function prepare(folder: string, { files, keepsFolder }: Invocation): void {
  if (!keepsFolder) rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const [name, bytes] of files) writeFileSync(join(folder, name), bytes);
}

function collect(folder: string): Outcome['files'] {
  const files = new Map<string, FoundFile>();
  for (const name of (ignoring(['ENOENT'], () => readdirSync(folder)) ?? []).slice(0, MOST_FILES)) {
    const file = readIfRegular(join(folder, name));
    if (file !== undefined) files.set(name, file);
  }
  return files;
}

function readIfRegular(path: string): FoundFile | undefined {
  try {
    return readHead(path, TELLING_BYTES);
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
      resolve({ ending: { timedOut, signal, exitCode, oversizedFile: null, ...text } });
    });
  });
}

/** Kills a child and all that it started: it leads a process group of its own. */
function killGroup(child: ChildProcess): void {
  const { pid } = child;
  if (pid !== undefined) ignoring(['ESRCH', 'EPERM', 'EINVAL'], () => process.kill(-pid, 'SIGKILL'));
  child.kill('SIGKILL');
}
