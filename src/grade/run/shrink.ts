import { ALIGNMENT } from '../../format/layout.js';
import { shrinkSteps } from '../../search/shrink.js';
import type { Plan, Step } from '../plans.js';
import type { Reproduction } from './examiner.js';

/** Runs a plan, and gives the run if it fails in the way that is being shrunk. */
type Retry = (plan: Plan) => Promise<Reproduction | undefined>;

/** Cuts a failure down until no single step can go, and no request can become the smallest, without the failure going too. */
export const shrink = (failure: Reproduction, retry: Retry): Promise<Reproduction> =>
  shrinkSteps(failure, {
    stepsOf: ({ plan }) => plan,
    retry,
    // The first step makes the map, and the last fails.
    kept: { first: 1, last: 1 },
    simplify: (smallest) => lowerSizes(smallest, retry),
  });

/** Tries each request as the smallest. One that stays large matters to the failure. */
async function lowerSizes(failure: Reproduction, retry: Retry): Promise<Reproduction> {
  let smallest = failure;
  for (let index = 0; index < smallest.plan.length; index++) {
    const step = smallest.plan[index];
    if (step.kind !== 'allocate' || step.size <= ALIGNMENT) continue;
    smallest = (await retry(replaced(smallest.plan, step, { ...step, size: ALIGNMENT }))) ?? smallest;
  }
  return smallest;
}

/** The plan with another allocation in place of `old`, which is freed where `old` was. */
const replaced = (plan: Plan, old: Step, allocation: Step): Plan =>
  plan.map((step) => {
    if (step === old) return allocation;
    return step.kind === 'free-result' && step.of === old ? { ...step, of: allocation } : step;
  });
