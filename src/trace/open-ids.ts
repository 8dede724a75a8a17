import { LimitError } from '../errors.js';
import { BitSet } from '../pool/bit-set.js';

/** Ids below this take one bit each, in pages that cost nothing until they are touched. */
const DENSE_IDS = 2 ** 27;
const MAX_SPARSE_IDS = 1_000_000;

/** The ids that a trace has allocated and not yet freed, in bounded memory however long it is. */
export class OpenIds {
  readonly #dense = new BitSet(DENSE_IDS);
  readonly #sparse = new Set<number>();

  add(id: number): void {
    if (id < DENSE_IDS) this.#dense.add(id);
    else if (this.#sparse.add(id).size > MAX_SPARSE_IDS) {
      throw new LimitError(`the limit is ${MAX_SPARSE_IDS} unfreed ids of ${DENSE_IDS} or more`);
    }
  }

  /** False if the id was not open. */
  delete(id: number): boolean {
    return (id < DENSE_IDS ? this.#dense : this.#sparse).delete(id);
  }
}
