import { LimitError } from '../errors.js';

/** A Map is quick, and shrinks as ids are freed, but an entry takes several times the room that it does in a page. */
const MAP_ENTRIES = 1 << 16;
const PAGE_IDS = 1 << 12;
/** Only ids below this go in pages. */
const DENSE_IDS = 2 ** 27;
const MAX_SPARSE_IDS = 1_000_000;
const ABSENT = -1;

/** A size for each id that a trace has not yet freed, in bounded memory however long the trace is. */
export class IdTable {
  readonly #map = new Map<number, number>();
  readonly #pages: (Float64Array | undefined)[] = [];
  #sparseIds = 0;

  /** Removes an id, and gives its size; undefined if it had none. */
  take(id: number): number | undefined {
    const size = this.#map.get(id);
    if (size !== undefined) {
      this.#map.delete(id);
      if (id >= DENSE_IDS) this.#sparseIds--;
      return size;
    }
    const page = this.#pages[Math.floor(id / PAGE_IDS)];
    if (page === undefined) return undefined;
    const paged = page[id % PAGE_IDS];
    page[id % PAGE_IDS] = ABSENT;
    return paged === ABSENT ? undefined : paged;
  }

  /** The id must not be in the table. */
  add(id: number, size: number): void {
    if (id >= DENSE_IDS && ++this.#sparseIds > MAX_SPARSE_IDS)
      throw new LimitError(`the limit is ${MAX_SPARSE_IDS} unfreed ids of ${DENSE_IDS} or more`);
    if (id >= DENSE_IDS || this.#map.size < MAP_ENTRIES) {
      this.#map.set(id, size);
    } else {
      const index = Math.floor(id / PAGE_IDS);
      this.#pages[index] ??= new Float64Array(PAGE_IDS).fill(ABSENT);
      this.#pages[index][id % PAGE_IDS] = size;
    }
  }
}
