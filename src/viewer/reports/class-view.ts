import { causeInALine } from '../../render/cause.js';
import type { Report, ReportedCheck } from '../../render/report.js';
import { printable } from '../../render/text.js';
import { counted } from '../../syntax.js';
import { classes, h } from '../dom.js';
import { RESULT_SIGNS } from './report-view.js';

/** A row for each submission, and a column for each check. `addressOf` gives the link to the report at an index. */
export function classView(reports: readonly Report[], addressOf: (index: number) => string): HTMLElement {
  const names = [...new Set(reports.flatMap(({ checks }) => checks.map(({ name }) => name)))];
  // A report with a cause has no checks, and every report may have one.
  const hasChecks = names.length > 0;
  const checkOf = ({ checks }: Report, name: string): ReportedCheck | undefined =>
    checks.find((check) => check.name === name);
  const passes = (name: string): number =>
    reports.filter((report) => checkOf(report, name)?.result === 'pass').length;

  const row = (report: Report, index: number): HTMLElement =>
    h(
      'tr',
      {},
      h(
        'th',
        { scope: 'row' },
        h(
          'div',
          { class: 'name' },
          h('a', { href: addressOf(index) }, printable(report.name)),
          ...notesBadge(report),
        ),
      ),
      h('td', { class: 'number' }, report.score),
      ...(report.cause === null
        ? names.map((name) => resultCell(checkOf(report, name)))
        : [h('td', { class: 'cause fail', colspan: Math.max(names.length, 1) }, causeInALine(report.cause))]),
    );
  const table = h(
    'table',
    { 'aria-label': 'Scores' },
    h(
      'thead',
      {},
      h(
        'tr',
        {},
        h('th', { scope: 'col' }, 'Submission'),
        h('th', { scope: 'col', class: 'number' }, 'Score'),
        ...names.map((name) => h('th', { scope: 'col', class: 'check' }, h('span', {}, name))),
        ...(hasChecks ? [] : [h('th', { scope: 'col' }, 'Cause')]),
      ),
    ),
    h('tbody', {}, ...reports.map(row)),
    ...(hasChecks ? [passesFooter(names.map(passes))] : []),
  );
  const legend = [
    ...Object.entries(RESULT_SIGNS).map(([result, sign]) =>
      h('span', { class: result }, `${sign} ${result}`),
    ),
    h('span', { class: 'hint' }, '( ) does not count towards the score'),
  ];
  return h('section', { id: 'class' }, h('p', { class: 'legend' }, ...legend), table);
}

/** The report has the notes in full. */
function notesBadge({ notes }: Report): HTMLElement[] {
  if (notes.length === 0) return [];
  const title = notes.map(({ text }) => text).join('\n');
  return [h('span', { class: 'notes', title }, counted(notes.length, 'note'))];
}

function passesFooter(counts: readonly number[]): HTMLElement {
  return h(
    'tfoot',
    { class: classes({ hundreds: counts.some((count) => count >= 100) }) },
    h(
      'tr',
      {},
      h('th', { scope: 'row' }, 'Passed'),
      h('td', { class: 'number' }),
      ...counts.map((count) => h('td', { class: 'check' }, h('span', {}, String(count)))),
    ),
  );
}

function resultCell(check: ReportedCheck | undefined): HTMLElement {
  if (check === undefined) return h('td');
  const { name, result, weight } = check;
  const counts = weight > 0;
  return h(
    'td',
    {
      class: counts ? result : 'hint',
      title: name,
      'aria-label': counts ? result : `${result}, not counted`,
    },
    counts ? RESULT_SIGNS[result] : `(${RESULT_SIGNS[result]})`,
  );
}
