/** Grades one program: finds its convention, runs the cases, charges each fault to a check, and shows each failure. */
import { Charges } from './charge.js';
import { CHECKS, type Check } from './checks/checks.js';
import { findConvention } from './convention/find.js';
import { learnBins } from './convention/learn-bins.js';
import type { Examination } from './examination.js';
import { findingOf, isAccepted } from './findings.js';
import { MistakeFinder } from './mistakes/find-mistakes.js';
import { exitCodeNoteOf, unfreeableNoteOf } from './notes.js';
import type { ProgramUnderTest } from './program-under-test.js';
import { Examiner } from './run/examiner.js';
import { findObstacle, type Obstacle } from './run/own-maps.js';
import { runCases } from './run/run-cases.js';
import { type CheckResult, type GradeOptions, leftOut, type Verdict } from './verdict.js';
import { isLeftOut, weightOf } from './weights.js';

export async function grade(
  program: ProgramUnderTest,
  options: GradeOptions,
  checks = CHECKS,
): Promise<Verdict> {
  // What a program does to maps in the wrong dialect is not held against it, so those calls have an examiner of their own.
  const prober = new Examiner(program, options.timeLimitMs);
  const examiner = new Examiner(program, options.timeLimitMs);
  const examination = await examine(prober, examiner, checks, options);

  const checkResults: CheckResult[] = [];
  for (const check of checks) checkResults.push(await resultOf(check, examination));

  const { convention, isDialectKnown, readings } = examination.found;
  const unfreeableNote = await unfreeableNoteOf(examiner);
  return {
    seed: options.seed,
    runs: options.runs,
    calls: prober.calls + examiner.calls,
    hangs: prober.hangs + examiner.hangs,
    dialect: isDialectKnown ? convention.dialect : null,
    readings: readings.map(({ report, check }) => ({
      name: report.name,
      accepted: isAccepted(report, options),
      says: report.says(convention),
      shownBy: check.name,
    })),
    obstacle: examination.obstacle,
    mistakes: examination.mistakes.found.map(({ report }) => report),
    toolNotes: [...examiner.toolNotes.values()],
    addressNote: examiner.addresses.note,
    unfreeableNote,
    exitCodeNote: exitCodeNoteOf(examination.results, convention),
    sample: examination.results.find(({ check, sample }) => sample && !isLeftOut(check, options))?.sample,
    checks: checkResults,
  };
}

/** A table of bins takes many calls to learn. So that is done only if the cases go wrong, and then all starts again. */
async function examine(
  prober: Examiner,
  examiner: Examiner,
  checks: readonly Check[],
  options: GradeOptions,
): Promise<Examination> {
  const { dialect = {}, onProgress } = options;
  onProgress?.('Finding how the program reads the rules');
  let found = await findConvention(prober, checks, dialect);
  let results = await runCases(examiner, checks, found, options);

  const ownBins = await learnBins(prober, found.convention, checks, results);
  if (ownBins !== undefined) {
    found = await findConvention(prober, checks, dialect, ownBins.limits);
    found = { ...found, readings: [...found.readings, ownBins.reading] };
    results = await runCases(examiner, checks, found, options);
  }

  const { convention } = found;
  const mistakes = new MistakeFinder(examiner, convention, results);
  let obstacle: Obstacle | undefined;
  // Many a right program fails an optional check. If no other case goes wrong, the random runs are trial enough.
  const failed = results.flatMap(({ check, run }) => (run === undefined || check.isOptional ? [] : run.last));
  if (failed.length > 0 && !examiner.time.neverEnds) {
    onProgress?.('Looking for mistakes in C');
    obstacle = await findObstacle(examiner, convention);
    await mistakes.find(failed);
  }
  return {
    checks,
    options,
    examiner,
    found,
    results,
    charges: new Charges(checks, results),
    obstacle,
    mistakes,
  };
}

async function resultOf(check: Check, examination: Examination): Promise<CheckResult> {
  const { checks, options } = examination;
  if (isLeftOut(check, options)) return leftOut(check);
  const weight = weightOf(check, options, checks);
  const isUnasked = weight === 0 && options.only === undefined;
  return { name: check.name, weight, isUnasked, ...(await findingOf(check, examination)) };
}
