import type { Plan } from '../plans.js';
import type { Reproduction } from './examiner.js';

/** Runs a plan, and gives the run if it fails in the way that is being shrunk. */
type Retry = (plan: Plan) => Promise<Reproduction | undefined>;

/** Cuts a failure down until no single step can go without the failure going too. */
export async function shrink(failure: Reproduction, retry: Retry): Promise<Reproduction> {
  let smallest = failure;
  for (let stride = Math.ceil(failure.plan.length / 2); stride > 1; stride = Math.ceil(stride / 2)) {
    smallest = await dropSteps(smallest, stride, retry);
  }
  for (let previous: Reproduction | null = null; previous !== smallest; ) {
    previous = smallest;
    smallest = await dropSteps(smallest, 1, retry);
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
