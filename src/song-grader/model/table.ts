/** The rules of a hash table. It can tell what a search or an insert would meet, without being changed by it. */
import { sfold } from '../../records/hash-table.js';
import type { SongSituation } from '../runs/situations.js';

const TOMBSTONE = null;

/** Where a new name would go. */
export interface Placement {
  /** The table itself, or a new one if it has to double. */
  readonly table: Table;
  readonly slot: number;
  readonly doublings: number;
  readonly situations: readonly SongSituation[];
}

/** Whether a careless comparison would take one name for the other: by their sums, their start, or without their case. */
function isSimilar(a: string, b: string): boolean {
  const [lowerA, lowerB] = [a.toLowerCase(), b.toLowerCase()];
  return lowerA.startsWith(lowerB) || lowerB.startsWith(lowerA) || sfold(a) === sfold(b);
}

export class Table {
  readonly size: number;
  /** The slots that are not empty. */
  readonly #slots = new Map<number, string | typeof TOMBSTONE>();
  readonly #slotOf = new Map<string, number>();
  /** How many names have ever been removed. */
  #removals = 0;

  constructor(size: number) {
    this.size = size;
  }

  /** In the order in which they came. */
  get names(): string[] {
    return [...this.#slotOf.keys()];
  }

  get count(): number {
    return this.#slotOf.size;
  }

  has(name: string): boolean {
    return this.#slotOf.has(name);
  }

  /** In slot order. */
  entries(): [name: string, slot: number][] {
    return [...this.#slotOf].sort(([, a], [, b]) => a - b);
  }

  home(name: string): number {
    return sfold(name) % this.size;
  }

  put(name: string, slot: number): void {
    this.#slots.set(slot, name);
    this.#slotOf.set(name, slot);
  }

  remove(name: string): void {
    this.#slots.set(this.#slotOf.get(name) as number, TOMBSTONE);
    this.#slotOf.delete(name);
    this.#removals++;
  }

  /** Whether one more name would make it more than half full. */
  get isHalfFull(): boolean {
    return 2 * (this.count + 1) > this.size;
  }

  /** What a search for this name meets. */
  search(name: string): SongSituation[] {
    const { path, hasStopped } = this.#pathUntil(name, (held) => held === undefined || held === name);
    const passed = path.map((slot) => this.#slots.get(slot)).filter((held) => held !== name);
    const situations = this.#probes(name, path);
    if (!hasStopped) situations.push('no empty slot');
    if (passed.includes(TOMBSTONE)) situations.push(this.has(name) ? 'name behind a tombstone' : 'tombstone');
    if (passed.filter((held) => held === TOMBSTONE).length > 1) situations.push('second tombstone');
    if (passed.some((held) => typeof held === 'string' && isSimilar(held, name)))
      situations.push('similar names');
    return situations;
  }

  /** For a name that the table lacks. */
  placement(name: string): Placement {
    const situations: SongSituation[] = [];
    if (this.count + 1 === Math.floor(this.size / 2)) situations.push('half full');
    if (!this.isHalfFull && 2 * (this.count + this.#removals + 1) > this.size)
      situations.push('half full with the removed');

    let table: Table = this.isHalfFull ? this.#doubled(situations) : this;
    let slot = table.#freeSlot(name, situations);
    while (slot === undefined) {
      table = table.#doubled(situations);
      slot = table.#freeSlot(name, situations);
    }
    return { table, slot, doublings: Math.log2(table.size / this.size), situations };
  }

  /** The slots of a name's path, as far as the first at which it `stops`, or else all of them. */
  #pathUntil(
    name: string,
    stops: (held: string | null | undefined) => boolean,
  ): { path: number[]; hasStopped: boolean } {
    const [home, path] = [this.home(name), [] as number[]];
    // Past half the size, the squares repeat.
    for (let i = 0; 2 * i <= this.size; i++) {
      path.push((home + i * i) % this.size);
      if (stops(this.#slots.get(path[i]))) return { path, hasStopped: true };
    }
    return { path, hasStopped: false };
  }

  /** Adds what it meets to `situations`, as `#doubled` does. */
  #freeSlot(name: string, situations: SongSituation[]): number | undefined {
    const { path, hasStopped } = this.#pathUntil(name, (held) => typeof held !== 'string');
    situations.push(...this.#probes(name, path));
    if (!hasStopped) situations.push('no free slot');
    return hasStopped ? path.at(-1) : undefined;
  }

  /** A new table of twice the size, or of more if a name finds no slot in that. */
  #doubled(situations: SongSituation[], size = 2 * this.size): Table {
    situations.push('doubling');
    if (this.#slots.size > this.count) situations.push('doubling with tombstones');
    const larger = new Table(size);
    larger.#removals = this.#removals;
    for (const [name] of this.entries()) {
      const slot = larger.#freeSlot(name, situations);
      if (slot === undefined) return this.#doubled(situations, 2 * size);
      if (slot !== larger.home(name)) situations.push('collision while doubling');
      larger.put(name, slot);
    }
    return larger;
  }

  #probes(name: string, path: readonly number[]): SongSituation[] {
    const situations = this.#overflow(name);
    const probes = path.length - 1;
    if (probes >= 1) situations.push('collision');
    if (probes >= 2) situations.push('second probe');
    if (path[0] + probes ** 2 >= this.size) situations.push('probe past the end');
    return situations;
  }

  /** A sum that passes 32 bits does no harm if what is left of it is positive, and gives the same slot. */
  #overflow(name: string): SongSituation[] {
    const sum = sfold(name);
    const wrapped = sum | 0;
    return wrapped >= 0 && wrapped % this.size === sum % this.size ? [] : ['hash over 32 bits'];
  }
}
