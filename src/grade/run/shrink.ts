import { ALIGNMENT } from '../../format/layout.js';
import type { Plan, Step } from '../plans.js';
import type { Reproduction } from './examiner.js';

/** Runs a plan, and gives the run if it fails in the way that is being shrunk. */
type Retry = (plan: Plan) => Promise<Reproduction | undefined>;

/** Cuts a failure down until no single step can go, and no request can become the smallest, without the failure going too. */
export async function shrink(failure: Reproduction, retry: Retry): Promise<Reproduction> {
  let smallest = failure;
  for (let stride = Math.ceil(failure.plan.length / 2); stride > 1; stride = Math.ceil(stride / 2)) {
    smallest = await dropSteps(smallest, stride, retry);
  }
  for (let previous: Reproduction | null = null; previous !== smallest; ) {
    previous = smallest;
    smallest = await lowerSizes(await dropSteps(smallest, 1, retry), retry);
  }
  return smallest;
}

/** Tries the plan without each stretch of `stride` steps. The first step makes the map and the last fails, so they stay. */
async function dropSteps(failure: Reproduction, stride: number, retry: Retry): Promise<Reproduction> {
  let smallest = failure;
  for (let end = failure.plan.length - 1; end > 1; end = Math.min(end - stride, smallest.plan.length - 1)) {
    const start = Math.max(1, end - stride);
    smallest = (await retry(smallest.plan.toSpliced(start, end - start))) ?? smallest;
  }
  return smallest;
}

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
