/**
 * Which check each fault costs. No call does just one thing: a merge also files a chunk, so a bug in filing
 * spoils the cases of `merge` too. To charge one bug once, a fault goes to the first of these that there is:
 *
 * 1. The check of a broken task that the call needs, if that can cause such a fault. Of several, the task
 *    that explains most calls.
 * 2. A check that can cause it, and has failed already in a call like this one.
 * 3. The check whose case showed it, or else one that owns this kind of fault.
 *
 * A task is *broken* if it goes wrong in all of its own check's cases and at least half of all calls that need
 * it, or else in one of those cases and nine calls of ten. Suppose that a program splits off remainders of 4. All
 * cases of `split` with that remainder go wrong, so that task is broken, and when a case of `best-fit` or a random
 * run trips over it, `split` pays.
 *
 * The cases of an optional check count against no other check. A fault in one is excused if rule 1 or 2 names
 * a check that has failed anyway, and otherwise the optional check pays.
 */
import type { Check } from './checks/checks.js';
import type { Situation, Task } from './checks/tasks/task.js';
import { type Fault, isInFile } from './judge/faults.js';
import type { CaseResult } from './run/run-cases.js';

export const NEARLY_ALL = 0.9;

interface Charge {
  /** The check that pays. */
  readonly check: Check;
  readonly fault: Fault;
  readonly shownBy: CaseResult;
}

interface BrokenTask {
  readonly check: Check;
  readonly task: Task;
  readonly explains: (fault: Fault) => boolean;
  /** The calls that need it, and have a fault that it explains. */
  readonly failed: readonly CaseResult[];
}

export class Charges {
  readonly #checks: readonly Check[];
  readonly #brokenTasks: readonly BrokenTask[];
  readonly #charges: Charge[] = [];
  /** The charges made by rule 3. Such a bug shows only now and then, so it breaks no task. */
  readonly #precedents: Charge[] = [];

  constructor(checks: readonly Check[], results: readonly CaseResult[]) {
    this.#checks = checks;
    const faults = results.flatMap((shownBy) => shownBy.faults.map((fault) => ({ shownBy, fault })));
    const suspects = checks.filter((check) => faults.some(({ shownBy }) => shownBy.check === check));
    this.#brokenTasks = mostExplainingFirst(suspects.flatMap((check) => this.#brokenTasksOf(check, results)));

    // A fault that its case's own check can cause comes first, to be the precedent for the same bug in other cases.
    // Those of optional checks come last, when it is known which other checks have failed.
    const turnOf = ({ shownBy, fault }: Omit<Charge, 'check'>): number =>
      shownBy.isKeptApart ? 2 : this.#canCause(shownBy.check, fault) ? 0 : 1;
    for (const { shownBy, fault } of faults.sort((a, b) => turnOf(a) - turnOf(b)))
      this.#charge(shownBy, fault);
  }

  #charge(shownBy: CaseResult, fault: Fault): void {
    const known =
      this.#byBrokenTask(shownBy.situation, fault) ??
      this.#byPrecedent(this.#precedents, shownBy.situation, fault);
    const isKnown = known !== undefined && (countsAgainst(shownBy, known) || this.against(known).length > 0);
    const charge = { check: isKnown ? known : this.#byCaseOrKind(shownBy, fault), fault, shownBy };
    this.#charges.push(charge);
    if (!isKnown) this.#precedents.push(charge);
  }

