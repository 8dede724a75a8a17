/** The calls in which the experiments on widths vary a number. A mistake may show in just one kind of call, so there are several. */
import { type Chunk, capacityOf, endOf, HEAP_START } from '../../format/layout.js';
import { type Case, free, type Picture, used } from '../checks/cases.js';
import type { Situation } from '../checks/tasks/task.js';
import type { Call } from '../plans.js';
import type { Expectation } from './experiment.js';
import { allocating, freeing, LOW_OFFSET, placed } from './pictures.js';

/** The chunks whose tags or links a call may have to read or write. */
function chunksMet({ call, chunks, binOf, wereFree, unlinked, filed, need, freed }: Situation): Chunk[] {
  if (call.kind !== 'allocate' && call.kind !== 'free') return [...chunks];
  const changed = [...unlinked, ...(filed ? [filed] : [])];
  const bins = changed.map(({ size }) => binOf(size));
  const inThoseBins = wereFree.filter(
    ({ size }) => bins.includes(binOf(size)) || binOf(size) === binOf(need ?? 0),
  );
  // To check an address, a program may walk the heap as far as the chunk after it.
  const walked = chunks.filter(({ start }) => freed !== undefined && start <= endOf(freed));
  return [...changed, ...inThoseBins, ...walked];
}

/** The numbers that an experiment varies, and where a call meets such numbers. */
export interface Quantity {
  /** To complete "meet ... of 32,768 or more". */
  readonly words: string;
  /** A number that is below 128, and leaves every other word of the call below 128 too. */
  readonly plain: number;
  readonly metIn: (situation: Situation) => number[];
}

const OFFSET: Quantity = {
  words: 'an offset',
  plain: LOW_OFFSET,
  metIn: (situation) => [
    ...chunksMet(situation).flatMap((chunk) => (chunk.used ? [] : chunk.start)),
    ...(situation.call.kind === 'free' ? [situation.call.address] : []),
  ],
};

const SIZE: Quantity = {
  words: 'a size',
  plain: 24,
  metIn: (situation) => [...chunksMet(situation).map(({ size }) => size), situation.need ?? 0],
};

export const REQUEST: Quantity = {
  words: 'a request',
  plain: 24,
  metIn: ({ call }) => (call.kind === 'allocate' ? [call.size] : []),
};

/** A program may check or print the whole heap in every call. */
export const ANY_SIZE: Quantity = {
  words: 'a map that has a size',
  plain: 40,
  metIn: ({ chunks }) => chunks.map(({ size }) => size),
};

const ANY_WORD: Quantity = {
  words: 'a map that has a tag or link',
  plain: 40,
  metIn: ({ chunks }) => chunks.flatMap(({ start, size, used }) => (used ? size : [size, start])),
};

/** A call with one number left open. */
export interface Probe {
  readonly kind: Call['kind'];
  readonly quantity: Quantity;
  /** To complete "-f goes right when it ...", with N for the number. */
  readonly words: string;
  readonly caseFor: (number: number) => Case;
  /** Further twins, which a slip that could be taken for the mistake would spoil. */
  readonly twins?: readonly Case[];
  readonly isWrong?: Expectation;
}

const probe = (kind: Call['kind'], quantity: Quantity, words: string, caseFor: Probe['caseFor']): Probe => ({
  kind,
  quantity,
  words,
  caseFor,
});

export const AT_AN_OFFSET: readonly Probe[] = [
  probe('free', OFFSET, 'frees a chunk at offset N', (n) => freeing(n, [used(24)])),
  probe('allocate', OFFSET, 'takes a chunk at offset N', (n) => allocating(20, n, [free(24)])),
  probe('allocate', OFFSET, 'splits a chunk at offset N', (n) => allocating(12, n, [free(40)])),
  probe('free', OFFSET, 'merges with a chunk at offset N', (n) => freeing(n, [free(16), used(8), free(16)])),
  probe('free', OFFSET, 'frees a chunk at offset N into a bin that has one', (n) =>
    freeing(n, [used(16), used(8), free(16)]),
  ),
];

