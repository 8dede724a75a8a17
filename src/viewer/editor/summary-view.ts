import { nameDialect } from '../../format/names.js';
import { statsOf } from '../../map/stats.js';
import { percent } from '../../render/text.js';
import { counted } from '../../syntax.js';
import { button, h, panel } from '../dom.js';
import type { ShownMap } from '../picture/shown-map.js';
import { goToSelectedProblem } from './hex-view.js';

/** The verdict on the map, and its totals. */
export function totalsView(shown: ShownMap): HTMLElement {
  const list = h('dl', { id: 'totals', class: 'for-editor' });
  shown.onChange(() => {
    const { chunks, problems, image } = shown.map.analysis;
    const stats = statsOf(chunks);
    const figures = [
      [
        nameDialect(image.dialect),
        problems.length === 0 ? '✓ valid' : `! ${counted(problems.length, 'problem')}`,
      ],
      ['bytes in use', stats.usedBytes],
      ['bytes free', stats.freeBytes],
      ['largest request', stats.largestRequest],
      ['fragmentation', percent(stats.fragmentation)],
    ];
    list.classList.toggle('has-problems', problems.length > 0);
    list.replaceChildren(
      ...figures.map(([name, value]) => h('div', {}, h('dt', {}, `${name}`), h('dd', {}, `${value}`))),
    );
  });
  return list;
}

/** The broken rules, each leading to its place. It is hidden for a valid map. */
export function problemsView(shown: ShownMap): HTMLElement {
  const list = h('ol', { class: 'scroll' });
  const element = panel(
    'problems',
    'Problems',
    [h('span', { class: 'hint' }, 'the root cause comes first')],
    list,
  );
  const goTo = (offset: number): void => {
    shown.select(offset);
    goToSelectedProblem();
  };
  let listed: unknown;
  shown.onChange(() => {
    const { problems } = shown.map.analysis;
    if (problems === listed) return;
    listed = problems;
    element.hidden = problems.length === 0;
    list.replaceChildren(
      ...problems.map(({ rule, offset, message }) =>
        h(
          'li',
          {},
          button(`${rule} at ${offset}`, () => goTo(offset), { class: 'bad' }),
          ` ${message}`,
        ),
      ),
    );
  });
  return element;
}
