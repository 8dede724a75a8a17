/** A class's results as a table for the terminal. */
import type { Graded } from '../../grade/graded.js';
import { type CheckResult, requiredChecks, scoreOf } from '../../grade/verdict.js';
import { counted } from '../../syntax.js';
import { causeInALine } from '../cause.js';
import type { Paint } from '../colour.js';
import { printable, wrap } from '../text.js';
import { notesOf, percentOf } from './compose.js';

const WIDEST_NAME_COLUMN = 28;

interface ClassRow {
  readonly name: string;
  readonly score: string;
  readonly remarks: string;
}

/** A row for each submission, and a count of those that need the teacher. */
export function renderClass(all: readonly Graded[], paint: Paint): string[] {
  const rows = [{ name: 'name', score: 'score', remarks: '' }, ...all.map(rowOf)];
  const widest = (texts: string[]): number => texts.reduce((most, { length }) => Math.max(most, length), 0);
  const nameWidth = widest(rows.map(({ name }) => name).filter(({ length }) => length <= WIDEST_NAME_COLUMN));
  const scoreWidth = widest(rows.map(({ score }) => score));
  const indent = ' '.repeat(nameWidth + scoreWidth + 6);
  // A longer name pushes only its own row to the right.
  const [heading, ...lines] = rows.flatMap(({ name, score, remarks }) => {
    const lead = `  ${name}  ${score.padStart(nameWidth + scoreWidth - name.length)} `;
    return wrap(remarks === '' ? '' : ` ${remarks}`, lead, indent);
  });

  const { length: unmarked } = all.filter(({ verdict }) => scoreOf(verdict) === null);
  const count = `${counted(unmarked, 'submission')} ${unmarked === 1 ? 'has' : 'have'} no mark yet.`;
  return [paint('title', heading), ...lines, ...(unmarked === 0 ? [] : ['', `  ${count}`])];
}

function rowOf(graded: Graded): ClassRow {
  const { name, shownName = name, verdict } = graded;
  const named = (result: CheckResult['result']): string[] =>
    requiredChecks(verdict).flatMap((check) => (check.result === result ? check.name : []));
  const findings = Object.entries({
    failed: named('fail'),
    blocked: named('blocked'),
    reading: verdict.readings.map((reading) => reading.name),
  })
    .filter(([, names]) => names.length > 0)
    .map(([what, names]) => `${what}: ${names.join(', ')}`);
  const warning = verdict.obstacle ? ['cannot be used yet'] : [];
  const outcome = verdict.cause ? [causeInALine(verdict.cause)] : [...warning, ...findings];
  const { length: noteCount } = notesOf(graded);
  const notes = noteCount === 0 ? [] : [counted(noteCount, 'note')];
  return {
    name: printable(shownName),
    score: percentOf(verdict),
    remarks: printable([...outcome, ...notes].join('; ')),
  };
}
