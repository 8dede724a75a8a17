import { newArray } from '../pool/new-array.js';

/** A page is split as soon as it is full. */
const PAGE_ROWS = 512;
const MAX_UINT32 = 2 ** 32 - 1;

/**
 * A whole number for each live id. A Map would take several times the memory, and cannot hold over 2^24 entries.
 *
 * The rows are sorted by id, and cut into pages so that adding or deleting one moves only a few others.
 * Any two neighbouring pages hold at least half a page between them, so memory follows the number of ids.
 *
 *   | 0:24  1:8  5:100 | 6:16  900:8 | 70000:32 |
 */
export class IdTable {
  readonly #pages = [new Page()];
  #size = 0;

  get size(): number {
    return this.#size;
  }

  get(id: number): number | undefined {
    const page = this.#pages[this.#pageIndexFor(id)];
    return page.valueIfAt(page.rowFor(id), id);
  }

  /** Gives the value that the id had before, if any. */
  set(id: number, value: number): number | undefined {
    const index = this.#pageIndexFor(id);
    const page = this.#pages[index];
    const row = page.rowFor(id);
    const old = page.valueIfAt(row, id);
    if (old === undefined) {
      page.openRow(row);
      this.#size++;
    }
    page.write(row, id, value);
    if (page.length === PAGE_ROWS) this.#split(index, row);
    return old;
  }

  /** Gives the value that the id had, if any. */
  delete(id: number): number | undefined {
    const index = this.#pageIndexFor(id);
    const page = this.#pages[index];
    const row = page.rowFor(id);
    const old = page.valueIfAt(row, id);
    if (old === undefined) return undefined;
    page.closeRow(row);
    this.#size--;
    this.#mergeIfSmall(index, index + 1);
    this.#mergeIfSmall(index - 1, index);
    return old;
  }

  /** The last page that starts at or below `id`. The first page takes any id. */
  #pageIndexFor(id: number): number {
    let low = 0;
    let high = this.#pages.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.#pages[middle].lowerBound <= id) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** Most traces count their ids upwards, where a split in the middle would leave every page half empty. */
  #split(index: number, newRow: number): void {
    const isHighestId = index === this.#pages.length - 1 && newRow === PAGE_ROWS - 1;
    this.#pages.splice(index + 1, 0, this.#pages[index].splitAt(isHighestId ? newRow : PAGE_ROWS / 2));
  }

  #mergeIfSmall(left: number, right: number): void {
    const pages = this.#pages;
    if (left < 0 || right >= pages.length || pages[left].length + pages[right].length > PAGE_ROWS / 2) return;
    pages[left].append(pages[right], 0);
    pages.splice(right, 1);
  }
}

/** Rows in order of id. Each takes two cells: the id, and then its value. */
class Page {
  /** No id in this page is below it, and every id in an earlier page is. */
  readonly lowerBound: number;
  length = 0;
  /** They have 32 bits until a number needs more. */
  #cells: Uint32Array | Float64Array = newArray(Uint32Array, 2 * PAGE_ROWS, 'the live ids');

  constructor(lowerBound = 0) {
    this.lowerBound = lowerBound;
  }

  /** The row that has this id, or where it would go. */
  rowFor(id: number): number {
    // Most traces count their ids upwards.
    if (this.length === 0 || id > this.#idAt(this.length - 1)) return this.length;
    let low = 0;
    let high = this.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#idAt(middle) < id) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Undefined unless the row has this id. */
  valueIfAt(row: number, id: number): number | undefined {
    return row < this.length && this.#idAt(row) === id ? this.#valueAt(row) : undefined;
  }

  write(row: number, id: number, value: number): void {
    if (Math.max(id, value) > MAX_UINT32 && this.#cells instanceof Uint32Array) {
      const wide = newArray(Float64Array, this.#cells.length, 'the live ids');
      wide.set(this.#cells);
      this.#cells = wide;
    }
    this.#cells[2 * row] = id;
    this.#cells[2 * row + 1] = value;
  }

  openRow(row: number): void {
    if (row < this.length) this.#cells.copyWithin(2 * (row + 1), 2 * row, 2 * this.length);
    this.length++;
  }

  closeRow(row: number): void {
    this.#cells.copyWithin(2 * row, 2 * (row + 1), 2 * this.length);
    this.length--;
  }

  /** Copies the rows of `source`, from `firstRow` on, behind this page's own. */
  append(source: Page, firstRow: number): void {
    for (let row = firstRow; row < source.length; row++)
      this.write(this.length++, source.#idAt(row), source.#valueAt(row));
  }

  /** Moves the rows from `row` on into a new page. */
  splitAt(row: number): Page {
    const upper = new Page(this.#idAt(row));
    upper.append(this, row);
    this.length = row;
    return upper;
  }

  #idAt(row: number): number {
    return this.#cells[2 * row];
  }

  #valueAt(row: number): number {
    return this.#cells[2 * row + 1];
  }
}
