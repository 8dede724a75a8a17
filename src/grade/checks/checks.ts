/**
 * What the grader checks. All that is known about a check is on its row, so to add one, add a row.
 * cases.ts explains the pictures, and ../charge.ts how `tasks` and `owns` decide which check a fault costs.
 * The rows run from the general to the special, and that order breaks its ties.
 */
import {
  ALIGNMENT,
  BIN_COUNT,
  binLimit,
  capacityOf,
  HEAP_START,
  MAP_SIZE,
  MAX_REQUEST,
} from '../../format/layout.js';
import * as reading from '../convention/readings.js';
import { type FaultKind, LINK_FAULTS } from '../judge/faults.js';
import type { Plan } from '../plans.js';
import { apart, type Case, free, REST, used } from './cases.js';
import { randomPlans } from './random-plans.js';
import * as task from './tasks.js';

export interface Check {
  readonly name: string;
  /** What is true of a program that passes. */
  readonly holds: string;
  /** An optional check weighs nothing unless the teacher says so. */
  readonly isOptional?: boolean;
  /** The calls that its cases rely on, each of which has a check of its name. Unless one does its work, this is blocked. */
  readonly dependsOn?: readonly ('allocate' | 'free')[];
  /** The parts of the work that it is about. */
  readonly tasks?: readonly task.Task[];
  /** The kinds of fault that a slip in those can cause, besides the kinds that no check owns, such as a crash. */
  readonly owns?: readonly FaultKind[];
  /** Further tasks, on which so much rests that a slip in one can cause any kind of fault. */
  readonly farReachingTasks?: readonly task.Task[];
  /** The simplest comes first, as the first to fail is the one that is shown. */
  readonly cases: readonly Case[];
  /** Longer runs on the program's own maps. Only a fault that no case has shown fails them. */
  readonly runs?: (seed: number, count: number) => Iterable<Plan>;
  /** Other ways to read the assignment, and the cases that tell them apart. One that is not accepted fails this check. */
  readonly readings?: { readonly candidates: readonly reading.Reading[]; readonly cases: readonly Case[] };
}

/** A second name for the map, which shows up a program that ignores the name that it is given. */
const file = 'try.bin';

const EMPTY = [free(REST)];
const FULL = [used(REST)];
const FRAGMENTED = apart(free(40), free(56), free(200));
const IMPORTED: Case = { heap: FRAGMENTED, call: 'import', file: 'old.bin' };

const BINS = Array.from({ length: BIN_COUNT }, (_, bin) => bin);
/** Each bin's largest size, and the next size up. */
const EDGE_SIZES = [
  ...new Set(BINS.slice(0, -1).flatMap((bin) => [binLimit(bin), binLimit(bin) + ALIGNMENT])),
];
/** Three chunks of one bin, and sizes that belong at its head, middle and tail, and beside an equal. */
const RING_SIZES = [152, 184, 216];
const RING = RING_SIZES.map(free);
const NEWCOMERS = [136, 168, 240, 184];
const LONG_RING = Array.from({ length: 12 }, (_, index) => free(132 + 8 * index));

const CALLS_THAT_LOAD = [{ allocate: 16 }, { free: 0 }, { call: 'stats' }, { call: 'import' }] as const;

