import { BACKWARD_LINK, type Chunk, endOf, MAP_SIZE } from '../format/layout.js';

/** With fewer whole rows than this inside a chunk, folding them would gain little. */
const FEWEST_FOLDED = 2;

/** A row of the picture: the bytes of one row of the map, or all the middle rows of a long chunk. */
export interface HeapRow {
  readonly start: number;
  readonly end: number;
  readonly isFolded: boolean;
}

/** Where each byte of a map is drawn. */
export class HeapRows {
  readonly rows: HeapRow[] = [];
  /** For each row of the map, the row of the picture that stands for it. */
  readonly #drawnIn: number[] = [];
  readonly #rowBytes: number;

  constructor(chunks: readonly Chunk[], rowBytes: number) {
    this.#rowBytes = rowBytes;
    const folds = new Map<number, number>();
    for (const chunk of chunks) {
      // The rows with its header and links, and with its footer, stay.
      const first = Math.floor((chunk.start + BACKWARD_LINK) / rowBytes) + 1;
      const last = Math.floor((endOf(chunk) - 1) / rowBytes);
      if (last - first >= FEWEST_FOLDED) folds.set(first, last);
    }
    for (let row = 0; row < MAP_SIZE / rowBytes; ) {
      const next = folds.get(row) ?? row + 1;
      const index =
        this.rows.push({ start: row * rowBytes, end: next * rowBytes, isFolded: folds.has(row) }) - 1;
      for (; row < next; row++) this.#drawnIn[row] = index;
    }
  }

  /** The row that a byte is drawn in, and how far along it, from 0 to 1. */
  place(offset: number): { row: number; across: number } {
    const row = this.#drawnIn[Math.floor(offset / this.#rowBytes)];
    const { start, end } = this.rows[row];
    return { row, across: (offset - start) / (end - start) };
  }
}
