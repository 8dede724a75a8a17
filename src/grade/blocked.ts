/** A check that no fault is charged to must still earn its pass: one of its own cases must show its work done. */
import type { Charges } from './charge.js';
import type { Check } from './checks/checks.js';
import { flagOf } from './plans.js';
import type { CaseResult } from './run/run-cases.js';

export function blockedReason(
  check: Check,
  results: readonly CaseResult[],
  charges: Charges,
): string | undefined {
  // Otherwise a program that does nothing at all would pass each check that asks for nothing to change.
  for (const kind of check.dependsOn ?? []) {
    const calls = results.filter(({ situation }) => situation.call.kind === kind);
    if (!calls.some(({ didItsWork, changedFile }) => didItsWork && changedFile)) {
      return `no call of ${flagOf({ kind })} did its work, so there is nothing to judge`;
    }
  }

  const cases = results.filter((result) => result.check === check);
  const because = (): string => {
    const spoilers = spoilersOf(cases, charges);
    return spoilers && `, because of the fault in ${spoilers}`;
  };
  if (
    check.cases.length > 0 &&
    !cases.some(({ didItsWork, isPrecondition }) => didItsWork && !isPrecondition)
  ) {
    return `none of its cases shows its work done${because()}`;
  }
  if (cases.some(({ didItsWork, isPrecondition }) => isPrecondition && !didItsWork)) {
    return `one of its cases leaves no sound map${because()}`;
  }
  return undefined;
}

/** What a check that passes says of itself. */
export function passMessage(check: Check, results: readonly CaseResult[], charges: Charges): string {
  const cases = results.filter((result) => result.check === check);
  const spoilers = spoilersOf(cases, charges);
  return spoilers
    ? `it has no fault of its own, though the fault in ${spoilers} spoils some of its cases`
    : check.holds;
}

const spoilersOf = (cases: readonly CaseResult[], charges: Charges): string =>
  charges
    .payersFor(cases)
    .map(({ name }) => name)
    .join(' and ');
