/** Chooses which of a check's failed calls to show, and what to say of where the bug is. */
import { countsAgainst } from './charge.js';
import type { Check } from './checks/checks.js';
import { any as anyCall, changingAMap, loading, saving } from './checks/tasks/calls.js';
import { situationOf, type Task } from './checks/tasks/task.js';
import type { Examination } from './examination.js';
import { type Clue, type Outcome, Tally } from './explain/when.js';
import { failsForWholeFlags, symptomOf } from './explain/whole-flag.js';
import type { Fault } from './judge/faults.js';
import type { JudgedCall } from './judge/judge.js';
import type { FoundMistake } from './mistakes/find-mistakes.js';
import type { Reproduction } from './run/examiner.js';
import type { CaseResult } from './run/run-cases.js';

export interface ChosenCase {
  readonly shown: CaseResult;
  readonly clue: Clue;
}

export const runOf = ({ run }: CaseResult): Reproduction => run as Reproduction;

export const outcomeOf = (faults: readonly Fault[], isThisFault: boolean): Outcome =>
  isThisFault ? 'this fault' : faults.length > 0 ? 'another fault' : 'right';

/** Counts the cases that bear on a check. `failed` are those whose fault is being looked for. */
export function addCases(
  tally: Tally,
  check: Check,
  failed: readonly CaseResult[],
  { results }: Examination,
): Tally {
  for (const result of results.filter((result) => countsAgainst(result, check))) {
    tally.add(result.situation, outcomeOf(result.faults, failed.includes(result)));
  }
  return tally;
}

/** A case that no mistake in C explains shows a further bug, and so comes first. */
export function chooseCase(
  check: Check,
  failed: readonly CaseResult[],
  examination: Examination,
): ChosenCase {
  const explanations = examination.mistakes.found.map((mistake) => ({
    mistake,
    cases: failed.filter((result) => mistake.explains(runOf(result).last)),
  }));
  const unexplained = failed.filter((result) => !explanations.some(({ cases }) => cases.includes(result)));
  if (unexplained.length > 0) return caseOfASlip(check, unexplained, examination);

  const [{ mistake, cases }] = explanations.sort((a, b) => b.cases.length - a.cases.length);
  const tally = addCases(tallyFor(mistake), check, cases, examination);
  const task = tally.surestTask(cases.map(({ situation }) => situation));
  return { shown: firstThatNeeds(task, cases), clue: clueTo(mistake, tally.clueFrom(task)) };
}

/** The first case of the task that fails most surely. */
function caseOfASlip(check: Check, failed: readonly CaseResult[], examination: Examination): ChosenCase {
  const tally = addCases(new Tally(check, examination.checks), check, failed, examination);
  const isWholeFlag = failsForWholeFlags(failed, examination.results);
  const situations = failed.map(({ situation }) => situation);
  const task = tally.surestTask(situations, ({ isGeneral = false }) => isGeneral || !isWholeFlag);
  const shown = firstThatNeeds(task, failed);
  const clue = tally.clueFrom(task);
  const symptom = isWholeFlag
    ? symptomOf(
        runOf(shown).last,
        failed.map((result) => runOf(result).last),
      )
    : undefined;
  return { shown, clue: symptom ? { ...clue, cause: symptom.sentence, hint: symptom.hint } : clue };
}

const firstThatNeeds = (task: Task, cases: readonly CaseResult[]): CaseResult =>
  cases.find(({ situation }) => task.isNeededIn(situation)) as CaseResult;

/** A mistake that spoils whole flags may be told best by a wider task, such as saving a map. */
function tallyFor({ spoils, report }: FoundMistake): Tally {
  const wider = spoils.every(({ isGeneral }) => isGeneral) ? [changingAMap, saving, loading, anyCall] : [];
  return new Tally({ tasks: [...spoils, ...wider], hint: report.hint }, []);
}

const clueTo = ({ report }: FoundMistake, { when }: Clue): Clue => ({
  when,
  cause: `The likely cause is ${report.title}, as the top of this report shows.`,
  hint: report.hint,
  mistake: report.name,
});

/** The clue to a failed call of a random run. `calls` is how those of all the runs have gone. */
export function clueInRuns(failed: JudgedCall, calls: Tally, mistakes: readonly FoundMistake[]): Clue {
  const mistake = mistakes.find(({ explains }) => explains(failed));
  const isCandidate = ({ isGeneral = false }: Task): boolean => isGeneral || mistake === undefined;
  const clue = calls.clueFrom(calls.surestTask([situationOf(failed)], isCandidate));
  return mistake === undefined ? clue : clueTo(mistake, clue);
}
