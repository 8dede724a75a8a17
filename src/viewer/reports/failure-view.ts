import type { FailureReport, Passage } from '../../render/report.js';
import { h } from '../dom.js';
import { mapFigures, type WorkOn } from './map-figures.js';
import { wordTable } from './word-table.js';

/** What went wrong in one check: in words, as three maps that line up, word by word, and as lines for a shell. */
export function failureView(check: string, failure: FailureReport, workOn: WorkOn): HTMLElement {
  const { explanation, words, evidence, otherCases, hint } = failure;
  const others =
    otherCases === null
      ? []
      : [
          h('p', {}, otherCases.text),
          h('ul', {}, ...otherCases.examples.map((example) => h('li', {}, example))),
        ];
  return h(
    'section',
    { class: 'failure', 'aria-label': `${check} failed` },
    h('h2', { class: 'fail' }, `${check} failed`),
    ...explanation.map((paragraph) => h('p', {}, paragraph)),
    ...mapFigures(check, failure, workOn),
    ...(words.length > 0 ? [wordTable(words)] : []),
    ...evidence.map(passageView),
    ...others,
    h('p', {}, hint),
  );
}

export const passageView = ({ text, lines }: Passage): HTMLElement =>
  h(
    'div',
    { class: 'passage' },
    h('p', {}, text),
    ...(lines.length === 0 ? [] : [h('pre', {}, lines.join('\n'))]),
  );
