import { binAt, isBinHeader } from '../../format/layout.js';
import { button, h, key, panel } from '../dom.js';
import type { HeapPicture } from '../picture/heap-picture.js';
import { type SelectedLink, selectedLinks } from '../picture/link-arrows.js';
import type { ShownMap } from '../picture/shown-map.js';
import { scaleBar } from './scale-bar.js';

/** The heap's picture, with its zoom above it. The legend is under it, since its length changes. */
export function heapPanel(shown: ShownMap, picture: HeapPicture): HTMLElement {
  const zoom = h('span', { id: 'zoom', class: 'hint' });
  picture.onZoom = (factor) => {
    zoom.textContent = `${Math.round(factor * 100)}%`;
  };
  const legend = h('p', { class: 'legend' });
  shown.onChange(() =>
    legend.replaceChildren(
      key('used', 'in use'),
      key('free', 'free'),
      key('long', 'shortened'),
      key('before', 'before this step'),
      key('marked', 'changed'),
      ...(shown.map.analysis.problems.length > 0 ? [key('damaged', '! damaged')] : []),
      ...selectedLinks(shown).map((link) => key(link.direction, nameLink(link))),
    ),
  );
  const tools = [
    scaleBar(shown),
    h(
      'span',
      { class: 'group controls' },
      button('−', () => picture.zoomBy(-1), { 'aria-label': 'Zoom out' }),
      zoom,
      button('+', () => picture.zoomBy(1), { 'aria-label': 'Zoom in' }),
    ),
  ];
  return panel('heap', 'Heap', tools, picture.element, legend);
}

function nameLink({ direction, target }: SelectedLink): string {
  if (target === null) return `${direction} link to nowhere`;
  return `${direction} link to ${isBinHeader(target) ? `bin ${binAt(target)}` : target}`;
}
