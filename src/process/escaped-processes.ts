/**
 * Processes that killing a group misses: those that left it, as `timeout` and `setsid` do, and those
 * whose grader was killed. Only Linux's /proc tells which they are.
 */
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { DENIED, ignoring } from '../io/file-error.js';

const GONE_OR_NOT_OURS = ['ENOENT', 'ESRCH', 'ENAMETOOLONG', ...DENIED];
const MARK = 'MEMMAPMGR_STARTED_FOR';
/** A process may start another while we look, so we look again, but not for ever. */
const MOST_SWEEPS = 10;

/** Kills the processes at work in a temporary folder. */
export function killEscapedProcesses(folder: string): void {
  killEach((pid) => linksInto(folder, `/proc/${pid}/cwd`) && !hasTerminal(pid));
}

/** The environment that marks a child, and all that it starts, as belonging to a temporary folder. */
export const markFor = (folder: string): NodeJS.ProcessEnv => ({ [MARK]: folder });

/**
 * Kills the processes that bear a folder's mark. This is for children that work in the user's folder, among the user's
 * own processes. One that has cleared its environment is still known if it prints to a pipe that was made in the folder.
 */
export function killMarkedProcesses(folder: string): void {
  const isMarked = (pid: string): boolean =>
    readFileSync(`/proc/${pid}/environ`, 'utf8').split('\0').includes(`${MARK}=${folder}`) ||
    [1, 2].some((fd) => linksInto(folder, `/proc/${pid}/fd/${fd}`));
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) if (killEach(isMarked) === 0) break;
}

/** Gives the number that it killed. */
function killEach(isOurs: (pid: string) => boolean): number {
  if (process.platform !== 'linux') return 0;
  const pids = ignoring(GONE_OR_NOT_OURS, () => readdirSync('/proc').filter((name) => /^\d+$/.test(name)));
  const kill = (pid: string): boolean => isOurs(pid) && process.kill(Number(pid), 'SIGKILL');
  return (pids ?? []).filter((pid) => ignoring(GONE_OR_NOT_OURS, () => kill(pid))).length;
}

const linksInto = (folder: string, link: string): boolean =>
  ignoring(GONE_OR_NOT_OURS, () => readlinkSync(link).startsWith(`${folder}/`)) ?? false;

/** None of ours has one. This spares the shell of someone who is looking round the folder. */
function hasTerminal(pid: string): boolean {
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  const [_state, _parent, _group, _session, terminal] = stat.slice(stat.lastIndexOf(') ') + 2).split(' ');
  return terminal !== '0';
}
