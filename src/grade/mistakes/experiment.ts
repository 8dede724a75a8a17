/**
 * An *experiment* shows a mistake by a case that goes wrong, and twins that differ from it in one thing:
 *
 *   free a chunk at 16,384    must go right
 *   free a chunk at 32,768    must go wrong
 */
import type { Case } from '../checks/cases.js';
import type { Task } from '../checks/tasks/task.js';
import type { JudgedCall } from '../judge/judge.js';

/** What must be seen in a call, given the experiment's calls before it. */
export type Expectation = (call: JudgedCall, earlier: readonly JudgedCall[]) => boolean;
export type Observation = readonly [Case, Expectation];

export interface Experiment {
  /** They are made in order, up to the first that is not as expected. */
  readonly observations: readonly Observation[];
  /**
   * What those calls have shown, in a sentence that names the case and its twin. Without it, the experiment
   * shows no mistake, and only adds to what is explained by one that another has shown.
   */
  readonly seen?: (calls: readonly JudgedCall[]) => string;
  /** The calls in which the mistake is then known to matter. */
  readonly spoils: Task;
  /** Whether the mistake would spoil every one of those. If so, a case that has done its work rules it out. */
  readonly spoilsAll?: boolean;
}

/** A mistake in the C around the allocator. */
export interface MistakeInC {
  /** For `--json`. */
  readonly name: string;
  /** To complete "The likely cause is ...". */
  readonly title: string;
  /** What usually causes what was seen, and what to do. */
  readonly hint: string;
  /** Any one of them shows it. */
  readonly experiments: readonly Experiment[];
  /** How a call that it spoils looks, if that is always the same. */
  readonly symptom?: (call: JudgedCall) => boolean;
}

/** The same experiments, for a row in which they count only once another has shown the mistake. */
export const onceShown = (experiments: readonly Experiment[]): Experiment[] =>
  experiments.map((experiment) => ({ ...experiment, seen: undefined }));
