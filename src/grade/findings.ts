/** What is found of one check: a failure to show, a reason why there is nothing to judge, or a pass. */
import { blockedReason, passMessage } from './blocked.js';
import type { Check } from './checks/checks.js';
import { situationOf } from './checks/tasks/task.js';
import { addCases, chooseCase, clueInRuns, outcomeOf, runOf } from './clues.js';
import type { FoundReading } from './convention/find.js';
import type { ReadingReport } from './convention/readings.js';
import type { Examination } from './examination.js';
import { type Failure, failureOf } from './explain/failure.js';
import { Tally } from './explain/when.js';
import type { Fault } from './judge/faults.js';
import { didItsWork, type JudgedCall } from './judge/judge.js';
import { type Call, flagOf, type Plan } from './plans.js';
import { reproduce } from './run/reproduce.js';
import { searchRuns } from './run/search-runs.js';
import type { CheckResult, GradeOptions } from './verdict.js';

type Finding = Pick<CheckResult, 'result' | 'message' | 'failure'>;

const failed = (failure: Failure): Finding => ({ result: 'fail', message: failure.message, failure });
const blocked = (message: string): Finding => ({ result: 'blocked', message });

export const isAccepted = ({ name, fault }: ReadingReport, { accept = [] }: GradeOptions): boolean =>
  fault === undefined || accept.includes(name);

export async function findingOf(check: Check, examination: Examination): Promise<Finding> {
  const { options, found, results, charges } = examination;
  const misreadings = found.readings.filter(
    (reading) => reading.check === check && !isAccepted(reading.report, options),
  );
  // The cases follow the program's own reading, so a failure in them is a further bug. It is the harder one to find.
  const failure =
    (await failureInCases(check, misreadings, examination)) ??
    (await failureByReading(misreadings, examination));
  if (failure !== undefined) return failed(failure);
  if (!found.isDialectKnown) return blocked('the program left no map, so its dialect is unknown');
  const reason = blockedReason(check, results, charges);
  if (reason !== undefined) return blocked(reason);
  if (check.runs !== undefined)
    return findingInRuns(check, check.runs(options.seed, options.runs), examination);
  return { result: 'pass', message: passMessage(check, results, charges) };
}

/** It shows the first of the readings that are not accepted, and names them all. */
async function failureByReading(
  misreadings: readonly FoundReading[],
  { examiner, found }: Examination,
): Promise<Failure | undefined> {
  const [first] = misreadings;
  if (first?.report.fault === undefined) return undefined;

  const wrong = first.without.filter(({ last }) => last.faults.length > 0);
  const { task, hint } = first.report.fault;
  const when = { task: task(found.convention), failed: wrong.length, calls: first.without.length };
  const causes = misreadings.map(
    ({ report: { name, says } }) => `The cause is ${name}: the program ${says(found.convention)}.`,
  );
  const shown = await reproduce(examiner, wrong[0], wrong[0].last.faults[0].kind);
  return failureOf(shown ?? wrong[0], { when, hint }, [], causes);
}

async function failureInCases(
  check: Check,
  misreadings: readonly FoundReading[],
  examination: Examination,
): Promise<Failure | undefined> {
  const { examiner, charges } = examination;
  const causes = misreadings.map(
    ({ report }) =>
      `That is a further fault, besides the reading ${report.name}, which fails this check too.`,
  );
  let charged = charges.against(check);
  while (charged.length > 0) {
    const cases = charged.map(({ shownBy }) => shownBy);
    const { shown: shownBy, clue } = chooseCase(check, cases, examination);
    const shown = await reproduce(examiner, runOf(shownBy), charged[cases.indexOf(shownBy)].fault.kind);
    charged = charged.filter((charge) => charge.shownBy !== shownBy);
    const others = charged.map((charge) => runOf(charge.shownBy).last);
    // If the case was only slow, it costs nothing, and the next one is tried.
    if (shown !== undefined) return failureOf(shown, clue, others, causes);
  }
  return undefined;
}

async function findingInRuns(
  check: Check,
  plans: Iterable<Plan>,
  examination: Examination,
): Promise<Finding> {
  const { checks, options, examiner, found, charges, obstacle } = examination;
  if (obstacle !== undefined) return blocked('the program cannot yet work on the maps that it writes itself');
  const working = new Set<Call['kind']>();
  const tally = addCases(new Tally(check, checks), check, [], examination);
  const newFaultIn = (judged: JudgedCall): Fault | undefined => {
    const { call, faults, changedFile } = judged;
    if (changedFile && didItsWork(judged)) working.add(call.kind);
    const situation = situationOf(judged);
    const fault = faults.find((fault) => !charges.isPaidFor(situation, fault));
    tally.add(situation, outcomeOf(faults, fault !== undefined));
    return fault;
  };
  const shown = await searchRuns(plans, {
    examiner,
    convention: found.convention,
    newFaultIn,
    onProgress: (stage) => options.onProgress?.(`Checking ${check.name}: ${stage}`),
  });
  if (shown !== undefined) {
    return failed(
      failureOf(shown, clueInRuns(shown.last, tally, await examination.mistakes.find([shown.last]))),
    );
  }
  const idle = check.dependsOn?.find((kind) => !working.has(kind));
  if (idle !== undefined) return blocked(`no call of ${flagOf({ kind: idle })} in the runs did its work`);
  return { result: 'pass', message: check.holds };
}
