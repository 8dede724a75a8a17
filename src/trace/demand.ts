import { IdTable } from './id-table.js';
import type { Operation } from './operation.js';

/** What a trace asks for, whatever heap it meets: its live bytes if no allocation ever failed. */
export class Demand {
  readonly #sizes = new IdTable();
  #bytes = 0;
  #neededBytes = 0;

  /** The most that was live at once. */
  get neededBytes(): number {
    return this.#neededBytes;
  }

  /** False if the operation's id was unused, or freed already. */
  run({ kind, id, size }: Operation): boolean {
    const oldSize = this.#sizes.take(id);
    if (kind !== 'f') this.#sizes.add(id, size);
    this.#bytes += size - (oldSize ?? 0);
    this.#neededBytes = Math.max(this.#neededBytes, this.#bytes);
    return oldSize !== undefined;
  }
}
