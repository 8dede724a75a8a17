import { damagedWords } from '../../check/check.js';
import type { Ring } from '../../check/links.js';
import { binAt, binHeader, isBinHeader } from '../../format/layout.js';
import { nameBinSizes } from '../../format/names.js';
import { button, h, panel, redraw } from '../dom.js';
import type { ShownMap } from '../picture/shown-map.js';

/** A longer ring is shown as a window around the selected chunk. */
const MOST_SHOWN = 4;

/** The ring of each bin that has one to show. The heap's picture has all 18 headers. */
export function binsView(shown: ShownMap): HTMLElement {
  const list = h('div');
  shown.onChange(() => {
    const { analysis } = shown.map;
    const damagedBins = new Set(damagedWords(analysis).filter(isBinHeader).map(binAt));
    const rows = analysis.rings.flatMap((ring, bin) => binRow(shown, ring, bin, damagedBins.has(bin)) ?? []);
    redraw(list, rows.length > 0 ? rows : [h('p', { class: 'hint' }, 'Every bin is empty.')]);
  });
  return panel('bins', 'Bins', [h('span', { class: 'hint' }, 'size @ start, in ring order')], list);
}

/** Null for a bin that is empty and sound. */
function binRow(
  shown: ShownMap,
  { chunks, closed }: Ring,
  bin: number,
  damaged: boolean,
): HTMLElement | null {
  const isOwn = (offset: number): boolean => isBinHeader(offset) && binAt(offset) === bin;
  if (chunks.length === 0 && closed && !damaged) return null;

  const { selected, chunk: selectedChunk } = shown;
  const link = (label: string, offset: number, current: boolean, kind: string): HTMLElement =>
    button(label, () => shown.select(offset), { class: kind, 'aria-current': String(current) });

  const place = selectedChunk === undefined ? -1 : chunks.indexOf(selectedChunk);
  const from = Math.max(0, Math.min(place - MOST_SHOWN / 2, chunks.length - MOST_SHOWN));
  const to = Math.min(chunks.length, from + MOST_SHOWN);
  const nodes = chunks
    .slice(from, to)
    .map((chunk) => link(`${chunk.size} @ ${chunk.start}`, chunk.start, chunk === selectedChunk, 'node'));
  if (from > 0) nodes.unshift(link(`${from} more`, chunks[from - 1].start, false, 'more'));
  if (to < chunks.length) nodes.push(link(`${chunks.length - to} more`, chunks[to].start, false, 'more'));

  const ending = closed
    ? h('span', { class: 'hint', title: 'back to the header' }, chunks.length === 0 ? 'empty' : '↩')
    : h('span', { class: 'bad' }, '! broken');
  return h(
    'div',
    { class: 'bin' },
    link(`${damaged ? '! ' : ''}bin ${bin}`, binHeader(bin), isOwn(selected), damaged ? 'head bad' : 'head'),
    h('span', { class: 'sizes' }, nameBinSizes(bin)),
    h('span', { class: 'ring' }, ...nodes.map((node) => h('span', { class: 'hop' }, '⇄ ', node)), ending),
  );
}
