/** Grades one program: finds its convention, runs every check, and works out how to show each failure. */
import type { Dialect } from '../format/dialect.js';
import { blame, type CaseRun } from './blame.js';
import { CHECKS, type Check, type CheckName } from './checks.js';
import type { Convention } from './convention.js';
import { Examiner, type Run } from './examiner.js';
import { type Failure, failureOf } from './failure.js';
import type { Aspect } from './faults.js';
import { findConvention } from './find-convention.js';
import { randomPlans } from './plans.js';
import { shrink } from './shrink.js';
import type { Subject } from './subject.js';

export interface GradeOptions {
  readonly seed: number;
  /** How many random plans follow the cases. */
  readonly runs: number;
  readonly timeLimitMs: number;
  /** Whether the optional checks are required too. */
  readonly strict: boolean;
  readonly onProgress?: (stage: string) => void;
}

export interface CheckResult {
  readonly name: CheckName;
  readonly required: boolean;
  readonly result: 'pass' | 'fail' | 'blocked';
  /** What holds, what went wrong, or why there was nothing to judge. */
  readonly message: string;
  readonly failure?: Failure;
}

export interface Verdict {
  readonly seed: number;
  readonly runs: number;
  readonly calls: number;
  /** Null if the program left no map to tell it by. */
  readonly dialect: Dialect | null;
  readonly readings: readonly { name: string; accepted: boolean; says: string }[];
  readonly checks: readonly CheckResult[];
  /** Why the program could not be started, if it could not. */
  readonly cause?: string;
}

/** Shrinking stops, with the smallest plan so far, after this many calls or hangs. */
const SHRINK_CALLS = 600;
const SHRINK_HANGS = 8;
/** These checks need no map from the grader, so they need no dialect. */
const WITHOUT_DIALECT: readonly CheckName[] = ['create', 'export'];

export async function grade(subject: Subject, options: GradeOptions): Promise<Verdict> {
  const { seed, runs, timeLimitMs, strict, onProgress } = options;
  const examiner = new Examiner(subject, timeLimitMs);
  onProgress?.('finding its reading');
  const { convention, isDialectKnown, readings } = await findConvention(examiner);

  const caseRuns: CaseRun[] = [];
  for (const check of CHECKS.filter(({ name }) => isDialectKnown || WITHOUT_DIALECT.includes(name))) {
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
        causes.map(({ reading }) => `${reading.name}: the program ${reading.says(convention)}`),
      );
    }
    if (charges.length === 0) return undefined;
    return failureOf(await reproduce(examiner, charges[0].run, charges[0].fault.aspect), others.slice(1));
  };

  /** Why too little of a check that did not fail could be judged; undefined if enough could. */
  const obstacleTo = ({ name, needs }: Check): string | undefined => {
    const changes = ({ trial }: CaseRun): boolean => trial.hasRightTags && trial.changedFile;
    const own = caseRuns.filter(({ check }) => check === name);
    if (!isDialectKnown && own.length === 0) return 'the program left no map, so its dialect is unknown';
    if (name === 'random')
      return passed.has(caseRuns[0]) ? undefined : 'each run starts with -c, which fails';
    if (name === 'keeps-data') {
      return caseRuns.some(
        (run) => run.trial.before.chunks.length > 1 && run.check !== 'create' && changes(run),
      )
        ? undefined
        : 'no -a or -f leaves the right chunks';
    }
    if (needs && !caseRuns.some(({ check, trial }) => check === needs && trial.changedFile)) {
      return `-${needs[0]} never changes the map, so leaving it alone shows nothing`;
    }
    const judged = own.filter((run) => passed.has(run)).length;
    return 2 * judged >= own.length ? undefined : 'its cases go wrong sooner, as the failed checks show';
  };

  const checks: CheckResult[] = [];
  for (const check of CHECKS) {
    const { name, holds } = check;
    const obstacle = obstacleTo(check);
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

/** The verdict on a program that cannot be started. */
export function ungraded(cause: string, { seed, runs, strict }: GradeOptions): Verdict {
  const checks = CHECKS.map(
    ({ name, required }): CheckResult => ({
      name,
      required: strict || required,
      result: 'blocked',
      message: cause,
    }),
  );
  return { seed, runs, calls: 0, dialect: null, readings: [], checks, cause };
}

/** The percentage of the required checks that pass, to two decimals. */
export function scoreOf({ checks }: Verdict): number {
  const required = checks.filter((check) => check.required);
  return (
    Math.round((required.filter(({ result }) => result === 'pass').length / required.length) * 10_000) / 100
  );
}

export const isPassed = (verdict: Verdict): boolean => scoreOf(verdict) === 100;

/** A hang costs seconds, so it ends the check's cases of that kind of call. */
async function runCases(
  examiner: Examiner,
  { name, cases }: Check,
  convention: Convention,
): Promise<CaseRun[]> {
  const runs: CaseRun[] = [];
  for (const one of cases) {
    const kind = one.plan.at(-1)?.kind;
    if (runs.some(({ trial }) => trial.ending.timedOut && trial.call.kind === kind)) continue;
    runs.push({ ...(await examiner.tryCase(one, convention)), check: name });
  }
  return runs;
}

/** The same fault on the program's own maps, with user data only if it needs any; failing that, the run as it is. */
async function reproduce(examiner: Examiner, run: Run, aspect: Aspect | undefined): Promise<Run> {
  const { convention, before } = run.trial;
  const cutTo = before.chunks.length === 0 ? before.bytes?.length : undefined;
  for (const withData of aspect === 'data' ? [true] : [false, true]) {
    const again = await examiner.tryPlan({ plan: run.plan, cutTo }, convention, withData);
    // Bad links or lost data on the way are as good: they are the same check's wherever they show.
    const isAsGood = again.plan.length === run.plan.length || aspect === 'rings' || aspect === 'data';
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
