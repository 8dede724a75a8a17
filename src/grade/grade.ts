/** Grades one program: finds its convention, runs every check, and works out how to show each failure. */
import { blame, type CaseRun } from './blame.js';
import { CHECKS, type Check, type CheckName } from './checks.js';
import type { Convention } from './convention.js';
import { Examiner, type Run } from './examiner.js';
import { type Failure, failureOf } from './failure.js';
import type { Aspect } from './faults.js';
import { findConvention } from './find-convention.js';
import { obstacleTo } from './obstacle.js';
import { randomPlans } from './plans.js';
import { shrink } from './shrink.js';
import type { Subject } from './subject.js';
import type { CheckResult, GradeOptions, Verdict } from './verdict.js';

/** Shrinking stops, with the smallest plan so far, after this many calls or hangs. */
const SHRINK_CALLS = 600;
const SHRINK_HANGS = 8;
/** These checks need no map from the grader, so they need no dialect. */
const WITHOUT_DIALECT: readonly CheckName[] = ['create', 'export'];

/** These faults are the same check's wherever they show, so one on the way to a case is as good. */
const SHOW_ANYWHERE: readonly (Aspect | undefined)[] = ['wrong-bin', 'rings', 'data'];

export async function grade(subject: Subject, options: GradeOptions): Promise<Verdict> {
  const { seed, runs, timeLimitMs, strict, onProgress } = options;
  const examiner = new Examiner(subject, timeLimitMs);
  onProgress?.('finding its reading');
  const { convention, isDialectKnown, readings } = await findConvention(examiner);

  const canRun = ({ name }: Check): boolean => isDialectKnown || WITHOUT_DIALECT.includes(name);
  const caseRuns: CaseRun[] = [];
  for (const check of CHECKS.filter(canRun)) {
    onProgress?.(check.name);
    caseRuns.push(...(await runCases(examiner, check, convention)));
  }
  const { failures, passed } = blame(caseRuns);

  const failureIn = async ({ name }: Check): Promise<Failure | undefined> => {
    const causes = readings.filter(({ reading, probe }) => !reading.accepted && probe === name);
    const charges = failures.get(name) ?? [];
    const others = charges.map(({ run }) => run);
    if (causes.length > 0) {
      const run = await reproduce(examiner, causes[0].run, causes[0].run.trial.faults[0]?.aspect);
      return failureOf(
        run,
        others,
        causes.map(({ reading }) => `The cause is ${reading.name}: the program ${reading.says(convention)}.`),
      );
    }
    if (charges.length === 0) return undefined;
    return failureOf(await reproduce(examiner, charges[0].run, charges[0].fault.aspect), others.slice(1));
  };

  const checks: CheckResult[] = [];
  for (const check of CHECKS) {
    const { name, holds } = check;
    const obstacle = canRun(check)
      ? obstacleTo(check, caseRuns, passed)
      : 'the program left no map, so its dialect is unknown';
    const isRandom = name === 'random' && obstacle === undefined;
    const failure = await (isRandom ? randomFailure(examiner, convention, options) : failureIn(check));
    const result = failure ? 'fail' : obstacle ? 'blocked' : 'pass';
    checks.push({
      name,
      required: strict || check.required,
      result,
      message: failure?.message ?? obstacle ?? holds,
      failure,
    });
  }
  return {
    seed,
    runs,
    calls: examiner.calls,
    dialect: isDialectKnown ? convention.dialect : null,
    readings: readings.map(({ reading: { name, accepted, says } }) => ({
      name,
      accepted,
      says: says(convention),
    })),
    checks,
  };
}

/** A hang costs seconds, so it ends the check's cases of that kind of call. */
async function runCases(
  examiner: Examiner,
  { name, cases }: Check,
  convention: Convention,
): Promise<CaseRun[]> {
  const runs: CaseRun[] = [];
  for (const one of cases()) {
    const kind = one.plan.at(-1)?.kind;
    if (runs.some(({ trial }) => trial.ending.timedOut && trial.call.kind === kind)) continue;
    const run = await examiner.tryCase(one, convention);
    runs.push({ ...(run.trial.faults.length > 0 ? run : withoutBytes(run)), check: name });
  }
  return runs;
}

/** Keeping three maps for each case that passed would double this process's memory, and slow every call. */
function withoutBytes({ plan, trial }: Run): Run {
  const bytes = new Uint8Array();
  const legal = trial.legal && { ...trial.legal, bytes };
  return {
    plan,
    actions: [],
    trial: { ...trial, before: { ...trial.before, bytes }, file: undefined, legal },
  };
}

/** The same fault on the program's own maps, with user data only if it needs any; failing that, the run as it is. */
async function reproduce(examiner: Examiner, run: Run, aspect: Aspect | undefined): Promise<Run> {
  const { convention, before } = run.trial;
  const cutTo = before.chunks.length === 0 ? before.bytes?.length : undefined;
  for (const withData of aspect === 'data' ? [true] : [false, true]) {
    const again = await examiner.tryPlan({ plan: run.plan, cutTo }, convention, withData);
    const isAsGood = again.plan.length === run.plan.length || SHOW_ANYWHERE.includes(aspect);
    if (isAsGood && again.trial.faults.some((fault) => fault.aspect === aspect)) return again;
    if (again.trial.ending.timedOut) break;
  }
  return run;
}

async function randomFailure(
  examiner: Examiner,
  convention: Convention,
  { seed, runs, onProgress }: GradeOptions,
): Promise<Failure | undefined> {
  let count = 0;
  for (const plan of randomPlans(seed, runs)) {
    onProgress?.(`random run ${++count} of ${runs}`);
    const run = await examiner.tryPlan({ plan }, convention, true);
    const [fault] = run.trial.faults;
    if (fault === undefined) continue;

    onProgress?.('shrinking a failure');
    const { calls, hangs } = examiner;
    const smallest = await shrink(run, async (plan) => {
      if (examiner.calls > calls + SHRINK_CALLS || examiner.hangs >= hangs + SHRINK_HANGS) return null;
      const again = await examiner.tryPlan({ plan }, convention, true);
      return again.trial.faults[0]?.aspect === fault.aspect ? again : null;
    });
    return failureOf(await reproduce(examiner, smallest, fault.aspect), []);
  }
  return undefined;
}
