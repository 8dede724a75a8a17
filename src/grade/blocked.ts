/** A check that no fault is charged to passes, unless other failures have left it nothing to judge. */
import type { Charges } from './charge.js';
import type { Check } from './checks/checks.js';
import { flagOf } from './plans.js';
import type { CaseResult } from './run/run-cases.js';

export function blockedReason(
  check: Check,
  results: readonly CaseResult[],
  charges: Charges<CaseResult>,
): string | undefined {
  const resultsOf = (name: string): CaseResult[] => results.filter((result) => result.check.name === name);

  // Otherwise a program that does nothing at all would pass each check that asks for nothing to change.
  for (const name of check.dependsOn ?? []) {
    const calls = resultsOf(name);
    if (calls.length > 0 && !calls.some(({ changedFile }) => changedFile)) {
      return `${flagOf(calls[0].situation.call)} never changes the map, so there is nothing to judge`;
    }
  }

  // A fault need not hide what a check is about. If -a makes its chunk too large, which only a slip in
  // `allocate` can cause, the map still shows whether that chunk was cut from the best fit.
  const showsEnough = ({ graveFault, changedFile }: CaseResult): boolean =>
    graveFault === undefined || (changedFile && !charges.canCause(check, graveFault));
  // A check that has only runs goes by the cases that those rest on.
  const cases = check.cases.length > 0 ? resultsOf(check.name) : (check.dependsOn ?? []).flatMap(resultsOf);
  if (cases.some(showsEnough)) return undefined;
  return `${spoilersOf(cases, charges)} spoils all of its cases`;
}

/** What a check that passes says of itself. */
export function passMessage(
  check: Check,
  results: readonly CaseResult[],
  charges: Charges<CaseResult>,
): string {
  const spoilt = results.filter((result) => result.check === check && result.faults.length > 0);
  if (spoilt.length === 0) return check.holds;
  return `it has no fault of its own, though ${spoilersOf(spoilt, charges)} spoils some of its cases`;
}

const spoilersOf = (cases: readonly CaseResult[], charges: Charges<CaseResult>): string =>
  `the fault in ${charges
    .payersFor(cases)
    .map(({ name }) => name)
    .join(' and ')}`;
