import type { Report } from '../../render/report.js';
import { h, panel } from '../dom.js';

/** What everyone's `-s` printed, under the true figures of the one map that they were all given. Null if nobody has a sample. */
export function samplesView(
  reports: readonly Report[],
  linkTo: (report: Report) => HTMLElement,
): HTMLElement | null {
  const figures = reports.find(({ sample }) => sample !== null)?.sample?.figures;
  if (figures === undefined) return null;
  const entry = (report: Report): HTMLElement => h('li', {}, h('h3', {}, linkTo(report)), printedBy(report));
  return panel(
    'samples',
    'What -s printed',
    [h('span', { class: 'hint' }, 'its wording and figures are not judged')],
    h('p', { class: 'figures' }, figures),
    h('ul', {}, ...reports.map(entry)),
  );
}

function printedBy({ sample, cause }: Report): HTMLElement {
  const remark = (text: string): HTMLElement => h('p', { class: 'hint' }, text);
  if (cause !== null) return remark('There is no sample, as no program was graded.');
  if (sample === null) return remark('There is no sample, as -s failed or could not be tried.');
  return sample.lines.length === 0 ? remark('-s printed nothing.') : h('pre', {}, sample.lines.join('\n'));
}
