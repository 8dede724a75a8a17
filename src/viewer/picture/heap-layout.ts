/**
 * Where each byte of a map is drawn. All lengths are in em, so that the picture grows with its text.
 *
 * The bin headers are a row of cells. The chunks follow as boxes that wrap like words, and are not to scale:
 * a small one is wide enough for its label, and a long one is shortened.
 *
 * Several heaps can share a layout, so that they line up. It is then cut into *spans* wherever any of them has a boundary:
 *
 *   one heap:   | 8 |    28     | 8 |
 *   another:    | 8 | 16   | 12 | 8 |
 *   the spans:  |   |      |    |   |
 *
 * The two spans of the 28 stay in one row, or that chunk would look like two.
 */
import {
  BIN_COUNT,
  BIN_HEADER_SIZE,
  BIN_HEADERS,
  type Chunk,
  endOf,
  HEAP_START,
  MAP_SIZE,
  WORD,
} from '../../format/layout.js';

/** Room for a start of five digits, and for a finger. */
const NARROWEST_BOX = 2.9;
const NARROWEST_BIN_CELL = 2.4;
const BYTE_WIDTH = 0.4;
/** Up to this size a span is drawn to scale. Past it, each doubling adds the same width. */
const LARGEST_TO_SCALE = 32;
const WIDTH_PER_DOUBLING = 1.2;
/** A box of this many bytes is drawn with a break in it, to show that it is shortened. */
export const LONG_BOX = 1024;
/** The bytes of a free chunk's header and links. */
const LEADING_BYTES = 3 * WORD;

export const BOX_HEIGHT = 2.4;
/** The room above each row but the first, where the arrows run. */
const ARROW_ROOM = 1.6;
/** Arrowheads that point at a bin need this much more. */
const ROOM_UNDER_BINS = 0.6;
/** Where the bins take several rows, arrows reach the upper ones through this room on their left. */
export const ROOM_BESIDE_BINS = 0.8;
/** Room for the outline of the selection. */
export const MARGIN = 0.25;

/** The bytes from `start` to `end`. */
interface Span {
  readonly start: number;
  readonly end: number;
}

/** Bytes as they are drawn along one row. */
export interface Box extends Span {
  readonly left: number;
  readonly width: number;
}

/** A strip of the picture: a line of boxes, with the room above and below it. Each begins where the last one ends. */
export interface Row {
  readonly start: number;
  readonly end: number;
  readonly spans: readonly Box[];
  readonly width: number;
  /** These three are measured from the top of the picture. */
  readonly top: number;
  readonly boxTop: number;
  readonly bottom: number;
}

export interface LayoutOptions {
  readonly rowWidth: number;
  readonly zoom: number;
  /** The room to leave under each row of chunks. */
  readonly roomBelow: number;
  /** The heap a step ago. It lines up too, but a row may end inside one of its chunks, so that a split moves nothing. */
  readonly before?: readonly Chunk[];
}

export class HeapLayout {
  /** In address order, from offset 0 to the end of the map. */
  readonly rows: Row[] = [];
  readonly binRows: number;
  /** The height of a row of chunks. */
  readonly rowPitch: number;

  constructor(heaps: readonly (readonly Chunk[])[], options: LayoutOptions) {
    const { rowWidth, zoom, roomBelow, before = [] } = options;
    for (const cells of binCells(rowWidth)) this.#addRow(cells, rowWidth, ROOM_UNDER_BINS);
    this.binRows = this.rows.length;
    for (const spans of chunkSpans(spanGroups(heaps, before, rowWidth), rowWidth, zoom))
      this.#addRow(spans, rowWidth, roomBelow);
    this.rowPitch = ARROW_ROOM + BOX_HEIGHT + roomBelow;
  }

  get chunkRows(): number {
    return this.rows.length - this.binRows;
  }

  /** The height of a picture with this many rows of chunks. */
  heightOf(chunkRows: number): number {
    return this.rows[this.binRows].top + chunkRows * this.rowPitch;
  }

  /** The index of the row that a byte is drawn in, and where along it the byte begins. */
  locate(offset: number): { row: number; x: number } {
    const row = this.rows.findIndex(({ end }) => offset < end);
    return { row, x: xInRow(this.rows[row], offset) };
  }

  #addRow(spans: readonly Box[], width: number, roomBelow: number): void {
    const top = this.rows.at(-1)?.bottom ?? 0;
    const boxTop = top + (top === 0 ? MARGIN : ARROW_ROOM);
    const bottom = boxTop + BOX_HEIGHT + roomBelow;
    this.rows.push({
      start: spans[0].start,
      end: spans[spans.length - 1].end,
      spans,
      width,
      top,
      boxTop,
      bottom,
    });
  }
}

