/** The parts of the heap's picture: bin headers, chunks, the chunks that a step replaced, and marks. */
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
import { type Attributes, classes } from '../dom.js';
import type { PlacedBox } from './box-layer.js';
import { BOX_HEIGHT, type Box, type HeapLayout } from './heap-layout.js';
import { binTitle, type Mark, type ShownMap } from './shown-map.js';

/** The height of the strip that shows a chunk as it was, with the gap above it. */
export const BEFORE_HEIGHT = 2.2;
/** About how wide a character of a label is, in the picture's em. */
const SMALL_CHARACTER = 0.46;
const LARGE_CHARACTER = 0.56;
/** A chunk of this size is drawn with a break in it, as a reminder that it is shortened. */
const LONG_CHUNK = 1024;
const NARROWEST_WITH_BREAK = 12;
/** A narrower cell has smaller type. */
const NARROW_BIN_CELL = 3.4;

/** The boxes for the bytes from `start` to `end`. Bin headers and chunks come first, in address order. */
export function heapBoxes(shown: ShownMap, layout: HeapLayout, start: number, end: number): PlacedBox[] {
  const { analysis, before, marks } = shown.map;
  const isInView = (chunk: FoundChunk): boolean => chunk.start < end && endOf(chunk) > start;
  const chunks = analysis.chunks.filter(isInView);
  const startAround = (offset: number): number | undefined =>
    isBinHeader(offset) ? BIN_HEADERS[binAt(offset)] : chunkAround(chunks, offset)?.start;
  const damaged = new Set(analysis.problems.map(({ offset }) => startAround(offset)));
  const selected = startAround(shown.selected);
  const stateOf = (at: number): BoxState => ({ damaged: damaged.has(at), selected: at === selected });

  const byStart = new Map(chunks.map((chunk) => [chunk.start, chunk]));
  const replaced = (before?.chunks ?? []).filter(
    (old) => isInView(old) && !isSame(old, byStart.get(old.start)),
  );

  return [
    ...BIN_HEADERS.flatMap((at, bin) =>
      at < start ? [] : binCell(layout, bin, analysis.rings[bin].chunks.length > 0, stateOf(at)),
    ),
    ...chunks.flatMap((chunk) => chunkBoxes(layout, chunk, stateOf(chunk.start))),
    ...replaced.flatMap((chunk) => beforeBoxes(layout, chunk)),
    ...marks
      .filter(({ offset, length }) => offset < end && offset + length > start)
      .flatMap((mark) => markBoxes(layout, mark)),
  ];
}

interface BoxState {
  readonly damaged: boolean;
  readonly selected: boolean;
}

function binCell(layout: HeapLayout, bin: number, hasChunks: boolean, state: BoxState): PlacedBox {
  const start = BIN_HEADERS[bin];
  const [box] = layout.boxesOf(start, start + BIN_HEADER_SIZE);
  const narrow = box.width < NARROW_BIN_CELL;
  return {
    place: place(layout, box),
    attributes: {
      class: `box bin-cell ${classes({ ...state, narrow, empty: !hasChunks })}`,
      ...asImage(binTitle(bin), start, box, state),
    },
    labels: [
      ['label', state.damaged ? `! ${bin}` : `bin ${bin}`],
      ['small', longestToFit(box, SMALL_CHARACTER, nameBinSizes(bin), upTo(binLimit(bin)))],
    ],
  };
}

/** A chunk can go on in the next row where another heap in its layout has a boundary. */
function chunkBoxes(layout: HeapLayout, chunk: FoundChunk, state: BoxState): PlacedBox[] {
  const size = state.damaged ? `! ${chunk.size}` : `${chunk.size}`;
  return layout.boxesOf(chunk.start, endOf(chunk)).map((box) => {
    const long = chunk.size >= LONG_CHUNK && box.width >= NARROWEST_WITH_BREAK;
    return {
      place: place(layout, box),
      attributes: {
        class: `box chunk ${kindOf(chunk)} ${classes({ ...state, long })}`,
        ...asImage(chunkTitle(chunk), chunk.start, box, state),
      },
      labels: [
        ['small start', startLabel(box, chunk)],
        ['label', longestToFit(box, LARGE_CHARACTER, `${size} ${statusOf(chunk)}`, size)],
      ],
    };
  });
}

function beforeBoxes(layout: HeapLayout, chunk: FoundChunk): PlacedBox[] {
  const { start, size } = chunk;
  const title = `Before this step, the chunk at ${start} was ${size} bytes, ${statusOf(chunk)}`;
  return layout.boxesOf(start, endOf(chunk)).map((box) => ({
    place: place(layout, box, BOX_HEIGHT),
    attributes: { class: `before ${kindOf(chunk)}`, ...asImage(title, start, box) },
    labels: [
      ['small start', startLabel(box, chunk)],
      [
        'small',
        longestToFit(box, SMALL_CHARACTER, `was ${size} ${statusOf(chunk)}`, `was ${size}`, `${size}`),
      ],
    ],
  }));
}

const markBoxes = (layout: HeapLayout, { offset, length }: Mark): PlacedBox[] =>
  layout.boxesOf(offset, offset + length).map((box) => ({
    place: place(layout, box, BOX_HEIGHT),
    attributes: { class: 'marked', 'data-offset': box.start },
    labels: [],
  }));

/** What the pointer and a screen reader get from a box of the thing at `start`. Only its first box is read out. */
function asImage(title: string, start: number, box: Box, state?: BoxState): Attributes {
  if (box.start !== start)
    return { title, 'data-start': start, 'data-from': box.start, 'aria-hidden': 'true' };
  return {
    title: state?.damaged ? `${title}; damaged` : title,
    'data-start': start,
    role: 'img',
    ...(state?.selected && { 'aria-current': 'true' }),
  };
}

function startLabel(box: Box, { start }: FoundChunk): string {
  const labels = box.start === start ? [`at ${start}`, `${start}`] : [`… from ${start}`, '…'];
  return longestToFit(box, SMALL_CHARACTER, ...labels);
}

/**
 * Across, it is in shares of the row, so that boxes and arrows stretch alike on paper of any width.
 * The extra pixel lets neighbours share a border.
 */
function place(layout: HeapLayout, { row, left, width }: Box, down = 0): string {
  const share = (length: number): string => `${(length / layout.rowWidth) * 100}%`;
  return `top:${layout.topOf(row) + down}em;left:${share(left)};width:calc(${share(width)} + 1px)`;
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
