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
  const own = resultsOf(check.name);
  if (own.length === 0 || own.some(showsEnough)) return undefined;
  const payers = charges.payersFor(check).map(({ name }) => name);
  return `the fault in ${payers.join(' and ')} spoils all of its cases`;
}