export const FREEING_A_SIZE = probe('free', SIZE, 'frees a chunk of N bytes', (n) =>
  freeing(LOW_OFFSET, [used(n)]),
);
const TAKING_A_SIZE = probe('allocate', SIZE, 'takes a chunk of N bytes', (n) =>
  allocating(capacityOf(n), LOW_OFFSET, [free(n)]),
);

/** These leave a chunk that is a little larger than the number, and so may need the last bin. */
export const BESIDE_A_SIZE: readonly Probe[] = [
  probe('allocate', SIZE, 'splits off a remainder of N bytes', (n) =>
    allocating(12, LOW_OFFSET, [free(16 + n)]),
  ),
  probe('free', SIZE, 'merges with a previous chunk of N bytes', (n) =>
    freeing(LOW_OFFSET, [free(n), used(16)]),
  ),
  probe('free', SIZE, 'merges with a next chunk of N bytes', (n) => freeing(LOW_OFFSET, [used(16), free(n)])),
];

export const OF_A_SIZE: readonly Probe[] = [TAKING_A_SIZE, FREEING_A_SIZE];

const withAFarChunk = (first: Picture[number], size: number): Picture =>
  placed(LOW_OFFSET, [first, used(8), used(size)]);

export const ELSEWHERE_IN_THE_HEAP: readonly Probe[] = [
  probe('stats', ANY_SIZE, 'describes a map with a chunk of N bytes', (n) => ({
    heap: withAFarChunk(free(24), n),
    call: 'stats',
  })),
  probe('import', ANY_SIZE, 'loads a map with a chunk of N bytes', (n) => ({
    heap: withAFarChunk(free(24), n),
    call: 'import',
  })),
  probe('allocate', ANY_SIZE, 'works on a map that has a chunk of N bytes elsewhere', (n) => ({
    heap: withAFarChunk(free(24), n),
    allocate: 20,
  })),
  probe('free', ANY_SIZE, 'works on a map that has a chunk of N bytes elsewhere', (n) => ({
    heap: withAFarChunk(used(24), n),
    free: 1,
  })),
];

const IN_THE_LAST_BIN = 61440;

/** For a probe that cannot keep out of the last bin: twins which show that the program can use that bin. */
export const givenTheLastBin = (some: Probe): Probe => ({
  ...some,
  twins: [(some.kind === 'free' ? FREEING_A_SIZE : TAKING_A_SIZE).caseFor(IN_THE_LAST_BIN)],
});

/** Only for a short: beside a size that is a multiple of 256, these have one whose low byte is high. */
export const IN_A_LARGE_SPLIT: readonly Probe[] = [
  probe('allocate', SIZE, 'splits a chunk of N bytes', (n) => allocating(12, LOW_OFFSET, [free(n)])),
  {
    ...probe('allocate', REQUEST, 'is asked for N bytes', (n) =>
      allocating(n, LOW_OFFSET, [free(IN_THE_LAST_BIN)]),
    ),
    // A request of 32,768 leaves a remainder that belongs in another bin, and so does the second twin's.
    twins: [TAKING_A_SIZE.caseFor(16384), allocating(16384, LOW_OFFSET, [free(40960)])],
  },
];

/** A load that stops at the large chunk's header never reaches the chunks behind it. */
export const BEHIND_A_CHUNK: readonly Probe[] = [
  probe('allocate', ANY_WORD, 'takes a chunk that lies behind one of N bytes', (n) => ({
    heap: placed(HEAP_START, [used(n), free(24)]),
    allocate: 20,
  })),
  probe('free', ANY_WORD, 'frees a chunk that lies behind one of N bytes', (n) => ({
    heap: placed(HEAP_START, [used(n), used(24)]),
    free: 1,
  })),
];
