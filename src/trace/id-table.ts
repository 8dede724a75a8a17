import { LimitError } from '../errors.js';
import { newArray } from '../pool/new-array.js';

/** The array has at most this many places for each live id, so memory follows their number and not their values. */
const PLACES_PER_ID = 16;
const MAX_PLACES = 2 ** 27;
/** A Map cannot hold much more. Long before this, the array has a place for every id below `MAX_PLACES`. */
const MAX_IN_MAP = 10_000_000;
const MAX_UINT32 = 2 ** 32 - 1;

/**
 * A whole number for each live id. Most traces count their ids from 0. Those go into an array, where each takes a
 * tenth of the memory that it would in a Map. The Map takes what does not fit the array.
 */
export class IdTable {
  #size = 0;
  /** It holds each value plus 1, so that 0 means "not here". */
  #array = new Uint32Array(1024);
  readonly #map = new Map<number, number>();

  get(id: number): number | undefined {
    return this.#isInArray(id) ? this.#array[id] - 1 : this.#map.get(id);
  }

  /** Gives the value that the id had before, if any. */
  set(id: number, value: number): number | undefined {
    const old = this.delete(id);
    this.#size++;
    if (id >= this.#array.length) this.#growIfDense();
    if (id < this.#array.length && value < MAX_UINT32) this.#array[id] = value + 1;
    else if (this.#map.set(id, value).size > MAX_IN_MAP) {
      throw new LimitError(`the limit is ${MAX_IN_MAP} live blocks with ids above 2^27 or sizes above 4 GiB`);
    }
    return old;
  }

  /** Gives the value that the id had, if any. */
  delete(id: number): number | undefined {
    const old = this.get(id);
    if (old === undefined) return undefined;
    this.#size--;
    if (this.#isInArray(id)) this.#array[id] = 0;
    else this.#map.delete(id);
    return old;
  }

  #isInArray(id: number): boolean {
    return id < this.#array.length && this.#array[id] > 0;
  }

  #growIfDense(): void {
    const length = 2 * this.#array.length;
    if (length > Math.min(this.#size * PLACES_PER_ID, MAX_PLACES)) return;
    const larger = newArray(Uint32Array, length, 'the live ids');
    larger.set(this.#array);
    this.#array = larger;
  }
}
