/** What the grader checks, and the cases that it tries. To add one, add a row. */
import { ALIGNMENT, BIN_COUNT, binLimit, capacityOf, MAP_SIZE, MAX_REQUEST } from '../format/layout.js';
import { holes, type Plan, plan, type Step } from './plans.js';

export type CheckName =
  | 'create'
  | 'import'
  | 'export'
  | 'stats'
  | 'allocate'
  | 'split'
  | 'best-fit'
  | 'no-room'
  | 'free'
  | 'merge'
  | 'bins'
  | 'keeps-data'
  | 'random'
  | 'bad-free'
  | 'bad-size'
  | 'bad-file';

/** One call to judge: the last step of a plan. The grader writes the map that the steps before it would leave. */
export interface Case {
  readonly plan: Plan;
  /** The map is cut to this many bytes before the call. */
  readonly cutTo?: number;
}

export interface Check {
  readonly name: CheckName;
  readonly required: boolean;
  /** What is true of a program that passes. */
  readonly holds: string;
  /** Doing nothing would pass this check, so it counts only if this kind of call has been seen to do something. */
  readonly needs?: 'allocate' | 'free';
  /** The simplest comes first, as the first to fail is the one that is shown. A function, so that only grading pays for them. */
  readonly cases: () => readonly Case[];
}

const cases = (...plans: Plan[]): Case[] => plans.map((plan) => ({ plan }));

const [CREATE, IMPORT, EXPORT, STATS] = (['create', 'import', 'export', 'stats'] as const).map(
  (kind): Step => ({ kind }),
);
const ask = (size: number): Step => ({ kind: 'allocate', id: 0, size });
const freeAt = (id: number, offset: number): Step => ({ kind: 'free', id, offset });
const BAD_FILE_STEPS = [ask(16), freeAt(0, 74), STATS, IMPORT];

/** Each bin's largest size, and the next size up. */
const LIMITS = Array.from({ length: BIN_COUNT - 1 }, (_, bin) => binLimit(bin));
const EDGE_SIZES = [...new Set(LIMITS.flatMap((limit) => [limit, limit + ALIGNMENT]))];
/** Three chunks of one bin, and sizes that belong at its head, middle and tail, and beside an equal. */
const RING = [152, 184, 216];
const RING_PLACES = [136, 168, 240, 184];

