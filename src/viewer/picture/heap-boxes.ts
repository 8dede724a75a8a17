/** The parts of the heap's picture: bin headers, chunks, the chunks that a step replaced, and marks. */
import { damagedWords } from '../../check/check.js';
import type { FoundChunk } from '../../check/found-chunk.js';
import {
  BIN_HEADER_SIZE,
  BIN_HEADERS,
  binAt,
  binLimit,
  chunkAround,
  endOf,
  isBinHeader,
} from '../../format/layout.js';
import { nameBinSizes, nameStatus } from '../../format/names.js';
import { chunkTitle } from '../../render/hex-dump.js';
import { type Attributes, classes, h } from '../dom.js';
import { BOX_HEIGHT, type Box, boxIn, LONG_BOX, type Row } from './heap-layout.js';
import { binTitle, type Mark, type ShownMap } from './shown-map.js';

/** The height of the strip that shows a chunk as it was, with the gap above it. */
export const BEFORE_HEIGHT = 2.2;
/** About how wide a character of a label is, in the picture's em. */
const SMALL_CHARACTER = 0.46;
const LARGE_CHARACTER = 0.56;
/** The room that the break takes at the right of a long box. */
export const BREAK_WIDTH = 1.3;
/** A narrower cell has smaller type. */
const NARROW_BIN_CELL = 3.4;

/** The boxes of one row. Bin headers and chunks come first, in address order. */
export function heapBoxes(shown: ShownMap, row: Row): HTMLElement[] {
  const { analysis, before, marks } = shown.map;
  const isInRow = (start: number, size: number): boolean => start < row.end && start + size > row.start;
  const chunks = analysis.chunks.filter(({ start, size }) => isInRow(start, size));
  const startAround = (offset: number): number | undefined =>
    isBinHeader(offset) ? BIN_HEADERS[binAt(offset)] : chunkAround(chunks, offset)?.start;
  const damaged = new Set(damagedWords(analysis).map(startAround));
  const selected = startAround(shown.selected);
  const stateOf = (at: number): BoxState => ({ damaged: damaged.has(at), selected: at === selected });

  const byStart = new Map(chunks.map((chunk) => [chunk.start, chunk]));
  const replaced = (before?.chunks ?? []).filter(
    (old) => isInRow(old.start, old.size) && !isSame(old, byStart.get(old.start)),
  );

  return [
    ...BIN_HEADERS.flatMap((at, bin) =>
      isInRow(at, BIN_HEADER_SIZE)
        ? binCell(row, bin, analysis.rings[bin].chunks.length > 0, stateOf(at))
        : [],
    ),
    ...chunks.map((chunk) => chunkBox(row, chunk, stateOf(chunk.start))),
    ...replaced.map((chunk) => beforeBox(row, chunk)),
    ...marks.filter(({ offset, length }) => isInRow(offset, length)).map((mark) => markBox(row, mark)),
  ];
}

interface BoxState {
  readonly damaged: boolean;
  readonly selected: boolean;
}

function binCell(row: Row, bin: number, hasChunks: boolean, state: BoxState): HTMLElement {
  const start = BIN_HEADERS[bin];
  const box = boxIn(row, start, start + BIN_HEADER_SIZE);
  const look = classes({ ...state, narrow: box.width < NARROW_BIN_CELL, empty: !hasChunks });
  const sizes = longestToFit(box.width, SMALL_CHARACTER, nameBinSizes(bin), upTo(binLimit(bin)));
  return h(
    'div',
    { class: `box bin-cell ${look}`, style: place(row, box), ...asImage(binTitle(bin), start, box, state) },
    h('span', { class: 'label' }, state.damaged ? `! ${bin}` : `bin ${bin}`),
    h('span', { class: 'small' }, sizes),
  );
}

