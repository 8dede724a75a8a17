import type { ChildProcess } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { MemMapError } from '../errors.js';
import { type Ending, MAP_NAME, type Subject } from '../grade/trial.js';
import { aboutFile, asFileError, FileError, ignoring } from './file-error.js';
import { readMapBytes, requireRegularFile } from './read-file.js';

const STDERR_CHARACTERS = 400;
/** How long to wait for the last of stderr, which a process that the program left behind may hold open. */
const DRAIN_MS = 50;
const INTERRUPTS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** How to start a program from this folder: a file here wins over one on the PATH. */
export function commandFor(program: string): string {
  const isHere = !program.includes(sep) && existsSync(program) && statSync(program).isFile();
  return isHere ? `.${sep}${program}` : program;
}

/** Lends `use` a program that runs in a temporary folder. Neither it nor the folder outlives the call, even on Ctrl-C. */
export async function withSubject<T>(command: string, use: (subject: Subject) => Promise<T>): Promise<T> {
  // Loaded here, so that the other modes do not pay for them at start-up.
  const { spawn } = process.getBuiltinModule('node:child_process');
  const { tmpdir } = process.getBuiltinModule('node:os');
  const isPath = command === '' || command.includes(sep);
  if (isPath) aboutFile(command, () => requireRegularFile(statSync(command)));
  const executable = isPath ? resolve(command) : command;
  const folder = aboutFile(tmpdir(), () => mkdtempSync(join(tmpdir(), 'memmapmgr-')));
  const map = join(folder, MAP_NAME);
  let child: ChildProcess | undefined;

  const cleanUp = (): void => {
    for (const signal of INTERRUPTS) process.off(signal, onInterrupt);
    if (child !== undefined) killGroup(child);
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };
  const onInterrupt = (signal: NodeJS.Signals): void => {
    cleanUp();
    process.kill(process.pid, signal);
  };
  for (const signal of INTERRUPTS) process.on(signal, onInterrupt);

  try {
    return await use({
      async run(args, timeLimitMs) {
        try {
          child = spawn(executable, args, {
            cwd: folder,
            detached: true,
            stdio: ['ignore', 'ignore', 'pipe'],
          });
          return await endingOf(child, timeLimitMs);
        } catch (error) {
          throw asFileError(command, error);
        } finally {
          child = undefined;
        }
      },
      readMap() {
        try {
          return readMapBytes(map);
        } catch (error) {
          throw error instanceof FileError ? new MemMapError(error.message.replace(map, MAP_NAME)) : error;
        }
      },
      writeMap: (bytes) => aboutFile(map, () => writeFileSync(map, bytes)),
      deleteMap: () => rmSync(map, { recursive: true, force: true }),
    });
  } finally {
    cleanUp();
  }
}

function endingOf(child: ChildProcess, timeLimitMs: number): Promise<Ending> {
  return new Promise((resolve, reject) => {
    let timedOut = false;
    let stderr = '';
    let timer = setTimeout(() => {
      timedOut = true;
      killGroup(child);
    }, timeLimitMs);
    child.stderr?.on('data', (data: Buffer) => {
      if (stderr.length < STDERR_CHARACTERS) stderr = (stderr + data).slice(0, STDERR_CHARACTERS);
    });
    child.on('error', reject);
    child.on('exit', () => {
      clearTimeout(timer);
      killGroup(child);
      timer = setTimeout(() => child.stderr?.destroy(), DRAIN_MS);
    });
    child.on('close', (exitCode, signal) => {
      clearTimeout(timer);
      resolve({ timedOut, signal, exitCode, stderr });
    });
  });
}

/** Kills a child and all that it started: it leads a process group of its own. */
function killGroup(child: ChildProcess): void {
  const { pid } = child;
  if (pid !== undefined) ignoring(['ESRCH', 'EPERM', 'EINVAL'], () => process.kill(-pid, 'SIGKILL'));
  child.kill('SIGKILL');
}
