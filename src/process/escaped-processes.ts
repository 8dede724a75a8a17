/**
 * Processes that killing a group misses: those that left it, as `timeout` and `setsid` do, and those
 * whose grader was killed. They are known by their working folder, which only Linux's /proc tells.
 */
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { DENIED, ignoring } from '../io/file-error.js';

const GONE_OR_NOT_OURS = ['ENOENT', 'ESRCH', 'ENAMETOOLONG', ...DENIED];

/** Kills the processes at work in a temporary folder. */
export function killEscapedProcesses(folder: string): void {
  if (process.platform !== 'linux') return;
  const pids = ignoring(GONE_OR_NOT_OURS, () => readdirSync('/proc').filter((name) => /^\d+$/.test(name)));
  for (const pid of pids ?? []) {
    ignoring(GONE_OR_NOT_OURS, () => {
      const isInside = readlinkSync(`/proc/${pid}/cwd`).startsWith(`${folder}/`);
      if (isInside && !hasTerminal(pid)) process.kill(Number(pid), 'SIGKILL');
    });
  }
}

/** None of ours has one. This spares the shell of someone who is looking round the folder. */
function hasTerminal(pid: string): boolean {
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  const [_state, _parent, _group, _session, terminal] = stat.slice(stat.lastIndexOf(') ') + 2).split(' ');
  return terminal !== '0';
}
