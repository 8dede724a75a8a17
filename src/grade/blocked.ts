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
    if (!calls.some(({ changedFile }) => changedFile)) {
      return `${flagOf(calls[0].situation.call)} never changes the map, so there is nothing to judge`;
    }
  }

  const comesToItsPoint = ({ graveFault }: CaseResult): boolean =>
    graveFault === undefined || !charges.canCause(check, graveFault);
  const own = resultsOf(check.name);
  if (own.length === 0 || own.some(comesToItsPoint)) return undefined;
  return 'each of its cases goes wrong for a reason that belongs to another check';
}
