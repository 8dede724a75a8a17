/**
 * Experiments on the width of numbers. Each makes one call with a size or an offset that the mistake cannot hold,
 * and then with larger and smaller ones that it can. A mistake may show in just one kind of call, so there are several.
 */
import { type Chunk, capacityOf, endOf, MAP_SIZE } from '../../format/layout.js';
import { type Case, free, used } from '../checks/cases.js';
import type { Situation, Task } from '../checks/tasks/task.js';
import { type Call, flagOf } from '../plans.js';
import { did, goesRight, goesWrong, withCommas } from './expectations.js';
import type { Expectation, Experiment, Observation } from './experiment.js';
import { allocating, freeing, hasAHighByte, LARGE_PIECE, LOW_OFFSET, PLAIN, placed } from './pictures.js';

/** The numbers that a type cannot hold. */
export interface Width {
  /** To complete "a size ..." and "an offset ...". */
  readonly words: string;
  readonly isBeyond: (number: number) => boolean;
  /** Numbers that it can hold, and that it cannot. The first of each is the one that a report names. */
  readonly right: readonly number[];
  readonly wrong: readonly number[];
}

/** 256 and 512 lie in the same bins as 160 and 416, so a slip in those bins spoils the twins too. */
export const SIGNED_CHAR: Width = {
  words: 'with a byte of 128 or more',
  isBeyond: hasAHighByte,
  right: [256, 512],
  wrong: [160, 416],
};

/** 32,768 is not yet in the last bin, so a loop that stops one bin short gets it right. */
export const SHORT: Width = {
  words: 'of 32,768 or more',
  isBeyond: (number) => number >= MAP_SIZE / 2,
  right: [16384],
  wrong: [32768, 49152],
};

export const ONE_BYTE: Width = {
  words: 'of 256 or more',
  isBeyond: (number) => number >= 256,
  right: [96],
  wrong: [256, 512, 16384],
};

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
interface Quantity {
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

/** A program may check or print the whole heap in every call. */
const ANY_SIZE: Quantity = {
  words: 'a map that has a size',
  plain: 40,
  metIn: ({ chunks }) => chunks.map(({ size }) => size),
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

const withAFarChunk = (first: ReturnType<typeof free>, size: number): Case['heap'] =>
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
    ...probe('allocate', SIZE, 'is asked for N bytes', (n) =>
      allocating(n, LOW_OFFSET, [free(IN_THE_LAST_BIN)]),
    ),
    twins: [TAKING_A_SIZE.caseFor(16384)],
  },
];

function experimentOn(
  width: Width,
  { kind, quantity, words, caseFor, twins = [], isWrong = goesWrong }: Probe,
): Experiment {
  const flag = flagOf({ kind });
  const [right, wrong] = [width.right[0], width.wrong[0]].map(withCommas);
  const goingRight = (testCase: Case): Observation => [testCase, goesRight];
  return {
    observations: [
      goingRight(caseFor(quantity.plain)),
      ...width.wrong.map((number): Observation => [caseFor(number), isWrong]),
      ...[...width.right.map(caseFor), ...twins].map(goingRight),
    ],
    seen: ([, failed]) =>
      `${flag} goes right when it ${words.replace('N', right)}. With ${wrong} in place of ${right}, the program ${did(failed)}.`,
    spoils: meeting(width, kind, quantity),
  };
}

/**
 * What -s and -i print is not judged, so a size that they misread may end normally by luck, and an experiment miss it.
 * Once the mistake is shown elsewhere, it is enough that the call goes right on a map without such a size. No map is
 * without a size of 256, so there the mistake explains them in any case.
 */
const inCallsThatOnlyRead = (width: Width): Experiment[] =>
  (['stats', 'import'] as const).map((kind) => ({
    observations: width.isBeyond(LARGE_PIECE) ? [] : [[PLAIN[kind], goesRight]],
    spoils: meeting(width, kind, ANY_SIZE),
  }));

const meeting = (width: Width, kind: Call['kind'], quantity: Quantity): Task => ({
  words: `use ${flagOf({ kind })} and meet ${quantity.words} ${width.words}`,
  isNeededIn: (situation) => situation.call.kind === kind && quantity.metIn(situation).some(width.isBeyond),
});

export const experimentsOn = (width: Width, probes: readonly Probe[]): Experiment[] => [
  ...probes.map((some) => experimentOn(width, some)),
  ...inCallsThatOnlyRead(width),
];
