/** Cuts a failing run down, by trying it again with less in it. It knows nothing of what the steps are. */

export interface Shrinking<Failure, Step> {
  readonly stepsOf: (failure: Failure) => readonly Step[];
  /** Runs these steps, and gives their failure if it is the one that is being shrunk. */
  readonly retry: (steps: readonly Step[]) => Promise<Failure | undefined>;
  /** How many steps at each end are never dropped. */
  readonly kept: { readonly first: number; readonly last: number };
  /** Makes the steps that are left plainer. It gives the same object back if it cannot. */
  readonly simplify?: (failure: Failure) => Promise<Failure>;
  /** Asked before each try. Once it says yes, the smallest failure so far is the result. */
  readonly shouldStop?: () => boolean;
}

/** Drops halves, then quarters and so on, until no single step can go without the failure going too. */
export async function shrinkSteps<Failure, Step>(
  failure: Failure,
  shrinking: Shrinking<Failure, Step>,
): Promise<Failure> {
  const { stepsOf, simplify } = shrinking;
  let smallest = failure;
  for (let stride = Math.ceil(stepsOf(failure).length / 2); stride > 1; stride = Math.ceil(stride / 2)) {
    smallest = await dropSteps(smallest, stride, shrinking);
  }
  for (let previous: Failure | null = null; previous !== smallest; ) {
    previous = smallest;
    smallest = await dropSteps(smallest, 1, shrinking);
    if (simplify !== undefined) smallest = await simplify(smallest);
  }
  return smallest;
}

/** Tries the run without each stretch of `stride` steps, from its end to its start. */
async function dropSteps<Failure, Step>(
  failure: Failure,
  stride: number,
  { stepsOf, retry, kept, shouldStop }: Shrinking<Failure, Step>,
): Promise<Failure> {
  let smallest = failure;
  const lastEnd = (): number => stepsOf(smallest).length - kept.last;
  for (let end = lastEnd(); end > kept.first && !shouldStop?.(); end = Math.min(end - stride, lastEnd())) {
    const start = Math.max(kept.first, end - stride);
    smallest = (await retry(stepsOf(smallest).toSpliced(start, end - start))) ?? smallest;
  }
  return smallest;
}
