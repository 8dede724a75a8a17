/**
 * Which check each fault costs. No call does just one thing: a merge also files a chunk, so a bug in filing
 * spoils the cases of `merge` too. To charge one bug once, a fault goes to the first of these that there is:
 *
 * 1. The check of a broken task that the call needs, if that can cause such a fault. Of several, the task
 *    that fails most calls.
 * 2. A check that can cause it, and has failed already in a call like this one.
 * 3. The check whose case showed it, or else one that owns this kind of fault.
 *
 * A task is *broken* if it goes wrong in all of its own check's cases, and in at least half of all calls that
 * need it. Suppose that a program splits off remainders of 4. All cases of `split` with that remainder go wrong,
 * so that task is broken, and when a case of `best-fit` or a random run trips over it, `split` pays.
 */
import type { Check } from './checks/checks.js';
import type { Situation, Task } from './checks/tasks.js';
import { type Fault, isInFile } from './judge/faults.js';
import type { CaseResult } from './run/run-cases.js';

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
  readonly failedCalls: number;
}

export class Charges {
  readonly #checks: readonly Check[];
  readonly #brokenTasks: readonly BrokenTask[];
  readonly #charges: Charge[] = [];
  /** The charges made by rule 3. Such a bug shows only now and then, so it breaks no task. */
  readonly #precedents: Charge[] = [];

  constructor(checks: readonly Check[], results: readonly CaseResult[]) {
    this.#checks = checks;
    this.#brokenTasks = checks
      .flatMap((check) => this.#brokenTasksOf(check, results))
      .sort((a, b) => b.failedCalls - a.failedCalls);

    const faults = results.flatMap((shownBy) => shownBy.faults.map((fault) => ({ shownBy, fault })));
    // A fault that its case's own check can cause comes first, to be the precedent for the same bug in other cases.
    const ownedFaults = faults.filter(({ shownBy, fault }) => this.#canCause(shownBy.check, fault));
    const otherFaults = faults.filter((fault) => !ownedFaults.includes(fault));
    for (const { shownBy, fault } of [...ownedFaults, ...otherFaults]) {
      const known =
        this.#byBrokenTask(shownBy.situation, fault) ??
        this.#byPrecedent(this.#precedents, shownBy.situation, fault);
      const charge = { check: known ?? this.#byCaseOrKind(shownBy, fault), fault, shownBy };
      this.#charges.push(charge);
      if (known === undefined) this.#precedents.push(charge);
    }
  }

  /** The faults that a check pays for, those of its own cases first. */
  against(check: Check): Charge[] {
    const charges = this.#charges.filter((charge) => charge.check === check);
    const own = charges.filter(({ shownBy }) => shownBy.check === check);
    return [...own, ...charges.filter((charge) => !own.includes(charge))];
  }

  /** The checks that pay for what went wrong in these cases. */
  payersFor(cases: readonly CaseResult[]): Check[] {
    return this.#checks.filter((check) => this.against(check).some(({ shownBy }) => cases.includes(shownBy)));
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
    return this.#brokenTasks.find(({ task, explains }) => task(situation) && explains(fault))?.check;
  }

  /** Rule 2. */
  #byPrecedent(precedents: readonly Charge[], situation: Situation, fault: Fault): Check | undefined {
    return precedents.find(
      (charge) => this.#canCause(charge.check, fault) && isLike(charge, situation, fault),
    )?.check;
  }

  /** Rule 3. Of the owners that have a part in the call, the last in the table is the most special. */
  #byCaseOrKind({ check, situation }: CaseResult, fault: Fault): Check {
    if (this.#canCause(check, fault)) return check;
    const hasAPart = ({ tasks }: Check): boolean => tasks?.some((task) => task(situation)) ?? true;
    return this.#ownersOf(fault).findLast(hasAPart) ?? check;
  }

  #ownersOf({ kind }: Fault): Check[] {
    return this.#checks.filter(({ owns }) => owns?.includes(kind));
  }

  #brokenTasksOf(check: Check, results: readonly CaseResult[]): BrokenTask[] {
    const { tasks = [], farReachingTasks = [] } = check;
    const broken: BrokenTask[] = [];
    for (const task of [...tasks, ...farReachingTasks]) {
      // What -s prints is its own business, whatever else is wrong.
      const canCause = (fault: Fault): boolean =>
        (farReachingTasks.includes(task) && fault.kind !== 'output') || this.#canCause(check, fault);
      const calls = results.filter(({ situation }) => task(situation));
      const failed = calls.filter(({ faults }) => faults.some(canCause));
      // Say that every call crashes on its way out, after it has saved. That does not explain a missed merge.
      const leftWrongFiles = failed.filter(({ isFileRight }) => !isFileRight);
      if (isBrokenBy(failed, calls, check)) {
        broken.push({
          check,
          task,
          failedCalls: failed.length,
          explains: (fault) => canCause(fault) && !isInFile(fault),
        });
      }
      if (isBrokenBy(leftWrongFiles, calls, check)) {
        broken.push({ check, task, failedCalls: leftWrongFiles.length, explains: canCause });
      }
    }
    return broken;
  }
}

/** Whether these failures, among all the `calls` that need one of a check's tasks, show that task to be broken. */
function isBrokenBy(failed: readonly CaseResult[], calls: readonly CaseResult[], check: Check): boolean {
  const own = calls.filter((call) => call.check === check);
  return own.length > 0 && own.every((call) => failed.includes(call)) && failed.length >= calls.length / 2;
}

/** Two calls are alike if they share one of the check's tasks, and either their flag or their kind of fault. */
function isLike(precedent: Charge, situation: Situation, fault: Fault): boolean {
  const { tasks } = precedent.check;
  const earlier = precedent.shownBy.situation;
  const isSameKind = precedent.fault.kind === fault.kind;
  // A check that names no task has only the kind of fault to go by.
  if (tasks === undefined) return isSameKind;
  const sharesATask = tasks.some((task) => task(earlier) && task(situation));
  return sharesATask && (isSameKind || earlier.call.kind === situation.call.kind);
}