function chunkBox(row: Row, chunk: FoundChunk, state: BoxState): HTMLElement {
  const box = boxIn(row, chunk.start, endOf(chunk));
  const long = box.end - box.start >= LONG_BOX;
  const room = long ? box.width - BREAK_WIDTH : box.width;
  const size = state.damaged ? `! ${chunk.size}` : `${chunk.size}`;
  return h(
    'div',
    {
      class: `box chunk ${kindOf(chunk)} ${classes({ ...state, long, ...openEnds(box, chunk) })}`,
      style: place(row, box),
      ...asImage(chunkTitle(chunk), chunk.start, box, state),
    },
    startLabel(box, chunk, room),
    h('span', { class: 'label' }, longestToFit(room, LARGE_CHARACTER, `${size} ${statusOf(chunk)}`, size)),
  );
}

function beforeBox(row: Row, chunk: FoundChunk): HTMLElement {
  const { start, size } = chunk;
  const box = boxIn(row, start, endOf(chunk));
  const title = `Before this step, the chunk at ${start} was ${size} bytes, ${statusOf(chunk)}`;
  const labels = [`was ${size} ${statusOf(chunk)}`, `was ${size}`, `${size}`];
  return h(
    'div',
    {
      class: `before ${kindOf(chunk)} ${classes(openEnds(box, chunk))}`,
      style: place(row, box, BOX_HEIGHT),
      ...asImage(title, start, box),
    },
    startLabel(box, chunk, box.width),
    h('span', { class: 'small' }, longestToFit(box.width, SMALL_CHARACTER, ...labels)),
  );
}

/** A chunk that takes more than one row has no edge where it is cut. */
const openEnds = (box: Box, chunk: FoundChunk): Record<string, boolean> => ({
  'open-left': box.start > chunk.start,
  'open-right': box.end < endOf(chunk),
});

function markBox(row: Row, { offset, length }: Mark): HTMLElement {
  const box = boxIn(row, offset, offset + length);
  return h('div', { class: 'marked', style: place(row, box, BOX_HEIGHT), 'data-offset': box.start });
}

/** What the pointer and a screen reader get from a box of the thing at `start`. Only its first box is read out. */
function asImage(title: string, start: number, box: Box, state?: BoxState): Attributes {
  if (box.start !== start) return { title, 'data-start': start, 'aria-hidden': 'true' };
  return {
    title: state?.damaged ? `${title}; damaged` : title,
    'data-start': start,
    role: 'img',
    ...(state?.selected && { 'aria-current': 'true' }),
  };
}

function startLabel(box: Box, { start }: FoundChunk, room: number): HTMLElement {
  const labels = box.start === start ? [`at ${start}`, `${start}`] : [`… from ${start}`, '…'];
  return h('span', { class: 'small start' }, longestToFit(room, SMALL_CHARACTER, ...labels));
}

/**
 * Across, it is in shares of the row, so that boxes and arrows stretch alike on paper of any width.
 * The extra pixel lets neighbours share a border.
 */
function place(row: Row, { left, width }: Box, down = 0): string {
  const share = (length: number): string => `${(length / row.width) * 100}%`;
  return `top:${row.boxTop - row.top + down}em;left:${share(left)};width:calc(${share(width)} + 1px)`;
}

/** The first of the labels that fits, or else the last. */
const longestToFit = (room: number, characterWidth: number, ...labels: string[]): string =>
  labels.find(({ length }) => (length + 0.5) * characterWidth <= room) ?? labels[labels.length - 1];

const upTo = (bytes: number): string => (bytes < 1024 ? `≤${bytes}` : `≤${bytes / 1024}K`);

const isSame = (a: FoundChunk, b: FoundChunk | undefined): boolean =>
  b !== undefined && a.size === b.size && kindOf(a) === kindOf(b);

const statusOf = (chunk: FoundChunk): string => (chunk.uncertain ? 'uncertain' : nameStatus(chunk.used));

function kindOf({ uncertain, used }: FoundChunk): 'uncertain' | 'used' | 'free' {
  if (uncertain) return 'uncertain';
  return used ? 'used' : 'free';
}
