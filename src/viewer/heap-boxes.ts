/** The parts of the heap's picture: bin headers, chunks, the chunks that a step replaced, and marks. */
import type { FoundChunk } from '../check/found-chunk.js';
import {
  BIN_HEADER_SIZE,
  BIN_HEADERS,
  binAt,
  binLimit,
  chunkAround,
  endOf,
  isBinHeader,
} from '../format/layout.js';
import { nameBinSizes, nameStatus } from '../format/names.js';
import { chunkTitle } from '../render/hex-dump.js';
import { classes, h } from './dom.js';
import { BOX_HEIGHT, type Box, type HeapLayout } from './heap-layout.js';
import { binTitle, type ShownMap } from './shown-map.js';

/** The height of the strip that shows a chunk as it was, with the gap above it. */
export const BEFORE_HEIGHT = 2.2;
/** About how wide a character of a label is, in the picture's em. */
const SMALL_CHARACTER = 0.46;
const LARGE_CHARACTER = 0.56;
/** A chunk of this size is drawn with a break in it, as a reminder that it is shortened. */
const LONG_CHUNK = 1024;
const NARROWEST_WITH_BREAK = 12;

/** The elements for the bytes from `start` to `end`. Bin headers and chunks come first, in address order. */
export function heapBoxes(shown: ShownMap, layout: HeapLayout, start: number, end: number): HTMLElement[] {
  const { survey, before, marks } = shown.map;
  const isInView = (chunk: FoundChunk): boolean => chunk.start < end && endOf(chunk) > start;
  const chunks = survey.chunks.filter(isInView);
  const startAround = (offset: number): number | undefined =>
    isBinHeader(offset) ? BIN_HEADERS[binAt(offset)] : chunkAround(chunks, offset)?.start;
  const damaged = new Set(survey.problems.map(({ offset }) => startAround(offset)));
  const selected = startAround(shown.selected);
  const stateOf = (at: number): BoxState => ({ isDamaged: damaged.has(at), isSelected: at === selected });

  const byStart = new Map(chunks.map((chunk) => [chunk.start, chunk]));
  const replaced = (before?.chunks ?? []).filter(
    (old) => isInView(old) && !isSame(old, byStart.get(old.start)),
  );

  return [
    ...BIN_HEADERS.map((at, bin) => binCell(layout, bin, survey.rings[bin].chunks.length > 0, stateOf(at))),
    ...chunks.flatMap((chunk) => chunkBoxes(layout, chunk, stateOf(chunk.start))),
    ...replaced.flatMap((chunk) => beforeBoxes(layout, chunk)),
    ...marks
      .filter(({ offset, length }) => offset < end && offset + length > start)
      .flatMap(({ offset, length }) =>
        layout
          .boxesOf(offset, offset + length)
          .map((box) =>
            h('i', { class: 'marked', style: place(layout, box, BOX_HEIGHT), 'data-offset': offset }),
          ),
      ),
  ];
}

interface BoxState {
  readonly isDamaged: boolean;
  readonly isSelected: boolean;
}

function binCell(layout: HeapLayout, bin: number, hasChunks: boolean, state: BoxState): HTMLElement {
  const [box] = layout.boxesOf(BIN_HEADERS[bin], BIN_HEADERS[bin] + BIN_HEADER_SIZE);
  const element = selectableBox(layout, box, box.start, binTitle(bin), state);
  element.classList.add('bin-cell', hasChunks ? 'has-chunks' : 'empty');
  element.classList.toggle('narrow', box.width < 'bin 17'.length * LARGE_CHARACTER);
  element.append(
    h('span', { class: 'label' }, state.isDamaged ? `! ${bin}` : `bin ${bin}`),
    h('small', {}, longestToFit(box, SMALL_CHARACTER, nameBinSizes(bin), upTo(binLimit(bin)))),
  );
  return element;
}

/** A chunk can go on in the next row where another heap in its layout has a boundary. */
function chunkBoxes(layout: HeapLayout, chunk: FoundChunk, state: BoxState): HTMLElement[] {
  const { start, size } = chunk;
  const sign = state.isDamaged ? '! ' : '';
  return layout.boxesOf(start, endOf(chunk)).map((box, index) => {
    const element = selectableBox(layout, box, start, chunkTitle(chunk), state);
    element.classList.add('chunk', kindOf(chunk));
    element.classList.toggle('long', size >= LONG_CHUNK && box.width >= NARROWEST_WITH_BREAK);
    if (index > 0) element.ariaHidden = 'true';
    element.append(
      startLabel(box, start),
      h(
        'span',
        { class: 'label' },
        longestToFit(box, LARGE_CHARACTER, `${sign}${size} ${statusOf(chunk)}`, `${sign}${size}`),
      ),
    );
    return element;
  });
}

function beforeBoxes(layout: HeapLayout, chunk: FoundChunk): HTMLElement[] {
  const { start, size } = chunk;
  const title = `Before this step, the chunk at ${start} was ${size} bytes, ${statusOf(chunk)}`;
  return layout.boxesOf(start, endOf(chunk)).map((box, index) => {
    const label = longestToFit(
      box,
      SMALL_CHARACTER,
      `was ${size} ${statusOf(chunk)}`,
      `was ${size}`,
      `${size}`,
    );
    const attributes = {
      class: `before ${kindOf(chunk)}`,
      style: place(layout, box, BOX_HEIGHT),
      role: 'img',
      title,
      'aria-hidden': String(index > 0),
      'data-start': start,
    };
    return h('div', attributes, startLabel(box, start), h('small', {}, label));
  });
}

function startLabel(box: Box, start: number): HTMLElement {
  const labels = box.start === start ? [`at ${start}`, `${start}`] : [`… from ${start}`, '…'];
  return h('small', { class: 'start' }, longestToFit(box, SMALL_CHARACTER, ...labels));
}

function selectableBox(
  layout: HeapLayout,
  box: Box,
  start: number,
  title: string,
  { isDamaged, isSelected }: BoxState,
): HTMLElement {
  return h('div', {
    class: classes({ box: true, damaged: isDamaged, selected: isSelected }),
    style: place(layout, box),
    role: 'img',
    title,
    'aria-label': isDamaged ? `${title}; damaged` : title,
    'aria-current': String(isSelected),
    'data-start': start,
  });
}

/** Across, it is in shares of the row, so that boxes and arrows stretch alike on a sheet of any width. */
function place(layout: HeapLayout, { row, left, width }: Box, down = 0): string {
  const share = (length: number): string => `${(length / layout.rowWidth) * 100}%`;
  return `top:${layout.topOf(row) + down}em;left:${share(left)};width:${share(width)}`;
}

/** The first of the labels that fits, or else the last. */
const longestToFit = ({ width }: Box, characterWidth: number, ...labels: string[]): string =>
  labels.find(({ length }) => (length + 0.5) * characterWidth <= width) ?? labels[labels.length - 1];

const upTo = (bytes: number): string => (bytes < 1024 ? `≤${bytes}` : `≤${bytes / 1024}K`);

const isSame = (a: FoundChunk, b: FoundChunk | undefined): boolean =>
  b !== undefined && a.size === b.size && kindOf(a) === kindOf(b);

const statusOf = (chunk: FoundChunk): string => (chunk.uncertain ? 'uncertain' : nameStatus(chunk.used));

function kindOf({ uncertain, used }: FoundChunk): 'uncertain' | 'used' | 'free' {
  if (uncertain) return 'uncertain';
  return used ? 'used' : 'free';
}
