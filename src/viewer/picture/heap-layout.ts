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
 */
import {
  ALIGNMENT,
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
export const NARROWEST_BOX = 2.9;
const NARROWEST_BIN_CELL = 2.4;
const NARROWEST_REST = 9;
const BYTE_WIDTH = 0.4;
/** Up to this size a span is drawn to scale. Past it, each doubling adds the same width. */
const LARGEST_TO_SCALE = 32;
const WIDTH_PER_DOUBLING = 1.2;
/** The bytes of a free chunk's header and links. */
const LEADING_BYTES = 3 * WORD;

export const BOX_HEIGHT = 2.4;
/** The room above each row of chunks, where the arrows run. */
const ARROW_ROOM = 1.6;
/** Arrowheads that point at a bin need this much more. */
const ROOM_UNDER_BINS = 0.6;
const MARGIN = 0.25;

/** The bytes from `start` to `end`, as they are drawn in one row. */
export interface Box {
  readonly start: number;
  readonly end: number;
  readonly row: number;
  readonly left: number;
  readonly width: number;
}

export interface LayoutOptions {
  readonly rowWidth: number;
  readonly zoom: number;
  /** The room to leave under each row of chunks. */
  readonly roomBelow: number;
}

export class HeapLayout {
  readonly rowWidth: number;
  readonly binRows: number;
  /** From the top of one row of chunks to the top of the next. */
  readonly rowPitch: number;
  /** In address order, from offset 0 to the end of the map. */
  readonly #spans: Box[];

  constructor(heaps: readonly (readonly Chunk[])[], { rowWidth, zoom, roomBelow }: LayoutOptions) {
    this.rowWidth = rowWidth;
    this.rowPitch = ARROW_ROOM + BOX_HEIGHT + roomBelow;
    this.binRows = [1, 2].find((rows) => (rowWidth * rows) / BIN_COUNT >= NARROWEST_BIN_CELL) ?? 3;
    this.#spans = binCells(rowWidth, this.binRows).concat(
      chunkSpans(boundariesOf(heaps), rowWidth, zoom, this.binRows),
    );
  }

  get chunkRows(): number {
    return this.#spans[this.#spans.length - 1].row + 1 - this.binRows;
  }

  /** The height of a picture with this many rows of chunks. */
  heightOf(chunkRows: number): number {
    return MARGIN + this.binRows * BOX_HEIGHT + ROOM_UNDER_BINS + chunkRows * this.rowPitch + MARGIN;
  }

  /** Where the boxes of a row begin. */
  topOf(row: number): number {
    if (row < this.binRows) return MARGIN + row * BOX_HEIGHT;
    return this.heightOf(row - this.binRows) - MARGIN + ARROW_ROOM;
  }

  /** The bytes of the rows that begin between two heights. */
  bytesBetween(top: number, bottom: number): { start: number; end: number } {
    const firstBelow = (y: number): number =>
      this.#spans.find(({ row }) => this.topOf(row) >= y)?.start ?? MAP_SIZE;
    return { start: firstBelow(top), end: firstBelow(bottom) };
  }

  /** The bytes from `start` to `end`, as one box in each row that they touch. */
  boxesOf(start: number, end: number): Box[] {
    const boxes: Box[] = [];
    for (let index = this.#indexAt(start); this.#spans[index]?.start < end; index++) {
      const span = this.#spans[index];
      const [from, to] = [Math.max(start, span.start), Math.min(end, span.end)];
      const first = boxes.at(-1)?.row === span.row ? boxes.pop() : undefined;
      const left = first?.left ?? xWithin(span, from);
      boxes.push({
        start: first?.start ?? from,
        end: to,
        row: span.row,
        left,
        width: xWithin(span, to) - left,
      });
    }
    return boxes;
  }

  /** The row that a byte is drawn in, and where along it the byte begins. */
  locate(offset: number): { row: number; x: number } {
    const span = this.#spans[this.#indexAt(offset)];
    return { row: span.row, x: xWithin(span, offset) };
  }

  #indexAt(offset: number): number {
    let [low, high] = [0, this.#spans.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#spans[middle].end <= offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

function binCells(rowWidth: number, rows: number): Box[] {
  const perRow = BIN_COUNT / rows;
  const width = rowWidth / perRow;
  return BIN_HEADERS.map((start, bin) => ({
    start,
    end: start + BIN_HEADER_SIZE,
    row: Math.floor(bin / perRow),
    left: (bin % perRow) * width,
    width,
  }));
}

function chunkSpans(ends: readonly number[], rowWidth: number, zoom: number, firstRow: number): Box[] {
  const spans: Box[] = [];
  let [start, row, left] = [HEAP_START, firstRow, 0];
  for (const end of ends) {
    const wanted = Math.min(rowWidth, Math.max(NARROWEST_BOX, zoom * fullWidthOf(end - start)));
    // The rest of the heap takes the rest of its row, so that the picture's end stays in one place.
    const fillsRow = end === MAP_SIZE && end - start > LARGEST_TO_SCALE;
    const needed = fillsRow ? Math.min(wanted, NARROWEST_REST) : wanted;
    if (left + needed > rowWidth) [row, left] = [row + 1, 0];
    const width = fillsRow ? rowWidth - left : wanted;
    spans.push({ start, end, row, left, width });
    start = end;
    left += width;
  }
  return spans;
}

/** Each offset at which a chunk of any of the heaps ends, in order. */
function boundariesOf(heaps: readonly (readonly Chunk[])[]): number[] {
  const isBoundary = new Uint8Array(MAP_SIZE + 1);
  for (const chunks of heaps) for (const chunk of chunks) isBoundary[endOf(chunk)] = 1;
  const boundaries: number[] = [];
  for (let offset = HEAP_START; offset <= MAP_SIZE; offset += ALIGNMENT)
    if (isBoundary[offset]) boundaries.push(offset);
  return boundaries;
}

const fullWidthOf = (size: number): number =>
  size <= LARGEST_TO_SCALE
    ? size * BYTE_WIDTH
    : LARGEST_TO_SCALE * BYTE_WIDTH + Math.log2(size / LARGEST_TO_SCALE) * WIDTH_PER_DOUBLING;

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
