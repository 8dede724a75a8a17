/**
 * Says when a program goes wrong: the task whose calls fail most surely.
 *
 * A task ranks by failed * failed / calls, which is high when it covers many of the failures and few other calls.
 * With an `else` between the two merges, "merge" fails in 4 of 25 calls and ranks 0.64, and "merge with both
 * neighbours" fails in 4 of 4. A task that never goes right ranks higher still.
 */
import type { Check } from '../checks/checks.js';
import type { Situation, Task } from '../checks/tasks/task.js';

const NEVER_RIGHT_FACTOR = 2;
/** Another check's task may say it best, as for data that only a merge spoils. But it is likelier to fit by chance. */
const OTHER_CHECK_FACTOR = 1 / 2;

/** A right program's calls need never be counted, so they wait until this many have piled up. */
const MOST_UNCOUNTED = 10_000;

/** What leads a student to the mistake. */
export interface Clue {
  /** The program is wrong in `failed` of the `calls` that need a task, whose words complete "calls that ...". */
  readonly when: { readonly task: string; readonly failed: number; readonly calls: number };
  /** A sentence on what is known of the cause, if anything is. */
  readonly cause?: string;
  /** Where to look. */
  readonly hint: string;
  /** The name of the mistake in C that explains it, if one does. */
  readonly mistake?: string;
}

/** How a call went. One that shows another check's fault is wrong too, but says nothing about this check's. */
export type Outcome = 'right' | 'this fault' | 'another fault';

/** As much of a check as a tally needs. */
type Suspect = Pick<Check, 'hint' | 'tasks' | 'farReachingTasks' | 'surroundingTasks'>;

const tasksOf = ({ tasks = [], farReachingTasks = [], surroundingTasks = [] }: Suspect): Task[] => [
  ...tasks,
  ...farReachingTasks,
  ...surroundingTasks,
];

/** For one check, how the calls that need each task have gone. */
export class Tally {
  readonly #check: Suspect;
  readonly #counts: ReadonlyMap<Task, Record<Outcome, number>>;
  readonly #uncounted: { situation: Situation; outcome: Outcome }[] = [];

  constructor(check: Suspect, checks: readonly Check[]) {
    this.#check = check;
    // Of two tasks that rank equally, the first is named.
    const tasks = [check, ...checks].flatMap(tasksOf);
    this.#counts = new Map(tasks.map((task) => [task, { right: 0, 'this fault': 0, 'another fault': 0 }]));
  }

  add(situation: Situation, outcome: Outcome): void {
    this.#uncounted.push({ situation, outcome });
    if (this.#uncounted.length >= MOST_UNCOUNTED) this.#count();
  }

  /** The task that fails most surely, of those that one of these calls needs. */
  surestTask(failures: readonly Situation[], isCandidate = (_: Task): boolean => true): Task {
    const tasks = [...this.#counts.keys()].filter(
      (task) => isCandidate(task) && failures.some(task.isNeededIn),
    );
    return tasks.sort((a, b) => this.#rankOf(b) - this.#rankOf(a))[0];
  }

  clueFrom(task: Task): Clue {
    const { calls, failed } = this.#totalsOf(task);
    // The hint of another check's task is about that check's faults.
    const hint = this.#isOwn(task) ? task.hint : undefined;
    return { when: { task: task.words, failed, calls }, hint: hint ?? this.#check.hint };
  }

  #count(): void {
    for (const { situation, outcome } of this.#uncounted.splice(0)) {
      for (const [task, counts] of this.#counts) if (task.isNeededIn(situation)) counts[outcome]++;
    }
  }

  #rankOf(task: Task): number {
    const { calls, failed, withThisFault } = this.#totalsOf(task);
    const factor = (failed === calls ? NEVER_RIGHT_FACTOR : 1) * (this.#isOwn(task) ? 1 : OTHER_CHECK_FACTOR);
    return (withThisFault ** 2 / calls) * factor;
  }

  #isOwn(task: Task): boolean {
    return tasksOf(this.#check).includes(task);
  }

  #totalsOf(task: Task): { calls: number; failed: number; withThisFault: number } {
    this.#count();
    const counts = this.#counts.get(task) as Record<Outcome, number>;
    const failed = counts['this fault'] + counts['another fault'];
    return { calls: failed + counts.right, failed, withThisFault: counts['this fault'] };
  }
}
