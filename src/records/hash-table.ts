import { LimitError, requireInteger } from '../errors.js';
import type { Handle } from '../pool/mem-manager.js';

export const MAX_TABLE_SIZE = 2 ** 26;
export const NO_SLOT = -1;

/** Handles are never negative. */
const EMPTY = -1;
const TOMBSTONE = -2;
const isVacant = (handle: number): boolean => handle < 0;

const LANE_WEIGHTS = [1, 256, 256 ** 2, 256 ** 3];

/** The course's hash, before the modulo. It is exact: for a name of 65,535 bytes it stays below 2^53. */
export function sfold(name: string): number {
  let sum = 0;
  for (let i = 0; i < name.length; i++) sum += name.charCodeAt(i) * LANE_WEIGHTS[i & 3];
  return sum;
}

/**
 * A closed hash table of handles, with quadratic probing.
 *
 * A lookup ends at an empty slot, or else at the longest probe that any insert has made,
 * so it stays short even when tombstones have replaced every empty slot.
 */
export class HashTable {
  #handles: Int32Array;
  /** Each name's hash, so that the pool is read only to confirm a match. */
  #hashes: Float64Array;
  #count = 0;
  #longestProbe = 0;

  constructor(size: number) {
    requireInteger('the hash size', size, 1, MAX_TABLE_SIZE);
    this.#handles = new Int32Array(size).fill(EMPTY);
    this.#hashes = new Float64Array(size);
  }

  get size(): number {
    return this.#handles.length;
  }

  get count(): number {
    return this.#count;
  }

  handleAt(slot: number): Handle {
    return this.#handles[slot];
  }

  /** The slot with this hash whose handle `matches`, or `NO_SLOT`. */
  find(hash: number, matches: (handle: Handle) => boolean): number {
    let slot = hash % this.size;
    for (let probe = 0; probe <= this.#longestProbe; probe++) {
      const handle = this.#handles[slot];
      if (handle === EMPTY) break;
      if (handle !== TOMBSTONE && this.#hashes[slot] === hash && matches(handle)) return slot;
      slot = this.#step(slot, probe);
    }
    return NO_SLOT;
  }

  /** Doubles until a name with this hash can be added. Gives the number of doublings. */
  makeRoom(hash: number): number {
    const before = this.size;
    while (2 * (this.#count + 1) > this.size || this.#firstVacantProbe(hash) === null) this.#double();
    return Math.log2(this.size / before);
  }

  /** Takes the first vacant slot on the hash's path. False if the path has none. */
  add(hash: number, handle: Handle): boolean {
    const probe = this.#firstVacantProbe(hash);
    if (probe === null) return false;
    const slot = ((hash % this.size) + probe * probe) % this.size;
    this.#handles[slot] = handle;
    this.#hashes[slot] = hash;
    this.#longestProbe = Math.max(this.#longestProbe, probe);
    this.#count++;
    return true;
  }

  removeAt(slot: number): void {
    this.#handles[slot] = TOMBSTONE;
    this.#count--;
  }

  /** The slots in use, in order. */
  *slots(): Generator<number> {
    for (let slot = 0; slot < this.size; slot++) if (!isVacant(this.#handles[slot])) yield slot;
  }

  /** From `home + probe²` to `home + (probe + 1)²`. */
  #step(slot: number, probe: number): number {
    return (slot + 2 * probe + 1) % this.size;
  }

  #firstVacantProbe(hash: number): number | null {
    let slot = hash % this.size;
    // Past half the size, the squares repeat.
    for (let probe = 0; probe <= this.size / 2; probe++) {
      if (isVacant(this.#handles[slot])) return probe;
      slot = this.#step(slot, probe);
    }
    return null;
  }

  #double(): void {
    for (let size = 2 * this.size; size <= MAX_TABLE_SIZE; size *= 2) {
      const larger = new HashTable(size);
      if (!this.#handles.every((handle, slot) => isVacant(handle) || larger.add(this.#hashes[slot], handle)))
        continue;
      this.#handles = larger.#handles;
      this.#hashes = larger.#hashes;
      this.#longestProbe = larger.#longestProbe;
      return;
    }
    throw new LimitError(`the hash table would pass its limit of ${MAX_TABLE_SIZE} slots`);
  }
}
