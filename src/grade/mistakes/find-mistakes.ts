/** Runs the experiments, and tells which of a program's failed calls the mistakes that they show explain. */
import { type Case, planOf } from '../checks/cases.js';
import { type Situation, situationOf, type Task } from '../checks/tasks/task.js';
import type { Convention } from '../convention/convention.js';
import type { JudgedCall } from '../judge/judge.js';
import { flagOf } from '../plans.js';
import type { Examiner } from '../run/examiner.js';
import type { CaseResult } from '../run/run-cases.js';
import type { Experiment, MistakeInC } from './experiment.js';
import { MISTAKES } from './mistakes.js';

/** What a report says of a mistake. */
export interface MistakeReport extends Pick<MistakeInC, 'name' | 'title' | 'hint'> {
  /** What the experiments have seen. */
  readonly seen: string;
}

export interface FoundMistake {
  readonly report: MistakeReport;
  /** The calls that it is shown to spoil. */
  readonly spoils: readonly Task[];
  readonly explains: (failed: JudgedCall) => boolean;
}

/** An experiment whose calls have all gone as it expects. */
interface Success {
  readonly experiment: Experiment;
  readonly calls: readonly JudgedCall[];
}

export class MistakeFinder {
  /** Empty until `find` is called. */
  readonly found: FoundMistake[] = [];
  readonly #examiner: Examiner;
  readonly #convention: Convention;
  /** The cases in which the program has done its work, and saved it. */
  readonly #working: readonly Situation[];
  /** Many experiments share their plainest calls. */
  readonly #callByPlan = new Map<string, JudgedCall>();
  #hasLooked = false;

  constructor(examiner: Examiner, convention: Convention, results: readonly CaseResult[]) {
    this.#working = results.flatMap(({ situation, didItsWork, changedFile }) =>
      didItsWork && changedFile ? situation : [],
    );
    this.#examiner = examiner;
    this.#convention = convention;
  }

  /** Makes the experiments that could explain one of these calls. It does so only once. */
  async find(failed: readonly JudgedCall[]): Promise<readonly FoundMistake[]> {
    if (this.#hasLooked) return this.found;
    this.#hasLooked = true;
    const situations = new Map(failed.map((judged) => [judged, situationOf(judged)]));
    for (const mistake of MISTAKES) {
      const suspects = [...situations].flatMap(([judged, situation]) =>
        hasSymptomOf(mistake, judged) ? situation : [],
      );
      const successes: Success[] = [];
      for (const experiment of mistake.experiments) {
        const isWanted = experiment.seen !== undefined || successes.length > 0;
        if (!isWanted || !suspects.some(experiment.spoils.isNeededIn)) continue;
        if (experiment.spoilsAll && this.#working.some(experiment.spoils.isNeededIn)) continue;
        const calls = await this.#observe(experiment);
        if (calls && !calls.some((call) => this.#isExplained(call))) successes.push({ experiment, calls });
      }
      if (successes.length > 0) this.found.push(foundMistake(mistake, successes, failed));
    }
    return this.found;
  }

  #isExplained(judged: JudgedCall): boolean {
    return judged.faults.length > 0 && this.found.some(({ explains }) => explains(judged));
  }

  /** The experiment's calls, if all of them go as it expects. */
  async #observe({ observations }: Experiment): Promise<JudgedCall[] | undefined> {
    const calls: JudgedCall[] = [];
    for (const [testCase, isAsExpected] of observations) {
      const judged = await this.#call(testCase);
      if (!isAsExpected(judged, calls)) return undefined;
      calls.push(judged);
    }
    return calls;
  }

  async #call(testCase: Case): Promise<JudgedCall> {
    const key = JSON.stringify(planOf(testCase));
    const judged =
      this.#callByPlan.get(key) ?? (await this.#examiner.tryCase(testCase, this.#convention)).last;
    this.#callByPlan.set(key, judged);
    return judged;
  }
}

const hasSymptomOf = ({ symptom }: MistakeInC, judged: JudgedCall): boolean => symptom?.(judged) ?? true;

function foundMistake(
  mistake: MistakeInC,
  successes: readonly Success[],
  allFailed: readonly JudgedCall[],
): FoundMistake {
  const { name, title, hint } = mistake;
  const spoils = successes.map(({ experiment }) => experiment.spoils);
  const explains = (failed: JudgedCall): boolean => {
    const situation = situationOf(failed);
    return spoils.some((task) => task.isNeededIn(situation)) && hasSymptomOf(mistake, failed);
  };
  return { report: { name, title, hint, seen: whatWasSeen(successes, allFailed) }, spoils, explains };
}

/** The first experiment tells it. If nothing has gone wrong with any other flag, that narrows down where to look. */
function whatWasSeen(successes: readonly Success[], failed: readonly JudgedCall[]): string {
  const [{ experiment, calls }] = successes;
  const wrong = [...failed, ...successes.flatMap(({ calls }) => calls)].filter(
    ({ faults }) => faults.length > 0,
  );
  const flags = new Set(wrong.map(({ call }) => flagOf(call)));
  const scope = flags.size === 1 ? ` Only ${[...flags]} has shown it.` : '';
  return `${experiment.seen?.(calls)}${scope}`;
}
