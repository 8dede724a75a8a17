import type { WrongWord } from '../../render/report.js';
import { h } from '../dom.js';

/** The words in which the program's map differs from the nearest legal one. */
export function wordTable(words: readonly WrongWord[]): HTMLElement {
  const headings = ['offset', 'word', 'before', 'right', 'found'].map((text) =>
    h('th', { scope: 'col' }, text),
  );
  const row = ({ offset, field, before, right, found }: WrongWord): HTMLElement =>
    h(
      'tr',
      {},
      h('td', {}, String(offset)),
      h('td', { class: 'field' }, field),
      h('td', {}, String(before ?? '')),
      h('td', {}, String(right)),
      h('td', { class: 'fail' }, String(found)),
      h('td', { class: 'hint' }, found === before ? 'not written' : ''),
    );
  const head = h('thead', {}, h('tr', {}, ...headings, h('td')));
  return h(
    'div',
    { class: 'scroll', tabindex: 0, role: 'group', 'aria-label': 'Words that differ' },
    h('table', { class: 'words' }, head, h('tbody', {}, ...words.map(row))),
  );
}
