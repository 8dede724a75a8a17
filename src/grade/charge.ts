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

/** What a case showed. */
export interface Observation {
  readonly check: Check;
  readonly situation: Situation;
  readonly faults: readonly Fault[];
  readonly isFileRight: boolean;
}

export interface Charge<Shown extends Observation> {
  /** The check that pays. */
  readonly check: Check;
  readonly fault: Fault;
  readonly shown: Shown;
}

interface BrokenTask {
  readonly check: Check;
  readonly task: Task;
  readonly canCause: (fault: Fault) => boolean;
  readonly failedCalls: number;
}

export class Charges<Shown extends Observation> {
  readonly #checks: readonly Check[];
  readonly #brokenTasks: readonly BrokenTask[];
  readonly #charges: Charge<Shown>[] = [];
  /** The charges made by rule 3. Such a bug shows only now and then, so it breaks no task. */
  readonly #precedents: Charge<Shown>[] = [];

  constructor(checks: readonly Check[], observations: readonly Shown[]) {
    this.#checks = checks;
    this.#brokenTasks = checks
      .flatMap((check) => this.#brokenTasksOf(check, observations))
      .sort((a, b) => b.failedCalls - a.failedCalls);

    const faults = observations.flatMap((shown) => shown.faults.map((fault) => ({ shown, fault })));
    // What a check finds in its own field comes first, to be the precedent for its echoes in other checks' cases.
    const inOwnField = faults.filter(({ shown, fault }) => this.canCause(shown.check, fault));
    const echoes = faults.filter((fault) => !inOwnField.includes(fault));
    for (const { shown, fault } of [...inOwnField, ...echoes]) {
      const known = this.knownCause(shown.situation, fault);
      const charge = { check: known ?? this.#newCause(shown, fault), fault, shown };
      this.#charges.push(charge);
      if (known === undefined) this.#precedents.push(charge);
    }
  }

  /** The faults that a check pays for, those of its own cases first. */
  against(check: Check): Charge<Shown>[] {
    const charges = this.#charges.filter((charge) => charge.check === check);
    const own = charges.filter(({ shown }) => shown.check === check);
    return [...own, ...charges.filter((charge) => !own.includes(charge))];
  }

  /** Rules 1 and 2. */
  knownCause(situation: Situation, fault: Fault): Check | undefined {
    const broken = this.#brokenTasks.find(({ task, canCause }) => task(situation) && canCause(fault));
    if (broken !== undefined) return broken.check;
    return this.#precedents.find(
      (charge) => this.canCause(charge.check, fault) && isLike(charge, situation, fault),
    )?.check;
  }

  /** A kind of fault that no check owns, such as a crash, can be anyone's. */
  canCause(check: Check, fault: Fault): boolean {
    const owners = this.#ownersOf(fault);
    return owners.length === 0 || owners.includes(check);
  }

  /** Rule 3. The table runs from the general to the special, so of the owners with a task in the call, the last pays. */
  #newCause({ check, situation }: Observation, fault: Fault): Check {
    if (this.canCause(check, fault)) return check;
    const owners = this.#ownersOf(fault);
    return owners.findLast(({ tasks }) => tasks?.some((task) => task(situation))) ?? owners[0];
  }

  #ownersOf({ kind }: Fault): Check[] {
    return this.#checks.filter(({ owns }) => owns?.includes(kind));
  }

  #brokenTasksOf(check: Check, observations: readonly Observation[]): BrokenTask[] {
    const { tasks = [], basics = [] } = check;
    return [...tasks, ...basics].flatMap((task) => {
      const calls = observations.filter(({ situation }) => task(situation));
      const own = calls.filter((call) => call.check === check);
      const canCause = (fault: Fault): boolean => {
        // A program that crashes only once it has saved the right map has other reasons for a wrong one.
        if (own.every(({ isFileRight }) => isFileRight)) return !isInFile(fault);
        return basics.includes(task) || this.canCause(check, fault);
      };
      const failed = calls.filter(({ faults }) => faults.some(canCause));
      const failsAllItsOwn = own.length > 0 && own.every((call) => failed.includes(call));
      const isBroken = failsAllItsOwn && failed.length >= calls.length / 2;
      return isBroken ? { check, task, canCause, failedCalls: failed.length } : [];
    });
  }
}

/** Two calls are alike if they share one of the check's tasks, and either their flag or their kind of fault. */
function isLike(precedent: Charge<Observation>, situation: Situation, fault: Fault): boolean {
  const { tasks } = precedent.check;
  const earlier = precedent.shown.situation;
  const isSameKind = precedent.fault.kind === fault.kind;
  // A check that names no task has only the kind of fault to go by.
  if (tasks === undefined) return isSameKind;
  const sharesATask = tasks.some((task) => task(earlier) && task(situation));
  return sharesATask && (isSameKind || earlier.call.kind === situation.call.kind);
}
