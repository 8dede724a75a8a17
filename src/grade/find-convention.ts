/** Settles a program's dialect and readings, once, before any check. */
import { dialectsLike, isSameDialect, NATIVE } from '../format/dialect.js';
import { HEAP_SIZE, HEAP_START, isUsedTag, MAP_SIZE } from '../format/layout.js';
import { type Convention, wordsIn } from './convention.js';
import type { Examiner, Run } from './examiner.js';
import type { Trial } from './judge.js';
import { PROBES, type ProbeName, READINGS, type Reading } from './readings.js';

/** A reading that the program has. */
export interface FoundReading {
  readonly reading: Reading;
  readonly probe: ProbeName;
  /** The probe, judged without this reading. */
  readonly run: Run;
}

export interface Finding {
  readonly convention: Convention;
  /** False if no call left a map to tell it by. */
  readonly isDialectKnown: boolean;
  readonly readings: readonly FoundReading[];
}

/** A convention, and how far each call of a probe is from legal in it. */
interface Guess {
  readonly convention: Convention;
  readonly readings: readonly (readonly [Reading, Partial<Convention>])[];
  readonly distances: readonly number[];
  readonly runs: readonly Run[];
}

/** A slip in a tag counts for more than any number of wrong links, other wrong tags for more, and no map for more still. */
const SLIP = 1e5;
const WRONG_TAGS = 1e6;
const NO_MAP = 1e7;
/** A result with more wrong words than this is no slip, and shows nothing about a reading. */
const MOST_SLIPS = 2;

export async function findConvention(examiner: Examiner): Promise<Finding> {
  let convention: Convention = { dialect: NATIVE };
  let isSettled = false;
  let isDialectKnown = false;
  const readings: FoundReading[] = [];
  for (const probe of Object.keys(PROBES) as ProbeName[]) {
    // A new map tells the dialect. If that is wrong, the first allocation gets a say.
    const isOpen = !isSettled && (probe === 'create' || probe === 'allocate');
    if (!isOpen && !isDialectKnown) break;
    const dialects = [convention.dialect, ...(isOpen ? dialectsLike({}) : [])];
    const best = await bestGuess(
      examiner,
      probe,
      dialects.map((dialect) => ({ ...convention, dialect })),
    );
    if (probe === 'allocate' && splitsHigh(best.runs[0].trial))
      convention = { ...convention, splitsHigh: true };
    const [distance] = best.distances;
    const isTelling = probe === 'create' ? distance < NO_MAP : distance < WRONG_TAGS;
    if (!isTelling) continue;

    convention = { ...convention, ...best.convention };
    isDialectKnown = true;
    isSettled ||= distance === 0;
    for (const [reading, change] of best.readings) {
      const without = {
        ...convention,
        ...Object.fromEntries(Object.keys(change).map((key) => [key, undefined])),
      };
      const run = reading.accepted
        ? best.runs[0]
        : await examiner.tryCase({ plan: PROBES[probe][0] }, without);
      readings.push({ reading, probe, run });
    }
  }
  return { convention, isDialectKnown, readings };
}

/** The nearest to legal of these conventions, each with any of the probe's readings. A tie goes to fewer readings. */
async function bestGuess(examiner: Examiner, probe: ProbeName, bases: readonly Convention[]): Promise<Guess> {
  const guess = async (base: Convention, readings: Guess['readings']): Promise<Guess> => {
    const convention = Object.assign({}, base, ...readings.map(([, change]) => change));
    const runs: Run[] = [];
    for (const plan of PROBES[probe]) {
      runs.push(await examiner.tryCase({ plan }, convention));
      if (distanceOf(runs[0].trial) === NO_MAP) break;
    }
    return { convention, readings, runs, distances: runs.map(({ trial }) => distanceOf(trial)) };
  };

  const plain: Guess[] = [];
  for (const base of bases.filter((base, i) => i === 0 || !isSameDialect(base.dialect, bases[0].dialect))) {
    plain.push(await guess(base, []));
    if (plain[plain.length - 1].distances[0] === 0) return plain[plain.length - 1];
  }
  const guesses = [...plain];
  for (const { convention, runs, distances } of plain) {
    const options = READINGS.filter(({ probes }) => probes.includes(probe)).flatMap((reading) => {
      const change = reading.change(runs[0].trial);
      return change === null ? [] : [[reading, change] as const];
    });
    // A program that hangs whatever the dialect is not worth more waiting.
    if (plain.length > 1 && runs[0].trial.ending.timedOut) continue;
    for (const readings of subsetsOf(options).slice(1)) {
      const other = await guess(convention, readings);
      const isBetter = other.distances[0] < Math.min(distances[0], WRONG_TAGS);
      if (isBetter && other.distances.every((distance, i) => distance <= (distances[i] ?? NO_MAP)))
        guesses.push(other);
    }
  }
  return guesses.sort(
    (a, b) => sum(a.distances) - sum(b.distances) || a.readings.length - b.readings.length,
  )[0];
}

/** After a small request from a new map, the first chunk is then free, and a little smaller than it was. */
function splitsHigh({ file, convention }: Trial): boolean {
  const tag = file?.size === MAP_SIZE ? wordsIn(file.bytes, convention).get(HEAP_START) : 0;
  return !isUsedTag(tag) && tag > HEAP_SIZE / 2 && tag < HEAP_SIZE;
}

function distanceOf({ legal, hasRightTags }: Trial): number {
  if (legal === null) return NO_MAP;
  const { length } = legal.differences;
  return length + (hasRightTags ? 0 : length <= MOST_SLIPS ? SLIP : WRONG_TAGS);
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

const subsetsOf = <T>(items: readonly T[]): T[][] =>
  Array.from({ length: 2 ** items.length }, (_, mask) => items.filter((_, bit) => mask & (1 << bit)));
