/**
 * What the grader checks. All that is known about a check is on its row, so to add one, add a row.
 * cases.ts explains the pictures, and ../charge.ts how `tasks` and `owns` decide which check a fault costs.
 * The rows run from the general to the special, and that order breaks its ties.
 */
import { capacityOf, HEAP_START, MAP_SIZE, MAX_REQUEST } from '../../format/layout.js';
import { EDGE_SIZES } from '../convention/bin-limits.js';
import * as reading from '../convention/readings.js';
import { type FaultKind, LINK_FAULTS } from '../judge/faults.js';
import { MISSING_FILE, UNKNOWN_FLAG } from '../judge/unwritten-flag.js';
import type { Plan } from '../plans.js';
import { apart, type Case, free, type Picture, REST, used } from './cases.js';
import { randomPlans } from './random-plans.js';
import * as allocating from './tasks/allocating.js';
import * as calls from './tasks/calls.js';
import * as filing from './tasks/filing.js';
import * as freeing from './tasks/freeing.js';
import type { Task } from './tasks/task.js';

export interface Check {
  readonly name: string;
  /** What is true of a program that passes. */
  readonly holds: string;
  /** Where to look if it fails, unless the task that goes wrong has a hint of its own. */
  readonly hint: string;
  /** An optional check weighs nothing unless the teacher says so. */
  readonly isOptional?: boolean;
  /** The calls that its cases rely on, each of which has a check of its name. Unless one does its work, this is blocked. */
  readonly dependsOn?: readonly ('allocate' | 'free')[];
  /** The parts of the work that it is about. Of two that fail equally, a report names the first. */
  readonly tasks?: readonly Task[];
  /** The kinds of fault that a slip in those can cause, besides the kinds that no check owns, such as a crash. */
  readonly owns?: readonly FaultKind[];
  /** Further tasks, on which so much rests that a slip in one can cause any kind of fault. */
  readonly farReachingTasks?: readonly Task[];
  /** Further tasks, whose code lies around the allocator. It answers for a crash in nearly all their calls, and for no more. */
  readonly surroundingTasks?: readonly Task[];
  /** The simplest comes first, as the first to fail is the one that is shown. */
  readonly cases: readonly Case[];
  /** Longer runs on the program's own maps. Only a fault that no case has shown fails them. */
  readonly runs?: (seed: number, count: number) => Iterable<Plan>;
  /** Other ways to read the assignment. One that is not accepted fails this check. */
  readonly readings?: readonly ReadingTrial[];
  /** Whether it is the check that fails for a table of bins that is not the assignment's. */
  readonly judgesBinLimits?: boolean;
}

/** Some readings, and the cases that tell them apart. They are tried only if the first case goes wrong. */
export interface ReadingTrial {
  readonly candidates: readonly reading.Reading[];
  readonly cases: readonly Case[];
}

/** A second name for the map, which shows up a program that ignores the name that it is given. */
const file = 'try.bin';

const EMPTY = [free(REST)];
const FULL = [used(REST)];
const FRAGMENTED = apart(free(40), free(56), free(200));
const IMPORTED: Case = { heap: FRAGMENTED, call: 'import', file: 'old.bin' };

/** What -i is compared with, to tell whether it has been written: -c, -i with no map, and a flag that does not exist. */
const OTHER_ENDINGS: Case = {
  after: { after: { call: 'create' }, call: 'import', file: MISSING_FILE },
  call: 'import',
  spelling: { flag: UNKNOWN_FLAG },
};
const importing = (heap: Picture, name?: string): Case => {
  const plain = { heap, call: 'import', file: name } as const;
  return { ...plain, ifItComplains: { ...plain, after: OTHER_ENDINGS } };
};

/** A program may export only what it has imported in the same call. */
const exporting = (heap?: Picture): Case => {
  const plain = { after: IMPORTED, heap, call: 'export', file } as const;
  return { ...plain, otherwise: { ...plain, from: IMPORTED.file } };
};

/** Three chunks of one bin, and sizes that belong at its head, middle and tail, and beside an equal. */
const RING_SIZES = [152, 184, 216];
const RING = RING_SIZES.map(free);
const NEWCOMERS = [136, 168, 240, 184];
const LONG_RING = Array.from({ length: 12 }, (_, index) => free(132 + 8 * index));

/** If a program's links are swapped, its search seems to start at the largest chunk of a bin. */
const SMALLEST_OF_RING: Case = { heap: apart(...RING), allocate: capacityOf(RING_SIZES[0]) };

const CALLS_THAT_LOAD = [{ allocate: 16 }, { free: 0 }, { call: 'stats' }, { call: 'import' }] as const;