export const CHECKS: readonly Check[] = [
  {
    name: 'create',
    required: true,
    holds: '-c writes a valid empty map',
    cases: () => cases(plan(), plan(16, CREATE)),
  },
  {
    name: 'import',
    required: true,
    holds: '-i ends normally and leaves the file as it was',
    cases: () =>
      cases(plan(16, IMPORT), plan(IMPORT), plan(...holes(40, 56, 200), IMPORT), plan(MAX_REQUEST, IMPORT)),
  },
  { name: 'export', required: true, holds: '-e leaves a valid map', cases: () => cases([EXPORT]) },
  {
    name: 'stats',
    required: true,
    holds: '-s ends normally, changes nothing, and tells maps apart',
    cases: () =>
      cases(plan(STATS), plan(16, STATS), plan(...holes(40, 56, 200), STATS), plan(MAX_REQUEST, STATS)),
  },
  {
    name: 'allocate',
    required: true,
    holds: 'rounding and tags are right, from an empty map to a full one',
    cases: () =>
      cases(
        ...[16, 4, 100, 1, 2, 3, 5, 6, 7, 33, 1001, 40000].map((size) => plan(size)),
        plan(16, 24),
        plan(16, 23),
        plan(...holes(100), 16),
        plan(40000, 16),
        plan(MAX_REQUEST),
        plan(MAX_REQUEST - 8, 4),
      ),
  },
  {
    name: 'split',
    required: true,
    holds: 'remainders of 0 and 4 stay, and larger ones are filed',
    cases: () =>
      cases(
        plan(16),
        ...[16, 20, 12, 8].map((size) => plan(...holes(24), size)),
        // These need rounding and no search, so that a slip elsewhere leaves half of the cases to judge by.
        ...[95, 93, 91, 89, 87, 83, 39].map((size) => plan(4, 96, MAX_REQUEST - 108, -2, size)),
        plan(MAX_REQUEST - 4),
        plan(MAX_REQUEST - 8),
      ),
  },
  {
    name: 'best-fit',
    required: true,
    holds: 'the smallest chunk that fits is taken, from whichever bin',
    cases: () =>
      cases(
        plan(...holes(100), 16),
        plan(...holes(40), 52),
        plan(...holes(28), 8),
        plan(...holes(120, 88), 72),
        plan(...holes(400, 200), 16),
        plan(...holes(40, 100), 52),
        plan(...holes(40, 44, 200), 52),
        plan(...holes(72, 120, 96), 76),
        plan(...holes(72, 80, 120), 96),
        plan(...holes(240, 160, 200), 40),
        plan(...holes(56, 56), 36),
        plan(...holes(9000, 5000), 2996),
        plan(...holes(28, 20), 16),
        plan(...holes(60, 48), 44),
        plan(...holes(60, 44), 36),
        plan(...holes(16, 400), 16),
      ),
  },
  {
    name: 'no-room',
    required: true,
    holds: 'a request that fits nowhere changes nothing',
    needs: 'allocate',
    cases: () =>
      cases(
        plan(40000, 40000),
        plan(MAX_REQUEST, 4),
        plan(MAX_REQUEST - 24, 24),
        plan(4, 20, 4, 20, MAX_REQUEST - 64, -2, -4, 24),
        ...[65464, 65532, 65461, 65529, 65533, 65535].map((size) => plan(size)),
      ),
  },
  {
    name: 'free',
    required: true,
    holds: 'a chunk with no free neighbour is filed: the first, the last and the whole heap too',
    cases: () =>
      cases(
        plan(...holes(20)),
        plan(...holes(100)),
        plan(...holes(40000)),
        plan(16, 4, -1),
        plan(MAX_REQUEST - 20, 16, -2),
        plan(MAX_REQUEST, -1),
        // The first and the last chunk are not neighbours.
        plan(16, MAX_REQUEST - 44, 20, -1, -3),
        plan(16, MAX_REQUEST - 20, -1),
        // Zeros past the heap, if taken for a free chunk, link to bin 0. A split at either end puts one of these last.
        plan(4, 4, MAX_REQUEST - 36, 16, -2, -4),
        plan(16, MAX_REQUEST - 36, 4, 4, -3, -1),
      ),
  },
  {
    name: 'merge',
    required: true,
    holds: 'a freed chunk merges with the previous, the next and both',
    cases: () =>
      cases(
        plan(4, 16, 24, 4, -2, -3),
        plan(4, 16, 24, 4, -3, -2),
        plan(4, 16, 24, 40, 4, -2, -4, -3),
        plan(4, 16, -2),
        plan(4, 16, 24, -2, -3),
        plan(4, 4, 4, 4, -2, -3),
        plan(4, 4, 4, 4, -3, -2),
        plan(4, 80, 16, 4, -2, -3),
        plan(16, 24, 4, -1, -2),
        plan(16, 24, 4, -2, -1),
        plan(4, MAX_REQUEST - 28, 16, -2, -3),
        plan(16, -1),
      ),
  },
  {
    name: 'bins',
    required: true,
    holds: 'each size goes to its bin, and the rings stay sorted and linked both ways',
    cases: () =>
      cases(
        plan(...holes(20, 20)),
        plan(...holes(184, 152)),
        plan(...holes(152, 184)),
        ...EDGE_SIZES.map((size) => plan(...holes(size))),
        ...RING_PLACES.map((size) => plan(...holes(...RING, size))),
        ...RING.map((size) => plan(...holes(...RING), capacityOf(size))),
        plan(...holes(20, 20), 16),
        ...EDGE_SIZES.map((size) => plan(...holes(size), capacityOf(size))),
        // A remainder, and then a merged chunk, joins a ring at each place.
        ...RING_PLACES.map((size) => plan(...holes(...RING, 600), capacityOf(600 - size))),
        ...RING_PLACES.map((size) => plan(...holes(...RING, size - 8).toSpliced(9, 0, 4), -9)),
        // A merge takes a chunk from each place of a ring.
        ...[2, 5, 8].flatMap((id) =>
          [id - 1, id + 1].map((other) =>
            plan(300, 148, 300, 300, 180, 300, 300, 212, 300, 4, -2, -5, -8, -other),
          ),
        ),
      ),
  },
  // Every map that the grader writes has user data, so every case is one of this check's too.
  { name: 'keeps-data', required: true, holds: 'no call changes user data', cases: () => [] },
  { name: 'random', required: true, holds: 'random runs from -c keep to all the rules', cases: () => [] },
  {
    name: 'bad-free',
    required: false,
    holds: 'a double free, an interior address and one out of range change no chunk',
    needs: 'free',
    cases: () =>
      cases(
        plan(...holes(20), -2),
        plan(4, 16, 24, 4, -2, -3, -3),
        ...[8, 4, 1, 70000, MAP_SIZE, -72].map((offset) => plan(4, 40, 4, freeAt(2, offset))),
      ),
  },
  {
    name: 'bad-size',
    required: false,
    holds: '0, negative sizes and sizes past 16 bits leave a valid map',
    needs: 'allocate',
    cases: () => cases(...[0, -1, -4, -100, 65536, 65540, 100000].map((size) => plan(16, ask(size)))),
  },
  {
    name: 'bad-file',
    required: false,
    holds: 'a missing or short file causes no crash, and is not written',
    needs: 'allocate',
    cases: () => [
      ...BAD_FILE_STEPS.map((step) => ({ plan: [step] })),
      ...BAD_FILE_STEPS.map((step) => ({ plan: plan(16, step), cutTo: 1000 })),
    ],
  },
];
