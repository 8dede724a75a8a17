import { boundaryPlans, type Plan, randomPlans } from './plans.js';
import { shrink } from './shrink.js';
import { type Conditions, type Failure, runTrial, type Subject } from './trial.js';

export interface GradeOptions {
  readonly seed: number;
  /** How many random plans follow the boundary cases. */
  readonly runs: number;
  readonly timeLimitMs: number;
  readonly onProgress?: (stage: string) => void;
}

export interface Verdict {
  readonly seed: number;
  readonly runs: number;
  readonly calls: number;
  /** Null if the program passed. */
  readonly failure: Failure | null;
}

const SHRINK_BUDGET_MS = 60_000;
/** While a hang is shrunk, a call may take this many times as long as the slowest that ended, plus a margin. */
const HANG_FACTOR = 4;
const HANG_MARGIN_MS = 100;

/** Tests a program against the rules, and shrinks its first failure. */
export async function grade(
  program: Subject,
  { seed, runs, timeLimitMs, onProgress }: GradeOptions,
): Promise<Verdict> {
  let stage = '';
  let calls = 0;
  let slowestMs = 0;
  const subject: Subject = {
    ...program,
    async run(args, limitMs) {
      calls++;
      onProgress?.(`${stage}, call ${calls}`);
      const started = Date.now();
      const ending = await program.run(args, limitMs);
      if (!ending.timedOut) slowestMs = Math.max(slowestMs, Date.now() - started);
      return ending;
    },
  };

  for (const [name, plan] of namedPlans(seed, runs)) {
    stage = name;
    const failure = await runTrial(subject, plan, { timeLimitMs, withData: true });
    if (failure === null) continue;
    stage = `shrinking a failure (${failure.rule})`;
    const hangLimitMs = Math.min(timeLimitMs, HANG_FACTOR * slowestMs + HANG_MARGIN_MS);
    return { seed, runs, failure: await minimise(subject, failure, timeLimitMs, hangLimitMs), calls };
  }
  return { seed, runs, failure: null, calls };
}

function* namedPlans(seed: number, runs: number): Generator<[string, Plan]> {
  for (const plan of boundaryPlans()) yield ['boundary cases', plan];
  let run = 0;
  for (const plan of randomPlans(seed, runs)) yield [`random run ${++run} of ${runs}`, plan];
}

async function minimise(
  subject: Subject,
  failure: Failure,
  timeLimitMs: number,
  hangLimitMs: number,
): Promise<Failure> {
  if (failure.plan.length === 0) return failure;
  const retry = async (plan: Plan, conditions: Conditions): Promise<Failure | null> => {
    const again = await runTrial(subject, plan, conditions);
    return again?.rule === failure.rule ? again : null;
  };
  const quick = { timeLimitMs: failure.rule === 'hang' ? hangLimitMs : timeLimitMs, withData: true };
  const deadline = Date.now() + SHRINK_BUDGET_MS;
  const { plan } = await shrink(failure, async (plan) => (Date.now() < deadline ? retry(plan, quick) : null));
  // What is reported has failed under the full time limit, and has user data only if it needs any.
  const withoutData =
    failure.rule === 'lost-data' ? null : await retry(plan, { timeLimitMs, withData: false });
  return withoutData ?? (await retry(plan, { timeLimitMs, withData: true })) ?? failure;
}
