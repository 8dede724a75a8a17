const MAX_ROWS = 64;

/** The columns of a row. Rows are sorted by `GROUP`, then by `RANK`. A tree by length groups by length; else it is 0. */
const GROUP = 0;
const RANK = 1;
const LONGEST = 2;
const COLUMNS = 3;

/**
 * A node of a `BlockTree`. In a leaf, each row is a block. Above, each row sums up a node below it:
 * the place of its first block, and the length of its longest.
 */
export class TreeNode<T> {
  readonly isLeaf: boolean;
  readonly rows = new Float64Array((MAX_ROWS + 1) * COLUMNS);
  readonly values: (T | TreeNode<T>)[] = [];

  constructor(isLeaf: boolean) {
    this.isLeaf = isLeaf;
  }

  get isOverfull(): boolean {
    return this.values.length > MAX_ROWS;
  }

  get longest(): number {
    let longest = 0;
    for (let row = 0; row < this.values.length; row++) {
      if (this.rows[row * COLUMNS + LONGEST] > longest) longest = this.rows[row * COLUMNS + LONGEST];
    }
    return longest;
  }

  child(row: number): TreeNode<T> {
    return this.values[row] as TreeNode<T>;
  }

  /** The last row that is not past this place, or -1. */
  lastUpTo(group: number, rank: number): number {
    let low = 0;
    let high = this.values.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      const order = this.rows[middle * COLUMNS + GROUP] - group || this.rows[middle * COLUMNS + RANK] - rank;
      if (order <= 0) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }

  /** The first row with a block at least this long, or -1. */
  firstFitting(length: number): number {
    for (let row = 0; row < this.values.length; row++) {
      if (this.rows[row * COLUMNS + LONGEST] >= length) return row;
    }
    return -1;
  }

  /** Opens a row for a value; `setRow` or `summarise` then fills it. */
  insertRow(row: number, value: T | TreeNode<T>): void {
    const { rows, values } = this;
    rows.copyWithin((row + 1) * COLUMNS, row * COLUMNS, values.length * COLUMNS);
    for (let i = values.length; i > row; i--) values[i] = values[i - 1];
    values[row] = value;
  }

  deleteRow(row: number): void {
    const { rows, values } = this;
    rows.copyWithin(row * COLUMNS, (row + 1) * COLUMNS, values.length * COLUMNS);
    for (let i = row + 1; i < values.length; i++) values[i - 1] = values[i];
    values.pop();
  }

  setRow(row: number, group: number, rank: number, longest: number): void {
    this.rows[row * COLUMNS + GROUP] = group;
    this.rows[row * COLUMNS + RANK] = rank;
    this.rows[row * COLUMNS + LONGEST] = longest;
  }

  /** Updates a row after a block of `length` came or went. Its node is split if overfull, and dropped if empty. */
  summarise(row: number, length = Infinity): void {
    const child = this.child(row);
    const longest = this.rows[row * COLUMNS + LONGEST];
    const isSame = length < longest && !child.isOverfull;
    if (child.isOverfull) {
      this.insertRow(row + 1, child.#splitOff());
      this.summarise(row + 1);
    }
    if (child.values.length === 0) this.deleteRow(row);
    else this.setRow(row, child.rows[GROUP], child.rows[RANK], isSame ? longest : child.longest);
  }

  #splitOff(): TreeNode<T> {
    const upper = new TreeNode<T>(this.isLeaf);
    upper.rows.set(this.rows.subarray((MAX_ROWS / 2) * COLUMNS));
    upper.values.push(...this.values.splice(MAX_ROWS / 2));
    return upper;
  }
}
