/**
 * Settles a program's dialect and readings, once, before any check. It tries a few cases in each convention
 * that the program might have, and keeps the one in which the results are nearest to legal.
 */
import { type Dialect, dialectsLike } from '../../format/dialect.js';
import { isUsedTag, sizeInTag } from '../../format/layout.js';
import type { Case } from '../checks/cases.js';
import type { Check, ReadingTrial } from '../checks/checks.js';
import { isRecognisable, type JudgedCall } from '../judge/judge.js';
import { bestFits } from '../judge/legal.js';
import type { Examiner, Reproduction } from '../run/examiner.js';
import type { Convention } from './convention.js';
import type { Reading, ReadingReport } from './readings.js';

export interface FoundReading {
  readonly report: ReadingReport;
  /** The check whose cases showed it, and those cases as they go without the reading. At least one goes wrong. */
  readonly check: Check;
  readonly without: readonly Reproduction[];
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
  binLimits?: readonly number[],
): Promise<FoundConvention> {
  let guesses = dialectsLike(wanted).map(
    (dialect): Guess => ({ convention: { dialect, binLimits }, readings: [], calls: [] }),
  );
  const trials = checks.flatMap((check) => (check.readings ?? []).map((trial) => ({ check, trial })));
  for (const { check, trial } of trials) {
    if (examiner.time.neverEnds) break;
    const tried: Guess[] = [];
    for (const guess of guesses) {
      const next = await addReadings(examiner, check, trial, guess);
      tried.push({ ...next, calls: [...guess.calls, ...next.calls] });
      if (examiner.time.neverEnds || (next.readings.length === 0 && tried.some(hasOnlyRightMaps))) break;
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
  if (hasOnlyRightMaps(nearest)) return [nearest];
  const withRightTags = guesses.filter(({ calls: [first] }) => first.comparison?.hasRightTags);
  return withRightTags.length > 0 ? withRightTags : guesses;
}

const hasOnlyRightMaps = ({ calls }: Guess): boolean =>
  calls.every(({ fileFault }) => fileFault === undefined);

/** One guess at one reading. */
interface Option {
  readonly reading: Reading;
  readonly change: Partial<Convention>;
}

/** The cases of a trial, as they went with some options taken. */
interface Attempt {
  readonly options: readonly Option[];
  readonly convention: Convention;
  readonly runs: readonly Reproduction[];
}

const callsOf = ({ runs }: Attempt): JudgedCall[] => runs.map(({ last }) => last);

const isRightAtFirst = (attempt: Attempt): boolean => callsOf(attempt)[0].fileFault === undefined;

const wroteAnotherFile = (attempt: Attempt): boolean => callsOf(attempt)[0].otherFiles.size > 0;

/** Adds the guesses at a reading that a call suggests, unless they are there already. */
function addGuesses(options: Option[], reading: Reading, call: JudgedCall): void {
  for (const change of reading.guesses(call)) {
    const isKnown = options.some((option) => JSON.stringify(option.change) === JSON.stringify(change));
    if (!isKnown) options.push({ reading, change });
  }
}

/** Tries a trial's readings in every combination, and adds to what is known those that explain the most. */
async function addReadings(
  examiner: Examiner,
  check: Check,
  { candidates, cases }: ReadingTrial,
  known: Guess,
): Promise<Guess> {
  const attempt = async (options: readonly Option[]): Promise<Attempt> => {
    const convention = Object.assign({}, known.convention, ...options.map(({ change }) => change));
    return { options, convention, runs: await tryCases(examiner, cases, convention) };
  };
  const plain = await attempt([]);
  const attempts = [plain];
  const [first] = callsOf(plain);
  // A hang is slow to try again, and it is far likelier to come from a wrong dialect than from a reading.
  if (first.fileFault !== undefined && !first.ending.timedOut) {
    const choices: Option[][] = candidates.map(() => []);
    const tryGuessesFrom = async (earlier: readonly Attempt[]): Promise<void> => {
      for (const [call] of earlier.map(callsOf)) {
        for (const [index, reading] of candidates.entries()) addGuesses(choices[index], reading, call);
      }
      for (const options of combinationsOf(choices)) {
        if (!attempts.some((tried) => isSameList(tried.options, options)))
          attempts.push(await attempt(options));
      }
    };
    await tryGuessesFrom([plain]);
    // One reading can hide another: only a program that has loaded its map shows where it saves it.
    if (!attempts.some(isRightAtFirst)) await tryGuessesFrom(attempts.filter(wroteAnotherFile));
  }
  const [best] = attempts
    .filter((other) => other === plain || explains(callsOf(other), callsOf(plain)))
    .sort((a, b) => compareFlaws(callsOf(a), callsOf(b)) || a.options.length - b.options.length);

  const added = best.options.flatMap((option) => {
    const { report } = option.reading;
    if (report === undefined || known.readings.some((found) => found.report === report)) return [];
    // The teacher may accept the other readings, so this one is shown apart from them.
    const rest = best.options.filter((other) => other !== option);
    const { runs } = attempts.find(({ options }) => isSameList(options, rest)) as Attempt;
    return { report, check, without: runs };
  });
  return { convention: best.convention, readings: [...known.readings, ...added], calls: callsOf(best) };
}

/** Readings explain a trial if they bring its first case nearer to legal, and none further. */
function explains(calls: readonly JudgedCall[], plain: readonly JudgedCall[]): boolean {
  const worsening = calls.map((call, index) => compareFlaws([call], [plain[index]]));
  // A call that is turned into one that the program ignores may look less wrong, and explains nothing.
  return calls[0].changedFile && worsening[0] < 0 && worsening.every((amount) => amount <= 0);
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

/** Every way to take one item each from one or more of the lists. */
function combinationsOf<T>(lists: readonly (readonly T[])[]): T[][] {
  let combinations: T[][] = [[]];
  for (const list of lists) {
    const longer = list.flatMap((item) => combinations.map((others) => [...others, item]));
    combinations = [...combinations, ...longer];
  }
  return combinations.slice(1);
}

const isSameList = <T>(a: readonly T[], b: readonly T[]): boolean =>
  a.length === b.length && a.every((item, index) => item === b[index]);
