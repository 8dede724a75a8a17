import { causeInALine } from '../../render/cause.js';
import type { Report, ReportedCheck } from '../../render/report.js';
import { printable } from '../../render/text.js';
import { counted } from '../../syntax.js';
import { button, classes, goToPart, h } from '../dom.js';
import { countUnmarked, countZeros, isUnmarked } from './class-counts.js';
import { RESULT_SIGNS } from './report-view.js';
import { samplesView } from './samples-view.js';

/** The counts, the table of scores, and everyone's sample of `-s`. `addressOf` gives the link to the report at an index. */
export function classView(reports: readonly Report[], addressOf: (index: number) => string): HTMLElement {
  const linkTo = (report: Report): HTMLElement =>
    h('a', { href: addressOf(reports.indexOf(report)) }, printable(report.name));
  const samples = samplesView(reports, linkTo);
  const legend = h(
    'p',
    { class: 'legend' },
    ...Object.entries(RESULT_SIGNS).map(([result, sign]) =>
      h('span', { class: result }, `${sign} ${result}`),
    ),
    h('span', { class: 'hint' }, '( ) does not count towards the score'),
  );
  if (samples !== null)
    legend.append(button('See what -s printed', () => goToPart(samples), { class: 'follow controls' }));
  const scores = h('section', { id: 'class' }, countsView(reports), legend, scoreTable(reports, linkTo));
  return h('div', {}, scores, samples ?? '');
}

function countsView(reports: readonly Report[]): HTMLElement {
  const zeros = countZeros(reports);
  return h(
    'p',
    { id: 'counts' },
    h('span', { class: classes({ unmarked: reports.some(isUnmarked) }) }, countUnmarked(reports)),
    ...(zeros === null ? [] : [' ', h('span', { class: 'fail' }, zeros)]),
  );
}

/** A row for each submission, and a column for each check. */
function scoreTable(reports: readonly Report[], linkTo: (report: Report) => HTMLElement): HTMLElement {
  const names = [...new Set(reports.flatMap(({ checks }) => checks.map(({ name }) => name)))];
  // A report with a cause has no checks, and every report may have one.
  const hasChecks = names.length > 0;
  const checkOf = ({ checks }: Report, name: string): ReportedCheck | undefined =>
    checks.find((check) => check.name === name);
  const passes = (name: string): number =>
    reports.filter((report) => checkOf(report, name)?.result === 'pass').length;

  const row = (report: Report): HTMLElement =>
    h(
      'tr',
      {},
      h('th', { scope: 'row' }, h('div', { class: 'name' }, linkTo(report), ...notesBadge(report))),
      h(
        'td',
        { class: 'number' },
        h('span', { class: classes({ unmarked: isUnmarked(report) }) }, report.score),
      ),
      ...(report.cause === null
        ? names.map((name) => resultCell(checkOf(report, name)))
        : [
            h(
              'td',
              {
                class: `cause ${isUnmarked(report) ? 'needs-you' : 'fail'}`,
                colspan: Math.max(names.length, 1),
              },
              causeInALine(report.cause),
            ),
          ]),
    );
  return h(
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
