import { newArray } from '../pool/new-array.js';

/** No key is negative. */
const EMPTY = -1;
const FIRST_SLOTS = 64;
/** The table doubles before more of its slots than this are in use. */
const MAX_LOAD = 0.75;
/** 2^32 divided by the golden ratio. Multiplying by it carries each bit of a number into those above. */
const GOLDEN = 0x9e3779b9;

/**
 * A map from whole numbers to numbers: a hash table with linear probing. The built-in Map takes about twice
 * the memory, and leaves a whole table to the garbage collector whenever enough of its keys have come and gone.
 */
export class NumberMap {
  #size = 0;
  /** Their length is a power of 2. */
  #keys = new Float64Array(FIRST_SLOTS).fill(EMPTY);
  #values = new Float64Array(FIRST_SLOTS);

  get(key: number): number | undefined {
    const slot = this.#slotFor(key);
    return this.#keys[slot] === EMPTY ? undefined : this.#values[slot];
  }

  /** The key must not be in the map. */
  add(key: number, value: number): void {
    if (this.#size >= MAX_LOAD * this.#keys.length) this.#double();
    this.#put(key, value);
    this.#size++;
  }

  /** The key must be in the map. */
  delete(key: number): void {
    const slot = this.#slotFor(key);
    this.#keys[slot] = EMPTY;
    this.#size--;
    // A search stops at an empty slot, so the new gap could hide the keys behind it. Each is put in afresh.
    for (let next = this.#after(slot); this.#keys[next] !== EMPTY; next = this.#after(next)) {
      const hidden = this.#keys[next];
      this.#keys[next] = EMPTY;
      this.#put(hidden, this.#values[next]);
    }
  }

  #put(key: number, value: number): void {
    const slot = this.#slotFor(key);
    this.#keys[slot] = key;
    this.#values[slot] = value;
  }

  /** The slot that holds the key, or else the empty one where it would go. */
  #slotFor(key: number): number {
    let slot = hashOf(key) & (this.#keys.length - 1);
    while (this.#keys[slot] !== key && this.#keys[slot] !== EMPTY) slot = this.#after(slot);
    return slot;
  }

  #after(slot: number): number {
    return (slot + 1) & (this.#keys.length - 1);
  }

  #double(): void {
    const keys = this.#keys;
    const values = this.#values;
    const doubled = (): Float64Array<ArrayBuffer> => newArray(Float64Array, 2 * keys.length, 'the live ids');
    [this.#keys, this.#values] = [doubled().fill(EMPTY), doubled()];
    for (let slot = 0; slot < keys.length; slot++)
      if (keys[slot] !== EMPTY) this.#put(keys[slot], values[slot]);
  }
}

/** Every bit of the key affects the low bits of the hash, so that evenly spaced keys do not crowd together. */
export function hashOf(key: number): number {
  const low = key >>> 0;
  const high = (key / 2 ** 32) >>> 0;
  return mix(mix(mix(high) ^ low));
}

function mix(bits: number): number {
  const product = Math.imul(bits, GOLDEN);
  return product ^ (product >>> 16);
}