export const CHECKS: readonly Check[] = [
  {
    name: 'create',
    holds: '-c writes a valid empty map',
    hint: "Check that both links of each empty bin point at that bin's own header, that the one chunk has 65,464 in both tags, and that you write all 65,536 bytes.",
    // -c is the simplest call, so it answers for a bug that it shares with others: in starting, saving or writing a tag.
    tasks: [calls.any, calls.saving, calls.savingOverAMap, calls.makingANewMap, calls.ofFlag('create')],
    owns: ['wrecked', 'tags'],
    farReachingTasks: [calls.makingOrReadingALargeSize],
    cases: [{ call: 'create' }, { call: 'create', file }, { heap: [used(20)], call: 'create' }],
    readings: [
      {
        candidates: [reading.otherFile, reading.wrongLength, reading.headerLinks, reading.linksSwapped],
        cases: [{ call: 'create', file }],
      },
    ],
  },
  {
    name: 'import',
    holds: '-i ends normally and leaves the file as it was',
    hint: 'Check that -i only reads the file. Opening it with "wb" empties it.',
    tasks: [calls.loading, calls.ofFlag('import')],
    // If no map can be loaded, -a and -f do nothing.
    owns: ['refusal', 'tags'],
    cases: [importing([used(20)]), importing(EMPTY), importing(FRAGMENTED), importing(FULL, file)],
  },
  {
    name: 'export',
    holds: '-e leaves a valid map',
    hint: 'Check that the memory holds a valid heap before -e writes it, even if nothing was imported.',
    tasks: [calls.ofFlag('export')],
    cases: [
      { call: 'export', mayWriteNothing: true },
      exporting(),
      { ...exporting([used(20)]), isPrecondition: true },
    ],
    readings: [
      {
        candidates: [reading.otherFile, reading.wrongLength],
        cases: [{ after: IMPORTED, call: 'export', file }],
      },
    ],
  },
  {
    name: 'stats',
    holds: '-s ends normally, changes nothing, and tells a full map from an empty one',
    hint: 'Check that your walk over the chunks takes the in-use bit off each size, and stops at offset 65,536. A 16-bit offset never gets there.',
    tasks: [calls.ofFlag('stats'), calls.describingAChunkInUse, calls.describingAFullMap],
    owns: ['output'],
    cases: [
      { heap: EMPTY, call: 'stats' },
      { heap: [used(20)], call: 'stats' },
      // No two of its figures are equal, so a reader can see if they are swapped.
      {
        heap: [used(20), free(40), used(104), free(56), used(1000), used(12)],
        call: 'stats',
        isSample: true,
      },
      { heap: [used(30000), free(30000), used(REST)], call: 'stats' },
      { after: { heap: EMPTY, call: 'stats', file }, heap: FULL, call: 'stats', file },
    ],
  },
  {
    name: 'allocate',
    holds: 'rounding and tags are right, from an empty map to a full one',
    hint: 'Round the request up to a multiple of 4, and then add 4 for the tags. Take the chunk out of its bin, set the in-use bit in both tags, and save the map. If you change the file in place, open it with "r+b".',
    tasks: [
      allocating.any,
      calls.ofFlag('allocate'),
      allocating.besideOthers,
      ...allocating.roundings,
      allocating.theSmallestChunk,
      allocating.theWholeHeap,
    ],
    farReachingTasks: [calls.readingALargeSize],
    surroundingTasks: [calls.changingAMap],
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
    readings: [
      {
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
    ],
  },
  {
    name: 'split',
    holds: 'remainders of 0 and 4 stay, and larger ones go into a bin',
    hint: 'Split whenever 8 bytes or more are left over. Write both tags of the remainder, and choose its bin by its own size.',
    dependsOn: ['allocate'],
    tasks: [
      allocating.splitting,
      allocating.splittingIntoAnotherBin,
      allocating.takingAChunkWhole,
      ...[0, 4, 8].map(allocating.leavingRemainderOf),
    ],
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
    hint: "Compare each chunk with the size needed, tags included. If every chunk in the request's own bin is too small, go on to each later bin in turn.",
    dependsOn: ['allocate'],
    tasks: [
      allocating.searchingItsOwnBin,
      allocating.searchingALaterBin,
      allocating.searchingBinsAhead,
      allocating.searchingAMiddleBin,
      allocating.passingAnEarlierFit,
      allocating.passingALargerOneInItsBin,
      allocating.passingASmallerOneInItsBin,
      allocating.passingTheRequestsOwnBin,
      allocating.passingANearFit,
      allocating.findingAnExactFit,
      allocating.findingAnExactFitAmongSizes,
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
      { heap: apart(free(100)), allocate: 96 },
    ],
  },
  {
    name: 'no-room',
    holds: 'a request that fits nowhere changes nothing',
    hint: 'Check what happens when the search finds nothing. Return before you write anything.',
    dependsOn: ['allocate'],
    tasks: [allocating.refusing, allocating.refusingBesideOthers, allocating.passing16Bits],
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
    hint: 'The chunk starts 2 bytes before its address. Clear the in-use bit in both tags, put the chunk into its bin, and save the map.',
    tasks: [
      freeing.any,
      calls.ofFlag('free'),
      freeing.theFirstChunk,
      freeing.theLastChunk,
      freeing.theWholeHeap,
      freeing.afterAChunkInUse,
      freeing.beforeAChunkInUse,
    ],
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
    readings: [
      {
        candidates: [reading.otherFile, reading.addressIsStart, reading.hexAddress],
        cases: [{ heap: [used(8), used(20), used(8), used(REST)], free: 1, file }],
      },
    ],
  },
  {
    name: 'merge',
    holds: 'a freed chunk merges with the previous, the next and both',
    hint: 'Take each free neighbour out of its bin before you change its size. Then write both tags of the merged chunk, and put it into the bin for its new size.',
    dependsOn: ['free'],
    tasks: [
      freeing.merging,
      freeing.mergingWithPrevious,
      freeing.mergingWithNext,
      freeing.mergingWithBoth,
      freeing.mergingWithTheFirstChunk,
      freeing.mergingWithTheLastChunk,
      freeing.mergingIntoTheWholeHeap,
      freeing.outgrowingTheBinOf('previous'),
      freeing.outgrowingTheBinOf('next'),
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
      { heap: [used(REST), used(20), free(8)], free: 1 },
      { heap: [used(20), free(REST)], free: 0 },
      // The two neighbours are next to each other in their ring too.
      { heap: [used(8), free(40), used(28), free(44), used(8)], free: 2 },
    ],
  },
  {
    name: 'bins',
    holds: 'each size goes to its bin, and the rings stay sorted and linked both ways',
    hint: "Check that a size equal to a bin's limit goes into that bin. An insertion writes four links: two in the new chunk, and one in each of its neighbours in the bin.",
    dependsOn: ['free'],
    tasks: [
      filing.any,
      filing.unlinking,
      filing.choosingAtALimit,
      ...filing.choosingEachBin,
      ...filing.atEachPlace,
      ...filing.unlinkingAtEachPlace,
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
    // A chunk joins the tail of a ring, and then its head. The second trial is for a program whose -f does not work.
    readings: [
      {
        candidates: [reading.linksSwapped],
        cases: [
          { heap: apart(free(152), used(184)), free: 3 },
          { heap: apart(free(184), used(152)), free: 3 },
          SMALLEST_OF_RING,
        ],
      },
      {
        candidates: [reading.linksSwapped],
        cases: [
          { heap: apart(free(152), free(600)), allocate: capacityOf(600 - 184) },
          { heap: apart(free(184), free(600)), allocate: capacityOf(600 - 152) },
          SMALLEST_OF_RING,
        ],
      },
    ],
    judgesBinLimits: true,
  },
  {
    name: 'keeps-data',
    holds: 'no call changes user data',
    hint: "Write links only into free chunks. In a chunk that is in use, those bytes are the user's.",
    // Every map that the grader writes has user data, so a case of any other required check can fail this one too.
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
    hint: 'Run the shell lines, and look at the map before the last one. Ask what is unusual about it, such as a long bin or many chunks.',
    dependsOn: ['allocate', 'free'],
    tasks: [calls.onABusyHeap],
    cases: [],
    runs: randomPlans,
  },
  {
    name: 'bad-free',
    holds: 'a double free, an interior address and one out of range change no chunk',
    hint: 'User data can look like a tag, so walk the chunks from offset 72 to the address. Refuse it unless it is that of a chunk in use.',
    isOptional: true,
    dependsOn: ['free'],
    tasks: [freeing.refusing],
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
    hint: 'Read -b into a long, and test its range before you round it or put it into 16 bits.',
    isOptional: true,
    dependsOn: ['allocate'],
    tasks: [allocating.requestOfZero, allocating.negativeRequest, allocating.requestPast16Bits],
    owns: ['wrecked', 'size', 'split', 'tags', ...LINK_FAULTS],
    cases: [0, -1, -4, -100, 65536, 65540, 100000].map((size) => ({ heap: [used(20)], allocate: size })),
  },
  {
    name: 'bad-file',
    holds: 'a missing or short file causes no crash, and is not written',
    hint: 'Check what fopen and fread return, and stop before you save unless you have read all 65,536 bytes.',
    isOptional: true,
    dependsOn: ['allocate'],
    tasks: [calls.refusingAMissingOrShortFile],
    cases: [
      ...CALLS_THAT_LOAD,
      ...CALLS_THAT_LOAD.map((call) => ({ heap: [used(20)], cutTo: 1000, ...call })),
    ],
  },
];
