/** When a check is blocked: other failures have left too little of it to judge. */
import type { CaseRun } from './blame.js';
import type { Check } from './checks.js';

/** What is in a check's way, if anything. `passed` are those of the `runs` that show their check to hold. */
export function obstacleTo(
  { name, needs, cases }: Check,
  runs: readonly CaseRun[],
  passed: ReadonlySet<CaseRun>,
): string | undefined {
  if (name === 'random') return passed.has(runs[0]) ? undefined : 'each run starts with -c, which fails';
  if (name === 'keeps-data')
    return runs.some(worksBesideData) ? undefined : 'no -a or -f leaves the right chunks';
  if (needs && !runs.some(({ check, trial }) => check === needs && trial.changedFile)) {
    return `-${needs[0]} never changes the map, so leaving it alone shows nothing`;
  }
  const judged = runs.filter((run) => run.check === name && passed.has(run)).length;
  return 2 * judged >= cases().length ? undefined : 'its cases go wrong sooner, as the failed checks show';
}

const worksBesideData = ({ check, trial }: CaseRun): boolean =>
  check !== 'create' && trial.before.chunks.length > 1 && trial.hasRightTags && trial.changedFile;