/** The box for those of the bytes from `from` to `to` that are in this row. */
export function boxIn(row: Row, from: number, to: number): Box {
  const [start, end] = [Math.max(from, row.start), Math.min(to, row.end)];
  const left = xInRow(row, start);
  return { start, end, left, width: xInRow(row, end) - left };
}

/** The cells of each row: one row if they fit, or else two or three. */
function binCells(rowWidth: number): Box[][] {
  const indentOf = (rows: number): number => (rows === 1 ? 0 : ROOM_BESIDE_BINS);
  const widthOf = (rows: number): number => ((rowWidth - indentOf(rows)) * rows) / BIN_COUNT;
  const rows = [1, 2].find((count) => widthOf(count) >= NARROWEST_BIN_CELL) ?? 3;
  const [perRow, width] = [BIN_COUNT / rows, widthOf(rows)];
  const cells = BIN_HEADERS.map((start, bin) => ({
    start,
    end: start + BIN_HEADER_SIZE,
    left: indentOf(rows) + (bin % perRow) * width,
    width,
  }));
  return Array.from({ length: rows }, (_, row) => cells.slice(row * perRow, (row + 1) * perRow));
}

/** The spans of each row. */
function chunkSpans(groups: readonly Span[][], rowWidth: number, zoom: number): Box[][] {
  const rows: Box[][] = [[]];
  let left = 0;
  for (const group of groups) {
    const widths = widthsToFit(group, rowWidth, zoom);
    if (left > 0 && left + sum(widths) > rowWidth) {
      rows.push([]);
      left = 0;
    }
    for (const [index, { start, end }] of group.entries()) {
      // The rest of the heap takes the rest of its row, so that the picture's end stays in one place.
      const fillsRow = end === MAP_SIZE && end - start >= LONG_BOX;
      const width = fillsRow ? rowWidth - left : widths[index];
      rows[rows.length - 1].push({ start, end, left, width });
      left += width;
    }
  }
  return rows;
}

/** The spans, in groups that each stay in one row. A group ends where all of `heaps` have a boundary, unless no row could hold it. */
function spanGroups(
  heaps: readonly (readonly Chunk[])[],
  before: readonly Chunk[],
  rowWidth: number,
): Span[][] {
  const endsByHeap = heaps.map((chunks) => new Set(chunks.map(endOf)));
  const groups: Span[][] = [[]];
  let start = HEAP_START;
  for (const end of boundariesOf([...heaps, before])) {
    groups[groups.length - 1].push({ start, end });
    if (end < MAP_SIZE && endsByHeap.every((ends) => ends.has(end))) groups.push([]);
    start = end;
  }
  return groups.flatMap((group) =>
    group.length * NARROWEST_BOX <= rowWidth ? [group] : group.map((span) => [span]),
  );
}

/** If the spans are too wide for a row, each gives up the same share of the width that it can spare. */
function widthsToFit(group: readonly Span[], rowWidth: number, zoom: number): number[] {
  const spare = group.map(({ start, end }) => Math.max(zoom * fullWidthOf(end - start) - NARROWEST_BOX, 0));
  const room = Math.max(rowWidth - group.length * NARROWEST_BOX, 0);
  const shareKept = sum(spare) <= room ? 1 : room / sum(spare);
  return spare.map((width) => NARROWEST_BOX + shareKept * width);
}

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

/** Each offset at which a chunk of any of the heaps ends, in order. */
const boundariesOf = (heaps: readonly (readonly Chunk[])[]): number[] =>
  [...new Set(heaps.flatMap((chunks) => chunks.map(endOf)))].sort((a, b) => a - b);

const fullWidthOf = (size: number): number =>
  size <= LARGEST_TO_SCALE
    ? size * BYTE_WIDTH
    : LARGEST_TO_SCALE * BYTE_WIDTH + Math.log2(size / LARGEST_TO_SCALE) * WIDTH_PER_DOUBLING;

const xInRow = ({ spans }: Row, offset: number): number =>
  xWithin(spans.findLast(({ start }) => start <= offset) ?? spans[0], offset);

/** A span is shortened in its middle, so that the tags and links at its ends can still be told apart. */
function xWithin({ start, end, left, width }: Box, offset: number): number {
  const size = end - start;
  const endByteWidth = Math.min(BYTE_WIDTH, width / (LEADING_BYTES + 2 * WORD));
  if (size * endByteWidth <= width) return left + ((offset - start) / size) * width;
  const leading = Math.min(offset - start, LEADING_BYTES);
  const trailing = Math.max(offset - (end - WORD), 0);
  const middle = offset - start - leading - trailing;
  const middleByteWidth = (width - (LEADING_BYTES + WORD) * endByteWidth) / (size - LEADING_BYTES - WORD);
  return left + (leading + trailing) * endByteWidth + middle * middleByteWidth;
}
