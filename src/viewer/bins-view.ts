import type { Ring } from '../check/links.js';
import { binAt, binHeader, isBinHeader } from '../format/layout.js';
import { nameBinSizes } from '../format/names.js';
import { button, h, panel, redraw } from './dom.js';
import type { Scene } from './scene.js';

/** A longer ring is shown as a window around the selected chunk. */
const MOST_SHOWN = 4;

/** The 18 bins, each with its ring. */
export function binsView(scene: Scene): HTMLElement {
  const list = h('div', { class: 'bins' });
  scene.onChange(() =>
    redraw(
      list,
      scene.survey.rings.map((ring, bin) => binRow(scene, ring, bin)),
    ),
  );
  return panel('bins', 'Bins', [h('span', { class: 'hint' }, 'size @ start, in ring order')], list);
}

function binRow(scene: Scene, { chunks, closed }: Ring, bin: number): HTMLElement {
  const { selected, chunk: selectedChunk, survey } = scene;
  const link = (label: string, offset: number, current: boolean, kind: string): HTMLElement =>
    button(label, () => scene.select(offset), { class: kind, 'aria-current': String(current) });

  const place = selectedChunk === undefined ? -1 : chunks.indexOf(selectedChunk);
  const from = Math.max(0, Math.min(place - MOST_SHOWN / 2, chunks.length - MOST_SHOWN));
  const to = Math.min(chunks.length, from + MOST_SHOWN);
  const nodes = chunks
    .slice(from, to)
    .map((chunk) => link(`${chunk.size} @ ${chunk.start}`, chunk.start, chunk === selectedChunk, 'node'));
  if (from > 0) nodes.unshift(link(`${from} more`, chunks[from - 1].start, false, 'more'));
  if (to < chunks.length) nodes.push(link(`${chunks.length - to} more`, chunks[to].start, false, 'more'));

  const isOwn = (offset: number): boolean => isBinHeader(offset) && binAt(offset) === bin;
  const damaged = survey.problems.some(({ offset }) => isOwn(offset));
  const ending = closed
    ? h('span', { class: 'hint', title: 'back to the header' }, chunks.length === 0 ? 'empty' : '↩')
    : h('span', { class: 'bad' }, '! broken');
  return h(
    'div',
    { class: chunks.length === 0 && closed && !damaged ? 'bin empty' : 'bin' },
    link(`${damaged ? '! ' : ''}bin ${bin}`, binHeader(bin), isOwn(selected), damaged ? 'head bad' : 'head'),
    h('span', { class: 'sizes' }, nameBinSizes(bin)),
    h('span', { class: 'ring' }, ...nodes.map((node) => h('span', { class: 'hop' }, '⇄ ', node)), ending),
  );
}
