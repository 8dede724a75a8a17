/** Runs the experiments, and tells which of a program's failed calls the mistakes that they show explain. */
import { type Case, planOf } from '../checks/cases.js';
import { situationOf, type Task } from '../checks/tasks/task.js';
import type { Convention } from '../convention/convention.js';
import type { JudgedCall } from '../judge/judge.js';
import type { Examiner } from '../run/examiner.js';
import type { Experiment, Mistake } from './experiment.js';
import { MISTAKES } from './mistakes.js';

/** What a report says of a mistake. */
export interface MistakeReport extends Pick<Mistake, 'name' | 'title' | 'hint'> {
  /** What the first experiment to show it has seen. */
  readonly seen: string;
}

export interface FoundMistake {
  readonly report: MistakeReport;
  /** The calls that it is shown to spoil. */
  readonly spoils: readonly Task[];
  readonly explains: (failed: JudgedCall) => boolean;
}

export async function findMistakes(examiner: Examiner, convention: Convention): Promise<FoundMistake[]> {
  // Many experiments share their plainest calls.
  const made = new Map<string, JudgedCall>();
  const make = async (testCase: Case): Promise<JudgedCall> => {
    const key = JSON.stringify(planOf(testCase));
    const judged = made.get(key) ?? (await examiner.tryCase(testCase, convention)).last;
    made.set(key, judged);
    return judged;
  };

  const found: FoundMistake[] = [];
  const isExplained = (judged: JudgedCall): boolean =>
    judged.faults.length > 0 && found.some(({ explains }) => explains(judged));
  for (const mistake of MISTAKES) {
    const shown: { seen: string; spoils: Task }[] = [];
    for (const experiment of mistake.experiments) {
      const calls = await observe(experiment, make);
      if (calls?.some(isExplained) === false)
        shown.push({ seen: experiment.seen(calls), spoils: experiment.spoils });
    }
    if (shown.length > 0)
      found.push(
        foundMistake(
          mistake,
          shown[0].seen,
          shown.map(({ spoils }) => spoils),
        ),
      );
  }
  return found;
}

/** The experiment's calls, if all of them go as it expects. */
async function observe(
  { observations }: Experiment,
  make: (testCase: Case) => Promise<JudgedCall>,
): Promise<JudgedCall[] | undefined> {
  const calls: JudgedCall[] = [];
  for (const [testCase, isAsExpected] of observations) {
    const judged = await make(testCase);
    if (!isAsExpected(judged, calls)) return undefined;
    calls.push(judged);
  }
  return calls;
}

function foundMistake(
  { name, title, hint, symptom }: Mistake,
  seen: string,
  spoils: readonly Task[],
): FoundMistake {
  const explains = (failed: JudgedCall): boolean => {
    const situation = situationOf(failed);
    return spoils.some((task) => task.isNeededIn(situation)) && (symptom?.(failed) ?? true);
  };
  return { report: { name, title, hint, seen }, spoils, explains };
}
