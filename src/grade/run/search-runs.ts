/** Looks through long runs for a fault that the cases have not shown, and shrinks and reproduces the first that it finds. */
import type { Convention } from '../convention/convention.js';
import type { Fault } from '../judge/faults.js';
import type { JudgedCall } from '../judge/judge.js';
import type { Plan } from '../plans.js';
import type { Examiner, Reproduction } from './examiner.js';
import { reproduce } from './reproduce.js';
import { shrink } from './shrink.js';

/** The search stops after this many hangs that the cases have shown already. */
const SEARCH_HANGS = 2;
/** Shrinking stops, with the smallest plan so far, after this many calls or hangs. */
const SHRINK_CALLS = 1200;
const SHRINK_HANGS = 8;

interface RunSearch {
  readonly examiner: Examiner;
  readonly convention: Convention;
  /** The first of a call's faults that is not known already. */
  readonly newFaultIn: (call: JudgedCall) => Fault | undefined;
  readonly onProgress?: (stage: string) => void;
}

interface Discovery {
  readonly run: Reproduction;
  readonly fault: Fault;
}

export async function searchRuns(
  plans: Iterable<Plan>,
  search: RunSearch,
): Promise<Reproduction | undefined> {
  const { examiner, onProgress } = search;
  let hangsLeft = SEARCH_HANGS;
  let count = 0;
  for (const plan of plans) {
    onProgress?.(`run ${++count}`);
    const mostHangs = examiner.hangs + hangsLeft;
    const found = await firstNewFault(plan, search, mostHangs);
    if (found === undefined) hangsLeft = mostHangs - examiner.hangs;
    const shown = found && (await reproduce(examiner, await shrunk(found, search), found.fault.kind));
    if (shown !== undefined) return shown;
    if (hangsLeft <= 0) break;
  }
  return undefined;
}

async function shrunk({ run, fault }: Discovery, search: RunSearch): Promise<Reproduction> {
  const { examiner, onProgress } = search;
  onProgress?.('shrinking a failure');
  const mostCalls = examiner.calls + SHRINK_CALLS;
  const mostHangs = examiner.hangs + SHRINK_HANGS;
  return shrink(run, async (plan) => {
    if (examiner.calls >= mostCalls || examiner.hangs >= mostHangs) return undefined;
    const again = await firstNewFault(plan, search, mostHangs);
    return again?.fault.kind === fault.kind ? again.run : undefined;
  });
}

async function firstNewFault(
  plan: Plan,
  search: RunSearch,
  mostHangs: number,
): Promise<Discovery | undefined> {
  const { examiner, convention, newFaultIn } = search;
  for await (const run of examiner.run(plan, convention)) {
    const fault = newFaultIn(run.last);
    if (fault !== undefined) return { run, fault };
    if (examiner.hangs >= mostHangs) break;
  }
  return undefined;
}
