/** Grades one program: finds its convention, runs the cases, charges each fault to a check, and shows each failure. */
import { blockedReason, passMessage } from './blocked.js';
import { Charges } from './charge.js';
import { CHECKS, type Check } from './checks/checks.js';
import { situationOf } from './checks/tasks.js';
import { type FoundConvention, findConvention } from './convention/find.js';
import { type Failure, failureOf } from './explain/failure.js';
import { didItsWork } from './judge/judge.js';
import { type Call, flagOf, type Plan } from './plans.js';
import type { ProgramUnderTest } from './program-under-test.js';
import { Examiner, type Reproduction } from './run/examiner.js';
import { reproduce } from './run/reproduce.js';
import { type CaseResult, runCases } from './run/run-cases.js';
import { searchRuns } from './run/search-runs.js';
import { type CheckResult, type GradeOptions, leftOut, type Verdict } from './verdict.js';
import { isLeftOut, weightOf } from './weights.js';

/** All that the cases have shown of a program. */
interface Examination {
  readonly examiner: Examiner;
  readonly found: FoundConvention;
  readonly results: readonly CaseResult[];
  readonly charges: Charges;
}

export async function grade(
  program: ProgramUnderTest,
  options: GradeOptions,
  checks = CHECKS,
): Promise<Verdict> {
  const { seed, runs, timeLimitMs, dialect = {}, onProgress } = options;

  // What a program does to maps in the wrong dialect is not held against it, so this has an examiner of its own.
  onProgress?.('Finding how the program reads the rules');
  const prober = new Examiner(program, timeLimitMs);
  const found = await findConvention(prober, checks, dialect);

  const examiner = new Examiner(program, timeLimitMs);
  const results = await runCases(examiner, checks, found, options);
  const examination = { examiner, found, results, charges: new Charges(checks, results) };

  const checkResults: CheckResult[] = [];
  for (const check of checks) {
    if (isLeftOut(check, options)) checkResults.push(leftOut(check));
    else {
      const weight = weightOf(check, options, checks);
      checkResults.push({ name: check.name, weight, ...(await findingOf(check, examination, options)) });
    }
  }
  const { convention, isDialectKnown, readings } = found;
  return {
    seed,
    runs,
    calls: prober.calls + examiner.calls,
    hangs: prober.hangs + examiner.hangs,
    dialect: isDialectKnown ? convention.dialect : null,
    readings: readings.flatMap(({ reading: { report }, check }) =>
      report ? { ...report, says: report.says(convention), shownBy: check.name } : [],
    ),
    toolNotes: [...examiner.toolNotes.values()],
    checks: checkResults,
  };
}

type Finding = Pick<CheckResult, 'result' | 'message' | 'failure'>;

const failed = (failure: Failure): Finding => ({ result: 'fail', message: failure.message, failure });
const blocked = (message: string): Finding => ({ result: 'blocked', message });

async function findingOf(check: Check, examination: Examination, options: GradeOptions): Promise<Finding> {
  const { found, results, charges } = examination;
  const failure = await failureInCases(check, examination);
  if (failure !== undefined) return failed(failure);
  if (!found.isDialectKnown) return blocked('the program left no map, so its dialect is unknown');
  const reason = blockedReason(check, results, charges);
  if (reason !== undefined) return blocked(reason);
  if (check.runs !== undefined)
    return findingInRuns(check, check.runs(options.seed, options.runs), examination, options);
  return { result: 'pass', message: passMessage(check, results, charges) };
}

/** It shows a reading that is not accepted if there is one, and otherwise the first of the check's own cases to go wrong. */
async function failureInCases(check: Check, examination: Examination): Promise<Failure | undefined> {
  const { examiner, found, charges } = examination;
  const misreadings = found.readings.flatMap(({ reading: { report }, check: shownBy, without }) => {
    if (shownBy !== check || report === undefined || report.accepted) return [];
    const cause = `The cause is ${report.name}: the program ${report.says(found.convention)}.`;
    return { cause, run: without, fault: without.last.faults[0] };
  });
  const charged = charges
    .against(check)
    .map(({ shownBy, fault }) => ({ run: shownBy.run as Reproduction, fault }));
  const [first, ...others] = [...misreadings, ...charged];
  if (first === undefined) return undefined;
  return failureOf(
    await reproduce(examiner, first.run, first.fault.kind),
    others.map(({ run }) => run.last).filter((call) => call !== first.run.last),
    misreadings.map(({ cause }) => cause),
  );
}

async function findingInRuns(
  check: Check,
  plans: Iterable<Plan>,
  { examiner, found: { convention }, charges }: Examination,
  { onProgress }: GradeOptions,
): Promise<Finding> {
  const working = new Set<Call['kind']>();
  const discovery = await searchRuns(plans, {
    examiner,
    convention,
    newFaultIn(judged) {
      const { call, before, faults, changedFile } = judged;
      if (changedFile && didItsWork(judged)) working.add(call.kind);
      return faults.find((fault) => !charges.isPaidFor(situationOf(call, before.chunks), fault));
    },
    onProgress: (stage) => onProgress?.(`Checking ${check.name}: ${stage}`),
  });
  if (discovery !== undefined) {
    return failed(failureOf(await reproduce(examiner, discovery.run, discovery.fault.kind), [], []));
  }
  const idle = check.dependsOn?.find((kind) => !working.has(kind));
  if (idle !== undefined) return blocked(`no call of ${flagOf({ kind: idle })} in the runs did its work`);
  return { result: 'pass', message: check.holds };
}