export const CHECKS: readonly Check[] = [
  {
    name: 'create',
    holds: '-c writes a valid empty map',
    // -c is the simplest call, so it answers for a bug that it shares with others: in starting, saving or writing a tag.
    tasks: [
      task.anyCall,
      task.savingAMap,
      task.savingOverAMap,
      task.callOf('create', 'export'),
      task.callOf('create'),
    ],
    owns: ['wrecked', 'tags'],
    // The one chunk of a new map is large.
    farReachingTasks: [task.either(task.callOf('create'), task.readingALargeSize)],
    cases: [{ call: 'create' }, { call: 'create', file }, { heap: [used(20)], call: 'create' }],
    readings: {
      candidates: [reading.otherFile, reading.wrongLength, reading.headerLinks],
      cases: [{ call: 'create', file }],
    },
  },
  {
    name: 'import',
    holds: '-i ends normally and leaves the file as it was',
    tasks: [task.loadingAMap, task.callOf('import')],
    // If no map can be loaded, -a and -f do nothing.
    owns: ['refusal', 'tags'],
    cases: [
      { heap: [used(20)], call: 'import' },
      { heap: EMPTY, call: 'import' },
      { heap: FRAGMENTED, call: 'import' },
      { heap: FULL, call: 'import', file },
    ],
  },
  {
    name: 'export',
    holds: '-e leaves a valid map',
    tasks: [task.callOf('export')],
    cases: [
      { call: 'export', mayWriteNothing: true },
      {
        after: IMPORTED,
        call: 'export',
        file,
        otherwise: { after: IMPORTED, call: 'export', file, from: IMPORTED.file },
      },
    ],
    readings: {
      candidates: [reading.otherFile, reading.wrongLength],
      cases: [{ after: IMPORTED, call: 'export', file }],
    },
  },
  {
    name: 'stats',
    holds: '-s ends normally, changes nothing, and tells a full map from an empty one',
    tasks: [task.callOf('stats')],
    owns: ['output'],
    cases: [
      { heap: EMPTY, call: 'stats' },
      { heap: [used(20)], call: 'stats' },
      { heap: FRAGMENTED, call: 'stats' },
      { heap: [used(30000), free(30000), used(REST)], call: 'stats' },
      { after: { heap: EMPTY, call: 'stats', file }, heap: FULL, call: 'stats', file },
    ],
  },
  {
    name: 'allocate',
    holds: 'rounding and tags are right, from an empty map to a full one',
    tasks: [task.callOf('allocate'), task.allocatingBesideOthers, ...task.roundingEachSize],
    farReachingTasks: [task.readingALargeSize],
    owns: ['wrecked', 'refusal', 'near-miss', 'size', 'split', 'tags', 'still-filed'],
    cases: [
      { heap: EMPTY, allocate: 16 },
      { heap: [used(20)], allocate: 24 },
      ...[4, 100, 1, 2, 3, 5, 6, 7, 33, 1001, 40000].map((size) => ({ heap: EMPTY, allocate: size })),
      { heap: [used(20)], allocate: 23 },
      { heap: [used(8), free(100), used(REST)], allocate: 64 },
      { heap: [used(40004)], allocate: 20000 },
      { heap: EMPTY, allocate: MAX_REQUEST },
      { heap: [used(REST), free(8)], allocate: 4 },
    ],
    readings: {
      candidates: [
        reading.otherFile,
        reading.wrongLength,
        reading.loadsOwnLength,
        reading.sizeIncludesTags,
        reading.footerWithoutFlag,
      ],
      cases: [
        { heap: apart(free(100)), allocate: 16, file },
        { heap: apart(free(20)), allocate: 16, file },
      ],
    },
  },
  {
    name: 'split',
    holds: 'remainders of 0 and 4 stay, and larger ones go into a bin',
    dependsOn: ['allocate'],
    tasks: [task.splitting, ...[0, 4, 8].map((size) => task.leavingRemainderOf(size))],
    owns: ['split', 'tags', ...LINK_FAULTS],
    cases: [
      { heap: EMPTY, allocate: 16 },
      ...[16, 20, 12, 8].map((size) => ({ heap: apart(free(24)), allocate: size })),
      // These need rounding and no search, so that a slip elsewhere leaves some cases to judge by.
      ...[95, 93, 91, 89, 87, 83, 39].map((size) => ({
        heap: [used(8), free(100), used(REST)],
        allocate: size,
      })),
      { heap: EMPTY, allocate: MAX_REQUEST - 4 },
      { heap: EMPTY, allocate: MAX_REQUEST - 8 },
    ],
  },
  {
    name: 'best-fit',
    holds: 'the smallest chunk that fits is taken, from whichever bin',
    dependsOn: ['allocate'],
    tasks: [
      task.searchingBinsAhead(1),
      task.searchingBinsAhead(2),
      task.searchingAMiddleBin,
      task.passingAnEarlierFit,
      task.passingALargerOneInItsBin,
      task.passingASmallerOneInItsBin,
      task.passingTheRequestsOwnBin,
      task.leavingRemainderOf(0),
    ],
    owns: ['refusal', 'near-miss', 'choice', 'tags'],
    cases: [
      { heap: apart(free(100)), allocate: 16 },
      { heap: apart(free(40)), allocate: 52 },
      { heap: apart(free(28)), allocate: 8 },
      { heap: apart(free(120), free(88)), allocate: 72 },
      { heap: apart(free(400), free(200)), allocate: 15 },
      { heap: apart(free(40), free(100)), allocate: 52 },
      { heap: apart(free(40), free(44), free(200)), allocate: 47 },
      { heap: apart(free(72), free(120), free(96)), allocate: 76 },
      { heap: apart(free(72), free(80), free(120)), allocate: 96 },
      { heap: apart(free(240), free(160), free(200)), allocate: 39 },
      { heap: apart(free(56), free(56)), allocate: 36 },
      { heap: apart(...LONG_RING), allocate: 204 },
      { heap: apart(free(9000), free(5000)), allocate: 2996 },
      { heap: apart(free(28), free(20)), allocate: 16 },
      { heap: apart(free(60), free(48)), allocate: 43 },
      { heap: apart(free(60), free(44)), allocate: 36 },
      { heap: apart(free(16), free(24)), allocate: 16 },
    ],
  },
  {
    name: 'no-room',
    holds: 'a request that fits nowhere changes nothing',
    dependsOn: ['allocate'],
    tasks: [task.refusingTheRequest, task.together(task.refusingTheRequest, task.allocatingBesideOthers)],
    owns: ['wrecked', 'near-miss', 'tags', ...LINK_FAULTS],
    cases: [
      { heap: [used(40004)], allocate: 30000 },
      { heap: FULL, allocate: 4 },
      { heap: [used(REST), free(24)], allocate: 24 },
      { heap: [used(8), free(24), used(8), free(24), used(REST)], allocate: 24 },
      { heap: [used(8), free(40), used(REST)], allocate: 52 },
      ...[65464, 65532, 65461, 65529, 65533, 65535].map((size) => ({ heap: EMPTY, allocate: size })),
    ],
  },
  {
    name: 'free',
    holds: 'a freed chunk goes into its bin, at either end of the heap too',
    tasks: [task.callOf('free'), task.freeingTheFirstChunk, task.freeingTheLastChunk],
    owns: ['wrecked', 'tags', 'unfiled', 'ring'],
    cases: [
      ...[20, 100, 40000].map((size) => ({ heap: apart(used(size)), free: 1 })),
      { heap: [used(20), used(8)], free: 0 },
      { heap: [used(REST), used(20)], free: 1 },
      { heap: FULL, free: 0 },
      // A walk to this chunk passes many others.
      { heap: Array(50).fill(used(12)), free: 48 },
      // The first and the last chunk are not neighbours.
      { heap: [free(20), used(REST), used(24)], free: 2 },
      { heap: [used(20), used(REST), free(24)], free: 0 },
      { heap: [used(20), used(REST)], free: 0 },
      // Zeros past the heap, if taken for a free chunk, link to bin 0, so these keep a chunk there to be lost.
      { heap: [used(8), free(8), used(REST), used(20)], free: 3 },
      { heap: [used(20), used(REST), free(8), used(8)], free: 0 },
    ],
    readings: {
      candidates: [reading.otherFile, reading.addressIsStart, reading.hexAddress],
      cases: [{ heap: [used(8), used(20), used(8), used(REST)], free: 1, file }],
    },
  },
  {
    name: 'merge',
    holds: 'a freed chunk merges with the previous, the next and both',
    dependsOn: ['free'],
    tasks: [
      task.merging,
      task.mergingWithPrevious,
      task.mergingWithNext,
      task.together(task.mergingWithPrevious, task.mergingWithNext),
    ],
    owns: ['missed-merge', 'tags', ...LINK_FAULTS],
    cases: [
      { heap: [used(8), free(20), used(28), used(8)], free: 2 },
      { heap: [used(8), used(20), free(28), used(8)], free: 1 },
      { heap: [used(8), free(20), used(28), free(44), used(8)], free: 2 },
      { heap: [used(8), used(20), free(REST)], free: 1 },
      { heap: [used(8), free(20), used(28), free(REST)], free: 2 },
      { heap: [used(8), free(8), used(12), used(8)], free: 2 },
      { heap: [used(8), used(8), free(12), used(8)], free: 1 },
      { heap: [used(8), free(84), used(20), used(8)], free: 2 },
      { heap: [free(20), used(28), used(8)], free: 1 },
      { heap: [used(20), free(28), used(8)], free: 0 },
      { heap: [used(8), free(REST), used(20)], free: 2 },
      { heap: [used(REST), used(20), free(28)], free: 1 },
      { heap: [used(20), free(REST)], free: 0 },
      // The two neighbours are next to each other in their ring too.
      { heap: [used(8), free(40), used(28), free(44), used(8)], free: 2 },
    ],
  },
  {
    name: 'bins',
    holds: 'each size goes to its bin, and the rings stay sorted and linked both ways',
    dependsOn: ['free'],
    tasks: [
      task.filing,
      task.unlinking,
      ...BINS.map(task.choosingBin),
      ...task.PLACES.map(task.filingAt),
      ...task.PLACES.map(task.unlinkingAt),
    ],
    // A program that looks in the wrong bin does not find the best fit where the grader has filed it.
    owns: ['near-miss', 'choice', ...LINK_FAULTS],
    cases: [
      // A freed chunk joins a bin.
      { heap: apart(free(20), used(20)), free: 3 },
      { heap: apart(free(184), used(152)), free: 3 },
      { heap: apart(free(152), used(184)), free: 3 },
      ...EDGE_SIZES.map((size) => ({ heap: apart(used(size)), free: 1 })),
      ...NEWCOMERS.map((size) => ({ heap: apart(used(size), ...RING), free: 1 })),
      { heap: apart(used(252), ...LONG_RING), free: 1 },
      // An exact fit leaves a bin.
      ...RING_SIZES.map((size) => ({ heap: apart(...RING), allocate: capacityOf(size) })),
      { heap: apart(free(20), free(20)), allocate: 16 },
      ...EDGE_SIZES.map((size) => ({ heap: apart(free(size)), allocate: capacityOf(size) })),
      // A remainder, and then a merged chunk, joins a ring at each place.
      ...NEWCOMERS.map((size) => ({ heap: apart(...RING, free(600)), allocate: capacityOf(600 - size) })),
      ...NEWCOMERS.map((size) => ({ heap: [...apart(...RING), free(size - 8), used(8), used(8)], free: 8 })),
      // A merge takes a chunk from each place of a ring, from either side.
      ...[0, 2, 3, 5, 6, 8].map((index) => ({
        heap: [...RING.flatMap((chunk) => [used(304), chunk, used(304)]), used(8)],
        free: index,
      })),
    ],
    readings: {
      candidates: [reading.eightExactBins],
      cases: [20, 100].map((size) => ({ heap: apart(used(size)), free: 1 })),
    },
  },
  {
    name: 'keeps-data',
    holds: 'no call changes user data',
    // Every map that the grader writes has user data, so any other case that is run can fail this one too.
    owns: ['data'],
    cases: [
      { heap: [used(20), used(20), used(20)], free: 1 },
      { heap: [used(20), free(20), used(20), free(20), used(20)], free: 2 },
      { heap: [used(20), free(20), used(20)], allocate: 16 },
      { heap: [used(20), free(100), used(20)], allocate: 16 },
    ],
  },
  {
    name: 'random',
    holds: 'random runs from -c show no other fault',
    dependsOn: ['allocate', 'free'],
    cases: [],
    runs: randomPlans,
  },
  {
    name: 'bad-free',
    holds: 'a double free, an interior address and one out of range change no chunk',
    isOptional: true,
    dependsOn: ['free'],
    tasks: [task.refusingTheAddress],
    owns: ['wrecked', 'tags', ...LINK_FAULTS],
    cases: [
      { heap: apart(free(20)), free: 1 },
      // This was the address of a chunk, until that merged with the one before it.
      { heap: apart(free(48)), free: 1, offset: 20 },
      ...[8, 4, 1, 70000, MAP_SIZE, -HEAP_START].map((offset) => ({
        heap: apart(used(44)),
        free: 1,
        offset,
      })),
    ],
  },
  {
    name: 'bad-size',
    holds: '0, negative sizes and sizes past 16 bits leave a valid map',
    isOptional: true,
    dependsOn: ['allocate'],
    tasks: [task.requestOf(0, 0), task.requestOf(-Infinity, -1), task.requestOf(MAP_SIZE, Infinity)],
    owns: ['wrecked', 'size', 'split', 'tags', ...LINK_FAULTS],
    cases: [0, -1, -4, -100, 65536, 65540, 100000].map((size) => ({ heap: [used(20)], allocate: size })),
  },
  {
    name: 'bad-file',
    holds: 'a missing or short file causes no crash, and is not written',
    isOptional: true,
    dependsOn: ['allocate'],
    tasks: [task.refusingTheFile],
    cases: [
      ...CALLS_THAT_LOAD,
      ...CALLS_THAT_LOAD.map((call) => ({ heap: [used(20)], cutTo: 1000, ...call })),
    ],
  },
];
