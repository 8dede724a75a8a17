import type { Report, ReportedCheck } from '../../render/report.js';
import { button, goToPart, h, panel } from '../dom.js';
import { isUnmarked } from './class-counts.js';
import { failureView, passageView } from './failure-view.js';
import type { WorkOn } from './map-figures.js';

export const RESULT_SIGNS: Readonly<Record<ReportedCheck['result'], string>> = {
  pass: '✓',
  fail: '✗',
  blocked: '–',
};

/** One submission's report: the score, how its maps were read, any warnings, every check, and then each failure. */
export function reportView(report: Report, workOn: WorkOn): HTMLElement {
  const { summary, cause, nextStep, reading, warnings, notes, sample, checks, leftOut } = report;
  const passages = sample === null ? notes : [...notes, sample];
  const failures = new Map(
    checks.flatMap((check) =>
      check.failure === null ? [] : [[check, failureView(check.name, check.failure, workOn)]],
    ),
  );
  const checksPanel = panel(
    'checks',
    'Checks',
    [],
    h('table', {}, h('tbody', {}, ...checks.map((check) => checkRow(check, failures.get(check))))),
    ...(leftOut === null ? [] : [h('p', {}, leftOut)]),
  );
  return h(
    'div',
    { id: 'report' },
    h(
      'section',
      { id: 'verdict' },
      h('p', { id: 'score' }, summary),
      ...(cause === null
        ? []
        : [h('div', { id: 'cause', class: isUnmarked(report) ? 'needs-you' : '' }, passageView(cause))]),
      ...(nextStep === null ? [] : [h('p', {}, nextStep)]),
      ...reading.map((paragraph) => h('p', {}, paragraph)),
    ),
    ...(warnings.length === 0
      ? []
      : [panel('warnings', 'Read this first', [], ...warnings.map(passageView))]),
    ...(cause === null ? [checksPanel] : []),
    ...(passages.length === 0 ? [] : [panel('notes', 'Notes', [], ...passages.map(passageView))]),
    ...failures.values(),
  );
}

function checkRow({ name, result, remark }: ReportedCheck, failure: HTMLElement | undefined): HTMLElement {
  const link = button('See why', () => failure && goToPart(failure), {
    class: 'follow controls',
    'aria-label': `See why ${name} failed`,
  });
  return h(
    'tr',
    {},
    h('td', { class: result }, h('span', { 'aria-hidden': 'true' }, RESULT_SIGNS[result]), ` ${result}`),
    h('th', { scope: 'row' }, name),
    h('td', {}, remark, ...(failure === undefined ? [] : [' ', link])),
  );
}
