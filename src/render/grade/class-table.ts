/** A class's results as a table for the terminal. */
import type { Graded } from '../../grade/graded.js';
import { type CheckResult, requiredChecks } from '../../grade/verdict.js';
import { counted } from '../../syntax.js';
import { causeInALine } from '../cause.js';
import type { Paint } from '../colour.js';
import { printable, table } from '../text.js';
import { notesOf, percentOf } from './compose.js';

/** A row for each submission. */
export function renderClass(all: readonly Graded[], paint: Paint): string[] {
  const row = (graded: Graded): string[] => {
    const { name, verdict } = graded;
    const named = (result: CheckResult['result']): string[] =>
      requiredChecks(verdict).flatMap((check) => (check.result === result ? check.name : []));
    const remarks = Object.entries({
      failed: named('fail'),
      blocked: named('blocked'),
      reading: verdict.readings.map(({ name }) => name),
    })
      .filter(([, names]) => names.length > 0)
      .map(([what, names]) => `${what}: ${names.join(', ')}`);
    const outcome = verdict.cause ? [causeInALine(verdict.cause)] : remarks;
    const { length: noteCount } = notesOf(graded);
    const notes = noteCount === 0 ? [] : [counted(noteCount, 'note')];
    return [name, percentOf(verdict), [...outcome, ...notes].join('; ')].map(printable);
  };
  const [heading, ...rows] = table('lrl', [['name', 'score', ''], ...all.map(row)]);
  return [paint('title', heading), ...rows];
}
