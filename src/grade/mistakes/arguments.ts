/**
 * Experiments on whether `-a` and `-f` get their numbers. A slip in the allocator can make every call crash or do
 * nothing too, so each experiment has a twin that tells the two apart.
 */
import { type Case, free, used } from '../checks/cases.js';
import * as calls from '../checks/tasks/calls.js';
import type { JudgedCall } from '../judge/judge.js';
import { answerTo, complainsInWords, UNKNOWN_FLAG } from '../judge/unwritten-flag.js';
import { flagOf, numberFlagOf, type Spelling } from '../plans.js';
import {
  crashes,
  did,
  endAlike,
  endsLikeTheLast,
  goesRight,
  goesWrong,
  leaveTheSameMap,
  savesNothing,
  typed,
} from './expectations.js';
import type { Expectation, Experiment, Observation } from './experiment.js';
import { allocating, LOW_OFFSET, ON_ANOTHER_MAP, PLAIN, placed } from './pictures.js';
import { ALL_KINDS, NEW_MAP_IS_RIGHT } from './saving.js';

type Kind = 'allocate' | 'free';

const forBothFlags = (experiment: (kind: Kind) => Omit<Experiment, 'spoils'>): Experiment[] =>
  (['allocate', 'free'] as const).map((kind) => ({ ...experiment(kind), spoils: calls.ofFlag(kind) }));

const spelt = (testCase: Case, spelling: Spelling): Case => ({ ...testCase, spelling });
const withNoMap = (testCase: Case): Case => ({ ...testCase, isMapMissing: true });

/** A loop that never ends is far likelier to be the allocator's than that of the arguments. */
const endsWithoutSaving: Expectation = (judged) => savesNothing(judged) && !judged.ending.timedOut;

const endsUnlikeTheLast: Expectation = (judged, earlier) => !endsLikeTheLast(judged, earlier);

/** The map is loaded, since -s tells one from another. */
const LOADS_ITS_MAP: readonly Observation[] = [
  [PLAIN.stats, goesRight],
  [ON_ANOTHER_MAP.stats, endsUnlikeTheLast],
];

export const turnedAwayAsUnknown: readonly Experiment[] = ALL_KINDS.map((kind) => ({
  observations: [
    [PLAIN[kind], ({ ending, changedFile }) => !changedFile && complainsInWords(ending)],
    [spelt(PLAIN[kind], { flag: UNKNOWN_FLAG }), (judged, [plain]) => answerTo(judged) === answerTo(plain)],
  ],
  seen: ([plain, unknown]) =>
    `It turns away ${typed(plain)} in the same words as ${typed(unknown)}, whose flag does not exist.`,
  spoils: calls.ofFlag(kind),
  spoilsAll: true,
}));

export const rightWithTheNumberFirst = forBothFlags((kind) => ({
  observations: [
    [PLAIN[kind], goesWrong],
    [spelt(PLAIN[kind], { isNumberFirst: true }), goesRight],
  ],
  seen: ([wrong, right]) =>
    `The call ${typed(right)} goes right, but with ${typed(wrong)} the program ${did(wrong)}.`,
}));

export const doesTheOtherFlagsWork = forBothFlags((kind) => {
  const other = kind === 'allocate' ? 'free' : 'allocate';
  return {
    observations: [
      [PLAIN[kind], goesWrong],
      [spelt(PLAIN[other], { flag: flagOf({ kind }) }), goesRight],
    ],
    seen: ([plain, mixed]) =>
      `With ${typed(plain)} the program ${did(plain)}. But ${typed(mixed)} does the work of ${flagOf({ kind: other })}.`,
  };
});

export const crashOnTheNumberAlone = forBothFlags((kind) => ({
  observations: [
    [PLAIN[kind], (judged) => savesNothing(judged) && crashes(judged)],
    [PLAIN.import, goesRight],
    [spelt(PLAIN.import, { more: [numberFlagOf({ kind }), '20'] }), crashes],
  ],
  seen: ([plain, without, withNumber]) =>
    `Even the plainest ${flagOf(plain.call)} crashes. ${typed(without)} ends normally, but ${typed(withNumber)} crashes too, though it has nothing to ${kind}.`,
}));

