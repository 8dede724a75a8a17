/**
 * The pools that a program may have by now. A tie in best fit makes one of each choice, and the program's output
 * rules them out again. That can take long: when an artist and a song of one length fill two equal blocks, the free
 * list is the same either way until one of them is removed.
 */
import type { NameKind } from '../../records/song-database.js';
import type { Tie } from '../model/model.js';
import {
  afterFreeing,
  afterTaking,
  type Block,
  bestFit,
  newPool,
  type Pool,
  recordKey,
  recordLength,
} from '../model/pool.js';

/** How many disputed addresses may be copied in one run. Their number can double with each tie. */
const MOST_COPIES = 200_000;
/** To copy this many items of an array costs about as much as one address of a map. */
const ITEMS_PER_ADDRESS = 16;

export class TooManyTies extends Error {}

/** Which of several equal blocks are followed. */
export type TieRule = (equal: readonly Block[]) => readonly Block[];

export interface Possibility {
  readonly pool: Pool;
  /** The addresses of the records that another possibility has elsewhere. */
  readonly disputed: ReadonlyMap<string, number>;
  /** How the ties went. */
  readonly ties: readonly Tie[];
}

/** A possibility after an insert, and the pool's size after each step that it grew by. */
export interface Stored extends Possibility {
  readonly sizes: readonly number[];
}

export class PossiblePools {
  /** Those that took lower addresses come first. */
  all: readonly Possibility[];
  readonly #agreed = new Map<string, number>();
  readonly #blockSize: number;
  readonly #tieRule: TieRule;
  #copies = 0;

  constructor(blockSize: number, tieRule: TieRule) {
    this.all = [{ pool: newPool(blockSize), disputed: new Map(), ties: [] }];
    this.#blockSize = blockSize;
    this.#tieRule = tieRule;
  }

  /** Every way to store a name. */
  withRecord(step: number, kind: NameKind, name: string): Stored[] {
    const length = recordLength(name);
    const ways = this.all.flatMap((from) => {
      const fit = bestFit(from.pool, length, this.#blockSize);
      const blocks = this.#tieRule(fit.blocks);
      this.#countCopies(from, blocks.length);
      return blocks.map((block) => ({ from, fit, block }));
    });
    return ways.map(({ from: { disputed, ties }, fit, block }) => {
      const tie = { step, kind, address: block.address, isLowest: block === fit.blocks[0] };
      return {
        pool: afterTaking(fit.pool, block, length),
        disputed: new Map(disputed).set(recordKey(kind, name), block.address),
        ties: fit.blocks.length > 1 ? [...ties, tie] : ties,
        sizes: fit.sizes,
      };
    });
  }

  /** A possibility with a name's space freed. */
  withoutRecord(from: Possibility, kind: NameKind, name: string): Possibility {
    const { pool, disputed, ties } = from;
    const key = recordKey(kind, name);
    this.#countCopies(from, 1);
    const address = disputed.get(key) ?? (this.#agreed.get(key) as number);
    const others = new Map([...disputed].filter(([other]) => other !== key));
    return { pool: afterFreeing(pool, { address, length: recordLength(name) }), disputed: others, ties };
  }

  /** A possibility in which a name's space is never freed, and is no longer that name's. */
  withLostRecord({ pool, disputed, ties }: Possibility, kind: NameKind, name: string): Possibility {
    const key = recordKey(kind, name);
    const renamed = [...disputed].map(
      ([other, at]) => [other === key ? `lost at ${at}` : other, at] as const,
    );
    return { pool, disputed: new Map(renamed), ties };
  }

  /** From now on only these are possible. Of two that have become the same, the first stays. */
  keep(possibilities: readonly Possibility[]): void {
    for (const [key, address] of possibilities[0].disputed) {
      if (possibilities.every(({ disputed }) => disputed.get(key) === address))
        this.#agreed.set(key, address);
    }
    const distinct = new Map<string, Possibility>();
    for (const { pool, disputed, ties } of possibilities) {
      const still = [...disputed].filter(([key, address]) => this.#agreed.get(key) !== address);
      const identity = `${pool.size} ${still}`;
      if (!distinct.has(identity)) distinct.set(identity, { pool, disputed: new Map(still), ties });
    }
    this.all = [...distinct.values()];
  }

  /** A single pool can always be followed. */
  #countCopies({ pool, disputed, ties }: Possibility, count: number): void {
    if (this.all.length === 1 && count === 1) return;
    this.#copies += count * (1 + disputed.size + (pool.free.length + ties.length) / ITEMS_PER_ADDRESS);
    if (this.#copies > MOST_COPIES) throw new TooManyTies();
  }

  /** The step of the first tie whose outcome the output has not shown. */
  get openTie(): number | undefined {
    const [first, ...others] = this.all;
    return first.ties.find((tie, index) => others.some(({ ties }) => ties[index]?.address !== tie.address))
      ?.step;
  }
}
