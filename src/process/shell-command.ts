/** Runs a user's shell command in the user's own folder, within limits, and leaves no process of it behind. */
import { constants } from 'node:os';
import { type Exit, runChild, withFileLimit } from './child.js';
import { killMarkedProcesses, markFor } from './escaped-processes.js';
import { OutputPipe } from './output-pipe.js';

const KEPT_ERROR_BYTES = 2 ** 16;
/** It is large, because the command may compile the program first. */
const MAX_FILE_BYTES = 2 ** 28;
/** A shell exits with this plus a signal's number, when the signal has killed its child. */
const KILLED_IN_SHELL = 128;

export interface ShellSettings {
  /** A temporary folder, which is the command's TMPDIR. */
  readonly folder: string;
  readonly timeLimitMs: number;
  /** The command is stopped soon after it has printed more than this on stdout. */
  readonly maxOutputBytes: number;
  readonly abort: AbortSignal;
}

export interface ShellResult extends Exit {
  readonly isFlooded: boolean;
  /** Of a flood, only the start. */
  readonly stdout: string;
  readonly stderr: string;
}

/** `args` are added to the end of the command, each as one word. */
export async function runShellCommand(
  command: string,
  args: readonly string[],
  { folder, timeLimitMs, maxOutputBytes, abort }: ShellSettings,
): Promise<ShellResult> {
  // A pipe keeps only half of its bytes from the start.
  const stdout = new OutputPipe(folder, 2 * maxOutputBytes);
  const stderr = new OutputPipe(folder, KEPT_ERROR_BYTES);
  try {
    const exit = await runChild(
      withFileLimit(MAX_FILE_BYTES, ['/bin/sh', '-c', `${command} "$@"`, 'sh', ...args]),
      {
        cwd: '.',
        env: { ...process.env, TMPDIR: folder, ...markFor(folder) },
        stdout: stdout.fd,
        stderr: stderr.fd,
        timeLimitMs,
        shouldStop: () => stdout.isFlooded,
        abort,
      },
    );
    const printed = stdout.take();
    return {
      ...exit,
      signal: exit.signal ?? signalOf(exit.exitCode),
      isFlooded: Buffer.byteLength(printed) > maxOutputBytes,
      stdout: printed.slice(0, maxOutputBytes),
      stderr: stderr.take(),
    };
  } finally {
    killMarkedProcesses(folder);
    stdout.close();
    stderr.close();
  }
}

const signalOf = (exitCode: number | null): string | null =>
  Object.entries(constants.signals).find(([, number]) => KILLED_IN_SHELL + number === exitCode)?.[0] ?? null;
