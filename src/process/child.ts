/** Runs a program or a build, within limits. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { ignoring } from '../io/file-error.js';

const WATCH_EVERY_MS = 100;
/** The unit of `ulimit -f`. */
const BLOCK_BYTES = 512;

export type CommandLine = readonly [program: string, ...args: string[]];

export interface Exit {
  readonly timedOut: boolean;
  /** The signal that killed the child, if one did. */
  readonly signal: string | null;
  readonly exitCode: number | null;
}

export interface ChildSettings {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  readonly stdout: number;
  readonly stderr: number;
  readonly timeLimitMs: number;
  /** Asked now and then while the child runs. If it throws, the child is stopped too. */
  readonly shouldStop: () => boolean;
  readonly abort: AbortSignal;
}

/** When this returns or throws, the child and its process group have been killed. */
export async function runChild([program, ...args]: CommandLine, settings: ChildSettings): Promise<Exit> {
  const { cwd, env, stdout, stderr, timeLimitMs, shouldStop, abort } = settings;
  abort.throwIfAborted();
  const child = spawn(program, args, { cwd, env, detached: true, stdio: ['ignore', stdout, stderr] });
  const { pid } = child;
  if (pid === undefined) throw (await once(child, 'error'))[0];

  const exited = once(child, 'exit');
  const deadline = performance.now() + timeLimitMs;
  let isLate = false;
  try {
    while (!(await settlesWithin(exited, Math.min(WATCH_EVERY_MS, deadline - performance.now())))) {
      isLate = performance.now() >= deadline;
      if (isLate || abort.aborted || shouldStop()) break;
    }
  } finally {
    // A detached child leads a process group of its own.
    ignoring(['ESRCH', 'EPERM'], () => process.kill(-pid, 'SIGKILL'));
    await exited;
  }
  abort.throwIfAborted();
  const { signalCode: signal, exitCode } = child;
  // A child that ended by itself was not late, even if this process was too busy to notice in time.
  return { timedOut: isLate && signal === 'SIGKILL', signal, exitCode };
}

const settlesWithin = (promise: Promise<unknown>, ms: number): Promise<boolean> =>
  Promise.race([promise.then(() => true), setTimeout(Math.max(1, ms), false, { ref: false })]);

/**
 * The command, made so that neither it nor its children dump core, and their files stop just past `maxFileBytes`.
 * If the user's own limit is lower, `ulimit` fails and that limit stays.
 */
export function withFileLimit(maxFileBytes: number, command: CommandLine): CommandLine {
  const blocks = maxFileBytes / BLOCK_BYTES + 1;
  return ['/bin/sh', '-c', `ulimit -c 0; ulimit -f ${blocks} 2>/dev/null; exec "$@"`, 'sh', ...command];
}