  /** The faults that a check pays for, those of its own cases first. */
  against(check: Check): Charge[] {
    const charges = this.#charges.filter(
      (charge) => charge.check === check && countsAgainst(charge.shownBy, check),
    );
    const own = charges.filter(({ shownBy }) => shownBy.check === check);
    return [...own, ...charges.filter((charge) => !own.includes(charge))];
  }

  /** The checks that pay for what went wrong in these cases. */
  payersFor(cases: readonly CaseResult[]): Check[] {
    const charges = this.#charges.filter(({ shownBy }) => cases.includes(shownBy));
    return this.#checks.filter((check) => charges.some((charge) => charge.check === check));
  }

  /**
   * Whether a fault in a random run may come from a bug that is paid for already. Every charge counts as
   * a precedent here, since a run meets a known bug in shapes that no case has.
   */
  isPaidFor(situation: Situation, fault: Fault): boolean {
    const payer = this.#byBrokenTask(situation, fault) ?? this.#byPrecedent(this.#charges, situation, fault);
    return payer !== undefined;
  }

  /** A kind of fault that no check owns, such as a crash, can be anyone's. */
  #canCause(check: Check, fault: Fault): boolean {
    const owners = this.#ownersOf(fault);
    return owners.length === 0 || owners.includes(check);
  }

  /** Rule 1. */
  #byBrokenTask(situation: Situation, fault: Fault): Check | undefined {
    return this.#brokenTasks.find(({ task, explains }) => task.isNeededIn(situation) && explains(fault))
      ?.check;
  }

  /** Rule 2. */
  #byPrecedent(precedents: readonly Charge[], situation: Situation, fault: Fault): Check | undefined {
    return precedents.find(
      (charge) => this.#canCause(charge.check, fault) && isLike(charge, situation, fault),
    )?.check;
  }

  /** Rule 3. Of the owners that have a part in the call, the last in the table is the most special. */
  #byCaseOrKind({ check, situation, isKeptApart }: CaseResult, fault: Fault): Check {
    if (isKeptApart || this.#canCause(check, fault)) return check;
    const hasAPart = ({ tasks }: Check): boolean => tasks?.some((task) => task.isNeededIn(situation)) ?? true;
    return this.#ownersOf(fault).findLast(hasAPart) ?? check;
  }

  #ownersOf({ kind }: Fault): Check[] {
    return this.#checks.filter(({ owns }) => owns?.includes(kind));
  }

  #brokenTasksOf(check: Check, results: readonly CaseResult[]): BrokenTask[] {
    const { tasks = [], farReachingTasks = [], surroundingTasks = [] } = check;
    const broken: BrokenTask[] = [];
    for (const task of [...tasks, ...farReachingTasks, ...surroundingTasks]) {
      const canCause = (fault: Fault): boolean => {
        if (surroundingTasks.includes(task)) return fault.kind === 'crash';
        // What -s prints is its own business, whatever else is wrong.
        return (farReachingTasks.includes(task) && fault.kind !== 'output') || this.#canCause(check, fault);
      };
      const calls = results.filter(({ situation }) => task.isNeededIn(situation));
      const failed = calls.filter(({ faults }) => faults.some(canCause));
      // If many of the calls get through, the crash is in the allocator after all.
      if (surroundingTasks.includes(task) && failed.length < NEARLY_ALL * calls.length) continue;
      // Say that every call crashes on its way out, after it has saved. That does not explain a missed merge.
      const leftWrongFiles = failed.filter(({ isFileRight }) => !isFileRight);
      const add = (explains: BrokenTask['explains']): void => {
        broken.push({ check, task, explains, failed: calls.filter(({ faults }) => faults.some(explains)) });
      };
      if (isBrokenBy(leftWrongFiles, calls, check)) add(canCause);
      else if (isBrokenBy(failed, calls, check)) add((fault) => canCause(fault) && !isInFile(fault));
    }
    return broken;
  }
}

export const countsAgainst = (result: CaseResult, check: Check): boolean =>
  result.check === check || !result.isKeptApart;

/** Whether these failures, among all the `calls` that need one of a check's tasks, show that task to be broken. */
function isBrokenBy(failed: readonly CaseResult[], calls: readonly CaseResult[], check: Check): boolean {
  const shareFailedOf = (some: readonly CaseResult[]): number =>
    some.filter((call) => failed.includes(call)).length / Math.max(1, some.length);
  const ofOwn = shareFailedOf(calls.filter((call) => call.check === check));
  const ofAll = shareFailedOf(calls.filter((call) => countsAgainst(call, check)));
  return (ofOwn === 1 && ofAll >= 0.5) || (ofOwn > 0 && ofAll >= NEARLY_ALL);
}

/**
 * Each task in turn is the one that fails most of the calls that those before it leave unexplained. If a program never
 * splits, "ask for a size that is not a multiple of 4" looks broken too, but "split a chunk" leaves it nothing.
 */
function mostExplainingFirst(tasks: readonly BrokenTask[]): BrokenTask[] {
  const explained = new Set<CaseResult>();
  const unexplainedOf = ({ failed }: BrokenTask): number =>
    failed.filter((call) => !explained.has(call)).length;
  const ordered: BrokenTask[] = [];
  for (let rest = tasks; rest.length > 0; ) {
    const [first, ...others] = rest.toSorted((a, b) => unexplainedOf(b) - unexplainedOf(a));
    ordered.push(first);
    for (const call of first.failed) explained.add(call);
    rest = others;
  }
  return ordered;
}

/** Two calls are alike if they share one of the check's tasks, and either their flag or their kind of fault. */
function isLike(precedent: Charge, situation: Situation, fault: Fault): boolean {
  const { tasks } = precedent.check;
  const earlier = precedent.shownBy.situation;
  const isSameKind = precedent.fault.kind === fault.kind;
  // A check that names no task has only the kind of fault to go by.
  if (tasks === undefined) return isSameKind;
  const sharesATask = tasks.some((task) => task.isNeededIn(earlier) && task.isNeededIn(situation));
  return sharesATask && (isSameKind || earlier.call.kind === situation.call.kind);
}
