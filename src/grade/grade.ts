/** Grades one program: finds its convention, runs the cases, charges each fault to a check, and shows each failure. */
import { blockedReason, passMessage } from './blocked.js';
import { Charges } from './charge.js';
import { CHECKS, type Check } from './checks/checks.js';
import { situationOf } from './checks/tasks.js';
import { type FoundConvention, findConvention } from './convention/find.js';
import { type Failure, failureOf } from './explain/failure.js';
import { Examiner, type Reproduction } from './run/examiner.js';
import { reproduce } from './run/reproduce.js';
import { type CaseResult, runCases } from './run/run-cases.js';
import { searchRuns } from './run/search-runs.js';
import type { Subject } from './subject.js';
import { type CheckResult, type GradeOptions, leftOut, type Verdict } from './verdict.js';
import { isLeftOut, weightOf } from './weights.js';

/** All that the cases have shown of a program. */
interface Examination {
  readonly examiner: Examiner;
  readonly found: FoundConvention;
  readonly results: readonly CaseResult[];
  readonly charges: Charges<CaseResult>;
}

export async function grade(subject: Subject, options: GradeOptions, checks = CHECKS): Promise<Verdict> {
  const { seed, runs, timeLimitMs, dialect = {}, onProgress } = options;

  // What a program does to maps in the wrong dialect is not held against it, so this has an examiner of its own.
  onProgress?.('Finding how the program reads the rules');
  const prober = new Examiner(subject, timeLimitMs);
  const found = await findConvention(prober, checks, dialect);

  const examiner = new Examiner(subject, timeLimitMs);
  const results = await runCases(examiner, checks, found, options);
  const examination = { examiner, found, results, charges: new Charges(checks, results) };

  const checkResults: CheckResult[] = [];
  for (const check of checks) {
    checkResults.push(
      isLeftOut(check, options) ? leftOut(check) : await resultOf(check, examination, options),
    );
  }
  const { convention, isDialectKnown, readings } = found;
  return {
    seed,
    runs,
    calls: prober.calls + examiner.calls,
    dialect: isDialectKnown ? convention.dialect : null,
    readings: readings.flatMap(({ reading: { report } }) =>
      report ? { ...report, says: report.says(convention) } : [],
    ),
    toolNotes: examiner.toolNotes.all,
    checks: checkResults,
  };
}

async function resultOf(check: Check, examination: Examination, options: GradeOptions): Promise<CheckResult> {
  const { found, results, charges } = examination;
  const blocked = found.isDialectKnown
    ? blockedReason(check, results, charges)
    : 'the program left no map, so its dialect is unknown';
  const failure =
    (await failureInCases(check, examination)) ??
    (blocked === undefined ? await failureInRuns(check, examination, options) : undefined);
  return {
    name: check.name,
    weight: weightOf(check, options),
    result: failure ? 'fail' : blocked ? 'blocked' : 'pass',
    message: failure?.message ?? blocked ?? passMessage(check, results, charges),
    failure,
  };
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
    .map(({ shown, fault }) => ({ run: shown.run as Reproduction, fault }));
  const [first, ...others] = [...misreadings, ...charged];
  if (first === undefined) return undefined;
  return failureOf(
    await reproduce(examiner, first.run, first.fault.kind),
    others.map(({ run }) => run.last).filter((call) => call !== first.run.last),
    misreadings.map(({ cause }) => cause),
  );
}

async function failureInRuns(
  check: Check,
  { examiner, found: { convention }, charges }: Examination,
  { seed, runs, onProgress }: GradeOptions,
): Promise<Failure | undefined> {
  const discovery = await searchRuns(check.runs?.(seed, runs) ?? [], {
    examiner,
    convention,
    newFaultIn: ({ call, before, faults }) =>
      faults.find((fault) => !charges.isPaidFor(situationOf(call, before.chunks), fault)),
    onProgress: (stage) => onProgress?.(`Checking ${check.name}: ${stage}`),
  });
  return discovery && failureOf(await reproduce(examiner, discovery.run, discovery.fault.kind), [], []);
}
