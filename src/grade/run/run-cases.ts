/** Runs the checks' cases, and keeps what each showed. */
import { type Case, planOf } from '../checks/cases.js';
import type { Check } from '../checks/checks.js';
import { type Situation, situationOf } from '../checks/tasks/task.js';
import type { FoundConvention } from '../convention/find.js';
import type { Fault } from '../judge/faults.js';
import { didItsWork, wroteNothing } from '../judge/judge.js';
import type { Call } from '../plans.js';
import type { GradeOptions } from '../verdict.js';
import { isKeptApart, isLeftOut } from '../weights.js';
import type { Examiner, Reproduction } from './examiner.js';
import { type Sample, sampleOf } from './printed.js';

/** A hang costs seconds, so a check gives up on a flag after this many. */
const MOST_HANGS = 2;

/** What a case showed. */
export interface CaseResult {
  readonly check: Check;
  /** Whether that check is optional or weighs 0, so that the case counts against no other. */
  readonly isKeptApart: boolean;
  readonly situation: Situation;
  readonly faults: readonly Fault[];
  readonly isFileRight: boolean;
  readonly changedFile: boolean;
  readonly didItsWork: boolean;
  readonly isPrecondition: boolean;
  readonly exitCode: number | null;
  /** Kept only for a case that went wrong, since it holds three maps. */
  readonly run: Reproduction | undefined;
  readonly sample: Sample | undefined;
}

/** The cases of a check that is left out are run only when they are needed to tell whose a fault is. */
export async function runCases(
  examiner: Examiner,
  checks: readonly Check[],
  found: FoundConvention,
  options: GradeOptions,
): Promise<CaseResult[]> {
  const results: CaseResult[] = [];
  const runAll = async (some: readonly Check[]): Promise<void> => {
    for (const check of some) {
      options.onProgress?.(`Checking ${check.name}`);
      results.push(...(await runCasesOf(check, examiner, found, options)));
    }
  };
  const wanted = checks.filter((check) => !isLeftOut(check, options));
  const needed = checks.filter((check) =>
    wanted.some((other) => other === check || other.dependsOn?.some((name) => name === check.name)),
  );
  await runAll(needed);
  if (results.some(({ faults }) => faults.length > 0) || wanted.some(({ runs }) => runs !== undefined)) {
    await runAll(checks.filter((check) => !needed.includes(check)));
  }
  return results.sort((a, b) => checks.indexOf(a.check) - checks.indexOf(b.check));
}

async function runCasesOf(
  check: Check,
  examiner: Examiner,
  found: FoundConvention,
  options: GradeOptions,
): Promise<CaseResult[]> {
  // Without a dialect the grader cannot write a map, for this check or for one that it depends on.
  const needsAMap = ({ heap, after }: Case): boolean => Boolean(heap ?? after ?? check.dependsOn);
  const cases = check.cases.filter((testCase) => found.isDialectKnown || !needsAMap(testCase));
  const results: CaseResult[] = [];
  for (const testCase of cases) {
    const { kind } = planOf(testCase).at(-1) as Call;
    const hangs = results.filter(({ run }) => run?.last.ending.timedOut && run.last.call.kind === kind);
    if (hangs.length >= MOST_HANGS) continue;
    const run = await examiner.tryCase(testCase, found.convention);
    if (testCase.mayWriteNothing && wroteNothing(run.last)) continue;
    const { faults, fileFault, changedFile } = run.last;
    results.push({
      check,
      isKeptApart: isKeptApart(check, options),
      situation: situationOf(run.last),
      faults,
      changedFile,
      isFileRight: fileFault === undefined,
      didItsWork: didItsWork(run.last),
      isPrecondition: testCase.isPrecondition === true,
      exitCode: run.last.ending.exitCode,
      run: faults.length > 0 ? run : undefined,
      sample: testCase.isSample && faults.length === 0 ? sampleOf(run.last) : undefined,
    });
  }
  return results;
}
