/**
 * Settles a program's dialect and readings, once, before any check. It tries a few cases in each convention
 * that the program might have, and keeps the one in which the results are nearest to legal.
 */
import { type Dialect, dialectsLike } from '../../format/dialect.js';
import { isUsedTag, sizeInTag } from '../../format/layout.js';
import type { Case } from '../checks/cases.js';
import type { Check } from '../checks/checks.js';
import { isRecognisable, type JudgedCall } from '../judge/judge.js';
import { bestFits } from '../judge/legal.js';
import type { Examiner, Reproduction } from '../run/examiner.js';
import type { Convention } from './convention.js';
import type { Reading } from './readings.js';

interface FoundReading {
  readonly reading: Reading;
  /** The check whose case showed it, and that case as it goes without the reading. */
  readonly check: Check;
  readonly without: Reproduction;
}

export interface FoundConvention {
  readonly convention: Convention;
  readonly readings: readonly FoundReading[];
  /** False if the program left no map to tell its dialect by. */
  readonly isDialectKnown: boolean;
}

/** A convention, and how some cases went in it. */
interface Guess {
  readonly convention: Convention;
  readonly readings: readonly FoundReading[];
  readonly calls: readonly JudgedCall[];
}

/** What makes a result far from legal, the gravest first. A later one only breaks a tie. */
const FLAWS: readonly ((call: JudgedCall) => number)[] = [
  (call) => Number(call.comparison === null),
  (call) => Number(!isRecognisable(call)),
  // The wrong words of a map that cannot be recognised are chance, and say nothing.
  (call) => Number(isRecognisable(call) && !call.comparison?.hasRightTags),
  (call) => (isRecognisable(call) ? (call.comparison?.differences.length ?? 0) : 0),
];

export async function findConvention(
  examiner: Examiner,
  checks: readonly Check[],
  wanted: Partial<Dialect>,
): Promise<FoundConvention> {
  let guesses = dialectsLike(wanted).map(
    (dialect): Guess => ({ convention: { dialect }, readings: [], calls: [] }),
  );
  for (const check of checks) {
    if (check.readings === undefined || examiner.time.neverEnds) continue;
    const tried: Guess[] = [];
    for (const guess of guesses) {
      const next = await addReadings(examiner, check, check.readings, guess);
      tried.push({ ...next, calls: [...guess.calls, ...next.calls] });
      if (examiner.time.neverEnds || (next.readings.length === 0 && tried.some(isFlawless))) break;
    }
    guesses = stillInDoubt(tried);
  }
  const [{ convention, readings, calls }] = guesses.sort(nearestFirst);
  return {
    convention: { ...convention, splitsHigh: calls.some(splitsHigh) },
    readings,
    isDialectKnown: calls.some(tellsADialect),
  };
}

/** A guess in which every call is right leaves no doubt. Failing that, the tags from `-c` may tell the byte order. */
function stillInDoubt(guesses: Guess[]): Guess[] {
  const [nearest] = guesses.toSorted(nearestFirst);
  if (isFlawless(nearest)) return [nearest];
  const withRightTags = guesses.filter(({ calls: [first] }) => first.comparison?.hasRightTags);
  return withRightTags.length > 0 ? withRightTags : guesses;
}

const isFlawless = ({ calls }: Guess): boolean => calls.every(({ fileFault }) => fileFault === undefined);

/** Tries a check's readings in every combination. One is kept if it brings the first case nearer to legal, and none further. */
async function addReadings(
  examiner: Examiner,
  check: Check,
  { candidates, cases }: NonNullable<Check['readings']>,
  known: Guess,
): Promise<Guess> {
  const runs = await tryCases(examiner, cases, known.convention);
  const plain = { ...known, calls: runs.map(({ last }) => last) };
  const [without] = runs;
  // A hang is slow to try again, and it is far likelier to come from a wrong dialect than from a reading.
  if (without.last.fileFault === undefined || without.last.ending.timedOut) return plain;

  const options = candidates
    .filter((reading) => !known.readings.some((found) => found.reading === reading))
    .map((reading) => ({ reading, change: reading.guess(without.last) }))
    .filter(({ change }) => change !== null);
  const guesses: Guess[] = [plain];
  for (const chosen of combinationsOf(options)) {
    const convention = Object.assign({}, known.convention, ...chosen.map(({ change }) => change));
    const calls = (await tryCases(examiner, cases, convention)).map(({ last }) => last);
    const worsening = calls.map((call, index) => compareFlaws([call], [plain.calls[index]]));
    // A call that is turned into one that the program ignores may look less wrong, and explains nothing.
    const explainsIt = calls[0].changedFile && worsening[0] < 0 && worsening.every((amount) => amount <= 0);
    const readings = [...known.readings, ...chosen.map(({ reading }) => ({ reading, check, without }))];
    if (explainsIt) guesses.push({ convention, readings, calls });
  }
  return guesses.sort(nearestFirst)[0];
}

async function tryCases(
  examiner: Examiner,
  cases: readonly Case[],
  convention: Convention,
): Promise<Reproduction[]> {
  const runs: Reproduction[] = [];
  for (const testCase of cases) runs.push(await examiner.tryCase(testCase, convention));
  return runs;
}

const nearestFirst = (a: Guess, b: Guess): number =>
  compareFlaws(a.calls, b.calls) || a.readings.length - b.readings.length;

/** Negative if the first calls are nearer to legal than the second. */
function compareFlaws(a: readonly JudgedCall[], b: readonly JudgedCall[]): number {
  for (const flaw of FLAWS) {
    const total = (calls: readonly JudgedCall[]): number => calls.reduce((sum, call) => sum + flaw(call), 0);
    if (total(a) !== total(b)) return total(a) - total(b);
  }
  return 0;
}

/** Any map from `-c` is the program's own work, but after another call it may be the grader's, left as it was. */
const tellsADialect = (judged: JudgedCall): boolean =>
  judged.call.kind === 'create' ? judged.comparison !== null : isRecognisable(judged);

/** The cases that find readings ask for a small part of a chunk. If that comes from the high end, most of the chunk stays free at its start. */
function splitsHigh({ call, before, comparison }: JudgedCall): boolean {
  const [fit] = call.kind === 'allocate' ? bestFits(call.size, before.chunks) : [];
  if (fit === undefined || comparison === null) return false;
  const tag = comparison.found.words.get(fit.start);
  return !isUsedTag(tag) && sizeInTag(tag) > fit.size / 2 && sizeInTag(tag) < fit.size;
}

/** Every choice of one or more items. */
function combinationsOf<T>(items: readonly T[]): T[][] {
  const combinations: T[][] = [];
  for (const item of items) combinations.push([item], ...combinations.map((others) => [...others, item]));
  return combinations;
}
