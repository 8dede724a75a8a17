import { type Chunk, MAP_SIZE } from '../../format/layout.js';
import { h, svg } from '../dom.js';
import type { ShownMap } from '../picture/shown-map.js';

/** The whole map in one bar, to scale as the picture is not, with a line at the selection. A click selects. */
export function scaleBar(shown: ShownMap): HTMLElement {
  const inUse = svg('path');
  const cursor = svg('line', { y1: 0, y2: 1 });
  const bar = svg(
    'svg',
    {
      class: 'free',
      viewBox: `0 0 ${MAP_SIZE} 1`,
      preserveAspectRatio: 'none',
      role: 'img',
      'aria-label': 'The whole map, to scale',
    },
    inUse,
    cursor,
  );
  bar.addEventListener('click', ({ clientX }) => {
    const { left, width } = bar.getBoundingClientRect();
    shown.select(Math.min(Math.max(Math.floor(((clientX - left) / width) * MAP_SIZE), 0), MAP_SIZE - 1));
  });
  shown.onChange(() => {
    inUse.setAttribute('d', outlineOfUsed(shown.map.analysis.chunks));
    for (const end of ['x1', 'x2']) cursor.setAttribute(end, String(shown.selected));
  });
  return h('span', { id: 'scale-bar' }, h('span', { class: 'hint' }, 'to scale'), bar);
}

/** A rectangle for each stretch between free chunks. */
function outlineOfUsed(chunks: readonly Chunk[]): string {
  const gaps = chunks.filter(({ used }) => !used).map(({ start, size }) => `H${start}V1H${start + size}V0`);
  return `M0 1V0${gaps.join('')}H${MAP_SIZE}V1Z`;
}
