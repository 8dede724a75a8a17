/** Finds the plainest way to show a fault: by the program's own calls, and with no user data if it needs none. */
import { addressOf, type Chunk, capacityOf } from '../../format/layout.js';
import type { FaultKind } from '../judge/faults.js';
import type { Plan, Step } from '../plans.js';
import type { Examiner, Reproduction } from './examiner.js';

/** Undefined for a hang that had only a part of the time limit, and does not happen again with all of it. */
export async function reproduce(
  examiner: Examiner,
  run: Reproduction,
  kind: FaultKind,
): Promise<Reproduction | undefined> {
  const { convention, timeLimit } = run.last;
  if (run.plan.length === 1 && !timeLimit.isShortened) return run;
  const isInDoubt = kind === 'hang' && run.last.ending.timedOut && timeLimit.isShortened;
  // The hang that is shown has had all the time that it is allowed.
  if (run.last.ending.timedOut) examiner.time.forgetHangs();
  const byOwnCalls = run.plan.flatMap((step) =>
    step.kind === 'write' ? callsThatMake(step.chunks, step.file, convention.splitsHigh) : step,
  );
  const attempts = [
    { plan: byOwnCalls, hasUserData: false },
    { plan: byOwnCalls, hasUserData: true },
    { plan: run.plan, hasUserData: false },
    ...(isInDoubt ? [{ plan: run.plan, hasUserData: true }] : []),
  ].filter(({ hasUserData }) => hasUserData || kind !== 'data');
  for (const { plan, hasUserData } of attempts) {
    for await (const again of examiner.run(plan, convention, { hasUserData })) {
      const isLast = again.plan.length === plan.length;
      if (isLast && again.last.faults.some((fault) => fault.kind === kind)) return again;
      // Another fault is in the way.
      if (again.last.fileFault !== undefined && plan === byOwnCalls) break;
    }
  }
  return isInDoubt ? undefined : run;
}

/** Allocates all the chunks, from the end of the heap at which the program splits, and then frees those that are free. */
function callsThatMake(chunks: readonly Chunk[], file: string, splitsHigh = false): Plan {
  const inOrder = splitsHigh ? chunks.toReversed() : [...chunks];
  // A free chunk at the far end is simply what is left over.
  if (!inOrder[inOrder.length - 1].used) inOrder.pop();
  const allocations = inOrder.map(({ size }): Step => ({ kind: 'allocate', file, size: capacityOf(size) }));
  const frees = inOrder
    .filter(({ used }) => !used)
    .map(({ start }): Step => ({ kind: 'free', file, address: addressOf(start) }));
  return [{ kind: 'create', file }, ...allocations, ...frees];
}
