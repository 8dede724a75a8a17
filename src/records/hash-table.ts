import { LimitError, requireInteger } from '../errors.js';
import type { Handle } from '../pool/mem-manager.js';
import { newArray } from '../pool/new-array.js';
import type { PathSearch, SlotProbe, TableEvent } from './events.js';

export const MAX_TABLE_SIZE = 2 ** 26;
export const NO_SLOT = -1;

/** Handles are never negative. */
const EMPTY = -1;
const TOMBSTONE = -2;
const isVacant = (handle: number): boolean => handle < 0;

const POSITION_WEIGHTS = [1, 256, 256 ** 2, 256 ** 3];
/** A search reports this many probes from its start, and its last. */
const FIRST_PROBES = 4;

type Listener = ((event: TableEvent) => void) | null;

/** Each song database's tables. They are kept here so that an explanation can reach them, and the library's users cannot. */
export const hashTables = new WeakMap<object, Record<'artist' | 'song', HashTable>>();

/** The course's hash. The sum is exact: for a name of 65,535 bytes it stays below 2^53. */
export function sfold(name: string): number {
  let sum = 0;
  for (let i = 0; i < name.length; i++) sum += name.charCodeAt(i) * POSITION_WEIGHTS[i & 3];
  return sum;
}

/**
 * A closed hash table of handles, with quadratic probing.
 *
 * A lookup ends at an empty slot, or else at the longest probe that any insert has made,
 * so it stays short even when tombstones have replaced every empty slot.
 */
export class HashTable {
  size: number;
  count = 0;
  /** Hears of each step as it is made. With no listener, no event is even built. */
  listener: Listener = null;
  /** Each slot's handle, and beside it the name's hash, so that the pool is read only to confirm a match. */
  #pairs: Int32Array;
  /** Every size that the table can double to divides this, so a hash can be kept modulo it, in 31 bits. */
  readonly #hashRange: number;
  #longestProbe = 0;

  constructor(size: number) {
    requireInteger('the hash size', size, 1, MAX_TABLE_SIZE);
    this.size = size;
    this.#pairs = newArray(Int32Array, 2 * size, 'a hash table').fill(EMPTY);
    this.#hashRange = size << (Math.clz32(size) - 1);
  }

  hashOf(name: string): number {
    const sum = sfold(name);
    this.listener?.({ kind: 'hash', name, sum });
    return (sum % this.#hashRange) | 0;
  }

  handleAt(slot: number): Handle {
    return this.#pairs[2 * slot];
  }

  /** The slot with this hash whose handle `matches`, or `NO_SLOT`. */
  find(hash: number, matches: (handle: Handle) => boolean): number {
    for (let i = 0, slot = hash % this.size; ; slot = this.#step(slot, i++)) {
      const handle = this.handleAt(slot);
      const found = this.#pairs[2 * slot + 1] === hash && !isVacant(handle) && matches(handle);
      if (!found && handle !== EMPTY && i < this.#longestProbe) continue;
      this.listener?.(this.#search('find', hash, this.#probe(i, slot), found));
      return found ? slot : NO_SLOT;
    }
  }

  /** Doubles until a name with this hash can be added. Gives the slot for it. */
  makeRoom(hash: number): number {
    const isHalfFull = 2 * (this.count + 1) > this.size;
    if (isHalfFull) this.listener?.({ kind: 'half full', count: this.count, size: this.size });
    const slot = isHalfFull ? NO_SLOT : this.#firstVacant(hash);
    if (slot !== NO_SLOT) return slot;
    this.#double();
    return this.makeRoom(hash);
  }

  addAt(slot: number, hash: number, handle: Handle): void {
    this.#pairs[2 * slot] = handle;
    this.#pairs[2 * slot + 1] = hash;
    this.count++;
  }

  removeAt(slot: number): void {
    this.#pairs[2 * slot] = TOMBSTONE;
    this.count--;
    this.listener?.({ kind: 'remove', slot });
  }

  /** The slots in use, in order. */
  *slots(): Generator<number> {
    for (let slot = 0; slot < this.size; slot++) if (!isVacant(this.handleAt(slot))) yield slot;
  }

  /** From probe `i`, at `home + i²`, to the next. A path ends before a step is as long as the table. */
  #step(slot: number, i: number): number {
    const next = slot + 2 * i + 1;
    return next < this.size ? next : next - this.size;
  }

  /** The first vacant slot on the hash's path, which lookups will reach from now on; or `NO_SLOT`. */
  #firstVacant(hash: number): number {
    // Past half the size, the squares repeat.
    const lastProbe = this.size >> 1;
    for (let i = 0, slot = hash % this.size; ; slot = this.#step(slot, i++)) {
      const found = isVacant(this.handleAt(slot));
      if (!found && i < lastProbe) continue;
      this.listener?.(this.#search('place', hash, this.#probe(i, slot), found));
      if (!found) return NO_SLOT;
      this.#longestProbe = Math.max(this.#longestProbe, i);
      return slot;
    }
  }

  /** The report of a search that has just ended. It retraces the first steps, so that a search need record none. */
  #search(kind: PathSearch['kind'], hash: number, last: SlotProbe, found: boolean): PathSearch {
    const probes: SlotProbe[] = [];
    const count = Math.min(last.number, FIRST_PROBES);
    for (let i = 0, slot = hash % this.size; i < count; slot = this.#step(slot, i++))
      probes.push(this.#probe(i, slot));
    return { kind, tableSize: this.size, probes: [...probes, last], found };
  }

  #probe(number: number, slot: number): SlotProbe {
    const handle = this.handleAt(slot);
    if (!isVacant(handle)) return { number, slot, content: handle };
    return { number, slot, content: handle === EMPTY ? 'empty' : 'tombstone' };
  }

  /** Adds the pairs in slot order. False if one finds no room. */
  #tryAddAll(pairs: Int32Array, listener: Listener): boolean {
    for (let i = 0; i < pairs.length; i += 2) {
      if (isVacant(pairs[i])) continue;
      const slot = this.#firstVacant(pairs[i + 1]);
      if (slot === NO_SLOT) {
        listener?.({ kind: 'stuck', handle: pairs[i] });
        return false;
      }
      this.addAt(slot, pairs[i + 1], pairs[i]);
      listener?.({ kind: 'move', handle: pairs[i], from: i / 2, to: slot });
    }
    return true;
  }

  #double(): void {
    for (let size = 2 * this.size; size <= MAX_TABLE_SIZE; size *= 2) {
      const larger = new HashTable(size);
      this.listener?.({ kind: 'double', size });
      if (!larger.#tryAddAll(this.#pairs, this.listener)) continue;
      this.listener?.({ kind: 'rehashed' });
      this.size = size;
      this.#pairs = larger.#pairs;
      this.#longestProbe = larger.#longestProbe;
      return;
    }
    throw new LimitError(`the hash table would pass its limit of ${MAX_TABLE_SIZE} slots`);
  }
}
