/** Experiments on the file that a call saves, and on what comes after. */
import { isSameBytes } from '../../format/bytes.js';
import { BIN_HEADERS, HEAP_SIZE, HEAP_START, MAP_SIZE, WORD } from '../../format/layout.js';
import { counted } from '../../syntax.js';
import { type Case, free } from '../checks/cases.js';
import * as calls from '../checks/tasks/calls.js';
import { isAboutAMap } from '../convention/readings.js';
import type { JudgedCall } from '../judge/judge.js';
import { complains } from '../judge/unwritten-flag.js';
import { type Call, changesHeap, flagOf } from '../plans.js';
import { addressesPrintedBy } from '../run/printed.js';
import { crashes, did, goesRight, isStopped, savesNothing, typed, withCommas } from './expectations.js';
import type { Experiment, MistakeInC, Observation } from './experiment.js';
import { allocating, LOW_OFFSET, PLAIN } from './pictures.js';

type Symptom = (judged: JudgedCall) => boolean;

export const SAVING: readonly Call['kind'][] = ['create', 'allocate', 'free', 'export'];
export const LOADING: readonly Call['kind'][] = ['allocate', 'free', 'import', 'stats'];
export const ALL_KINDS = [...new Set([...SAVING, ...LOADING])];
export const NEW_MAP_IS_RIGHT: Observation = [PLAIN.create, goesRight];

/** A mistake that one look at the file shows. Each flag may have its own code to save with, so each is tried. */
export function inTheFile(
  kinds: readonly Call['kind'][],
  symptom: Symptom,
  leaves: (judged: JudgedCall) => string,
  ...twins: Observation[]
): Pick<MistakeInC, 'experiments' | 'symptom'> {
  const experiments = kinds.map(
    (kind): Experiment => ({
      observations: [[PLAIN[kind], symptom], ...twins],
      seen: ([judged]) => `${flagOf({ kind })} leaves ${leaves(judged)}.`,
      spoils: calls.ofFlag(kind),
    }),
  );
  return { experiments, symptom };
}

/** The size of the file that a call has written, if it ended normally. A crash may have cut the file anywhere. */
const savedSize = (judged: JudgedCall): number | undefined =>
  judged.changedFile && !isStopped(judged) ? judged.file?.size : undefined;

export const hasSize =
  (...sizes: number[]): Symptom =>
  (judged) =>
    sizes.some((size) => size === savedSize(judged));

export const aFileOfItsSize = ({ file }: JudgedCall): string =>
  `a file of ${counted(file?.size ?? 0, 'byte')}, but a map has ${MAP_SIZE}`;

/** The first bin headers of a map hold zero bytes, which no text does. */
export function isText(judged: JudgedCall): boolean {
  const start = judged.file?.bytes.subarray(0, HEAP_START) ?? [];
  const text = String.fromCharCode(...start);
  return savedSize(judged) !== undefined && /^[\s -~]{16,}$/.test(text) && /\d/.test(text);
}

export const isAppended: Symptom = (judged) =>
  savedSize(judged) === 2 * MAP_SIZE &&
  isSameBytes(judged.before.bytes, judged.file?.bytes.subarray(0, MAP_SIZE) ?? null);

/** A program that empties its map and then writes just the words that change leaves a short file too, but with zeros for headers. */
export function hasAnotherLength(judged: JudgedCall): boolean {
  const size = savedSize(judged);
  if (size === undefined || isAboutAMap({ size })) return false;
  const secondHeader = judged.file?.bytes.subarray(BIN_HEADERS[1], BIN_HEADERS[2]) ?? [];
  return !changesHeap(judged.call) || secondHeader.some((byte) => byte !== 0);
}

export const addingToAMap: readonly Experiment[] = SAVING.map((kind) => ({
  observations: [[{ heap: PLAIN.stats.heap, ...PLAIN[kind] }, isAppended]],
  seen: () => `${flagOf({ kind })} leaves the map that was in the file, and adds a second one behind it.`,
  spoils: calls.ofFlag(kind),
}));

const [LOW_BYTE, HIGH_BYTE] = [HEAP_SIZE & 0xff, HEAP_SIZE >> 8];

/** The size of a new map's chunk is 0xffb8. If each word is saved as one byte, it is at half its offset. */
function lacksHighByte({ file }: JudgedCall): boolean {
  if (file?.size === MAP_SIZE / WORD && file.bytes[HEAP_START / WORD] === LOW_BYTE) return true;
  const header = [...(file?.bytes.subarray(HEAP_START, HEAP_START + WORD) ?? [])];
  return file?.size === MAP_SIZE && header.includes(LOW_BYTE) && !header.includes(HIGH_BYTE);
}

export const lowBytesInANewMap: Experiment = {
  observations: [[PLAIN.create, lacksHighByte]],
  seen: () =>
    `The one chunk of a new map has ${withCommas(HEAP_SIZE)} bytes. -c writes the low byte of that size, ${LOW_BYTE}, but not its high byte, ${HIGH_BYTE}.`,
  spoils: calls.any,
};

const printsWithoutSaving: Symptom = (judged) =>
  savesNothing(judged) && !isStopped(judged) && addressesPrintedBy(judged).length > 0;

const ALLOCATES_WITHOUT_SAVING: readonly Observation[] = [
  [PLAIN.allocate, printsWithoutSaving],
  [allocating(20, LOW_OFFSET + 0x400, [free(24)]), printsWithoutSaving],
];

const REFUSED: Readonly<Record<'allocate' | 'free', Case>> = {
  allocate: { ...PLAIN.allocate, allocate: 1000 },
  free: { heap: PLAIN.allocate.heap, free: 1 },
};

export const workThatIsNotSaved: readonly Experiment[] = (['allocate', 'free'] as const).flatMap(
  (kind): Experiment[] => [
    {
      observations: [...ALLOCATES_WITHOUT_SAVING, [PLAIN[kind], savesNothing]],
      seen: () =>
        '-a prints the right address for each of two different maps, but it leaves the file as it was.',
      spoils: calls.ofFlag(kind),
      spoilsAll: true,
    },
    {
      observations: [
        [PLAIN[kind], (judged) => savesNothing(judged) && !complains(judged.ending)],
        [REFUSED[kind], (judged) => !isStopped(judged) && complains(judged.ending)],
      ],
      seen: ([plain]) =>
        `${flagOf({ kind })} turns away a call that it cannot serve, and accepts ${typed(plain)}. But it leaves the file as it was.`,
      spoils: calls.ofFlag(kind),
      spoilsAll: true,
    },
  ],
);

export const crashesWithARightMap: Symptom = (judged) => crashes(judged) && judged.fileFault === undefined;
const savesAndCrashes: Symptom = (judged) => crashesWithARightMap(judged) && judged.changedFile;

/** -i and -s save nothing, so a crash in one of them is known to be at the end only if -a has shown that. */
export const crashAfterSaving: readonly Experiment[] = ALL_KINDS.map((kind) => ({
  observations: [
    [PLAIN[SAVING.includes(kind) ? kind : 'allocate'], savesAndCrashes],
    [PLAIN[kind], crashesWithARightMap],
  ],
  seen: ([judged]) => `With ${typed(judged)}, the program saved the right map. After that it ${did(judged)}.`,
  spoils: calls.ofFlag(kind),
}));
