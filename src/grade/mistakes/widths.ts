/**
 * Experiments on the width of numbers. Each makes a call with a size or an offset that the mistake cannot hold,
 * and then with larger and smaller ones that it can.
 */
import { MAP_SIZE } from '../../format/layout.js';
import { type Case, free } from '../checks/cases.js';
import type { Task } from '../checks/tasks/task.js';
import { type Call, flagOf } from '../plans.js';
import { did, goesRight, goesWrong, withCommas } from './expectations.js';
import type { Experiment, Observation } from './experiment.js';
import { allocating, hasAHighByte, LARGE_PIECE, LOW_OFFSET, PLAIN } from './pictures.js';
import { ANY_SIZE, type Probe, type Quantity, REQUEST } from './probes.js';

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

/** 32,768 is not yet in the last bin, and 20,480 is in the same. So a loop that stops some bins short treats both alike. */
export const SHORT: Width = {
  words: 'of 32,768 or more',
  isBeyond: (number) => number >= MAP_SIZE / 2,
  right: [16384, 20480],
  wrong: [32768, 49152],
};

export const ONE_BYTE: Width = {
  words: 'of 256 or more',
  isBeyond: (number) => number >= 256,
  right: [96],
  wrong: [256, 512, 16384],
};

/** In a char, 255 is -1, which is EOF. The low byte of a tag or link is never 255. */
export const CHAR_FROM_FGETC: Width = {
  words: 'with a byte of 255',
  isBeyond: (number) => number >= 0xff00,
  right: [0xfe00],
  wrong: [0xff00],
};

function experimentOn(
  width: Width,
  { kind, quantity, words, caseFor, twins = [], isWrong = goesWrong }: Probe,
): Experiment {
  const goingRight = (testCase: Case): Observation => [testCase, goesRight];
  return {
    observations: [
      goingRight(caseFor(quantity.plain)),
      ...width.wrong.map((number): Observation => [caseFor(number), isWrong]),
      ...[...width.right.map(caseFor), ...twins].map(goingRight),
    ],
    seen([, failed]) {
      const [right, wrong] = [width.right[0], width.wrong[0]].map(withCommas);
      return `${flagOf({ kind })} goes right when it ${words.replace('N', right)}. With ${wrong} in place of ${right}, the program ${did(failed)}.`;
    },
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

/** A request that is cut to 8 bits: 268 is then 12. */
export const requestInOneByte: Experiment = {
  observations: [[{ ...allocating(12, LOW_OFFSET, [free(400)]), spelling: { number: '268' } }, goesRight]],
  seen: () => 'Asked for 268 bytes, -a does just what is right for 12, which is the low byte of 268.',
  spoils: meeting(ONE_BYTE, 'allocate', REQUEST),
};