/** Without its colons, getopt reads -amap.bin -b20 as the flags a, m and so on, and b, 2 and 0. With two, it takes a value only in that form. */
const takesValuesForFlags = ({ ending }: JudgedCall): boolean => /option -- '?[m\d]\b/.test(ending.stderr);

export const valueThatGetoptDoesNotExpect: readonly Experiment[] = ALL_KINDS.map((kind) => ({
  observations: [
    [PLAIN[kind], goesWrong],
    [
      spelt(PLAIN[kind], { areValuesAttached: true }),
      (judged) => (goesRight(judged) && judged.changedFile) || takesValuesForFlags(judged),
    ],
  ],
  seen: ([plain, attached]) =>
    `With ${typed(plain)} the program ${did(plain)}. With ${typed(attached)}, which should mean the same, ` +
    (takesValuesForFlags(attached) ? 'getopt takes the characters of a value for flags.' : 'it goes right.'),
  spoils: calls.ofFlag(kind),
}));

const THREE_IN_USE = placed(LOW_OFFSET, [used(24), used(24), used(24)]);

/** The numbers of each flag begin with the same digit, in case only that is read. The third request has no room. */
const OTHER_NUMBERS: Readonly<Record<Kind, readonly Case[]>> = {
  allocate: [12, 100, 1000].map((size) => allocating(size, LOW_OFFSET, [free(120)])),
  free: [2, 3].map((index) => ({ heap: THREE_IN_USE, free: index })),
};

export const sameResultForAnyNumber = forBothFlags((kind) => ({
  observations: [
    [PLAIN[kind], goesWrong],
    ...OTHER_NUMBERS[kind].map(
      (testCase): Observation => [
        testCase,
        (judged, [, first = judged]) => judged.changedFile && leaveTheSameMap(judged, first),
      ],
    ),
    [ON_ANOTHER_MAP[kind], (judged, [plain]) => !leaveTheSameMap(judged, plain)],
  ],
  seen: ([, first, second]) =>
    `On the same map, ${typed(first)} and ${typed(second)} leave the very same bytes.`,
}));

export const stopsBeforeTheMap = forBothFlags((kind) => ({
  observations: [
    [PLAIN[kind], endsWithoutSaving],
    [withNoMap(PLAIN[kind]), (judged, [plain]) => endAlike(judged, plain)],
    [withNoMap(PLAIN.stats), (judged, [plain]) => !endAlike(judged, plain)],
    // A program that makes a new map when it finds none would reach its allocator all the same.
    [{ heap: [], call: 'stats' }, endsUnlikeTheLast],
    NEW_MAP_IS_RIGHT,
    ...LOADS_ITS_MAP,
  ],
  seen: ([plain]) =>
    `-c and -s work, but even with ${typed(plain)} the program ${did(plain)}. It ends in just the same way if there is no map at all.`,
  spoilsAll: true,
}));

/** -a and -f share the code for the bins. But a call that is to be refused has no need of that, and must fare no better. */
export const neitherFlagWorks: Experiment = {
  observations: [
    [PLAIN.allocate, endsWithoutSaving],
    [PLAIN.free, endsWithoutSaving],
    [spelt(PLAIN.free, { number: '1' }), endsLikeTheLast],
    [OTHER_NUMBERS.allocate[0], (judged, [plain]) => endAlike(judged, plain)],
    NEW_MAP_IS_RIGHT,
    ...LOADS_ITS_MAP,
  ],
  seen: ([allocation, release]) =>
    `-c and -s work, but neither call that takes a number does. With ${typed(allocation)} the program ${did(allocation)}, and with ${typed(release)} it ${did(release)}.`,
  spoils: calls.withANumber,
  spoilsAll: true,
};
