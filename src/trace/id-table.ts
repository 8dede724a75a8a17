import { LimitError } from '../errors.js';
import { newArray } from '../pool/new-array.js';
import { NumberMap } from './number-map.js';

/** The array grows only to a length at which it has at most this many places for each live id within it. */
const PLACES_PER_ID = 16;
/** The array takes no id of more binary digits than this, however dense the ids are. */
const MAX_DIGITS = 27;
const MAX_UINT32 = 2 ** 32 - 1;
/** Entries that the array can never take are limited, to bound the memory of the hash map. */
const MAX_LARGE_ENTRIES = 10_000_000;

const isLarge = (id: number, value: number): boolean => id >= 2 ** MAX_DIGITS || value >= MAX_UINT32;
/** An array of 2^n places holds the ids of up to n binary digits. */
const digitsOf = (id: number): number => 32 - Math.clz32(id);

/**
 * A whole number for each live id. Most traces count their ids from 0. Those go into an array, where each
 * takes 4 bytes and needs no search. A hash map takes what does not fit the array.
 */
export class IdTable {
  /** It holds each value plus 1, so that 0 means "not here". */
  #array = new Uint32Array(1024);
  readonly #map = new NumberMap();
  #largeEntries = 0;
  /** How many of the other entries have an id of each number of digits, whether in the array or the map. */
  readonly #entriesByDigits = new Uint32Array(MAX_DIGITS + 1);

  get(id: number): number | undefined {
    return this.#isInArray(id) ? this.#array[id] - 1 : this.#map.get(id);
  }

  /** Gives the value that the id had before, if any. */
  set(id: number, value: number): number | undefined {
    const old = this.delete(id);
    if (isLarge(id, value)) this.#addLarge(id, value);
    else this.#addSmall(id, value);
    return old;
  }

  /** Gives the value that the id had, if any. */
  delete(id: number): number | undefined {
    const old = this.get(id);
    if (old === undefined) return undefined;
    if (isLarge(id, old)) this.#largeEntries--;
    else this.#entriesByDigits[digitsOf(id)]--;
    if (this.#isInArray(id)) this.#array[id] = 0;
    else this.#map.delete(id);
    return old;
  }

  #isInArray(id: number): boolean {
    return id < this.#array.length && this.#array[id] > 0;
  }

  #addLarge(id: number, value: number): void {
    if (this.#largeEntries === MAX_LARGE_ENTRIES) {
      throw new LimitError(
        `the limit is ${MAX_LARGE_ENTRIES} live blocks with ids above 2^27 or sizes above 4 GiB`,
      );
    }
    this.#largeEntries++;
    this.#map.add(id, value);
  }

  #addSmall(id: number, value: number): void {
    this.#entriesByDigits[digitsOf(id)]++;
    if (id >= this.#array.length) this.#growIfDense(digitsOf(id));
    if (id < this.#array.length) this.#array[id] = value + 1;
    else this.#map.add(id, value);
  }

  /** Makes room for the ids of up to this many digits, if enough of them are live. */
  #growIfDense(digits: number): void {
    const length = 1 << digits;
    let liveIds = 0;
    for (let n = 0; n <= digits; n++) liveIds += this.#entriesByDigits[n];
    if (length > liveIds * PLACES_PER_ID) return;
    const larger = newArray(Uint32Array, length, 'the live ids');
    larger.set(this.#array);
    this.#array = larger;
  }
}
