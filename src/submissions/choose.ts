/** Decides by trial which candidate gives a submission its mark. Where the choice would change the mark, a person makes it. */
import { scoreOf } from '../grade/verdict.js';
import { percentOf } from '../render/grade/compose.js';
import { joinWithAnd, listOf } from './lists.js';
import { type SubmissionError, unclear } from './submission-error.js';
import type { Result } from './trial.js';
import { type Candidate, partsOf } from './unpack/find-work.js';
import { countTests } from './unpack/leads.js';

const MOST_OTHERS = 4;

interface Trial {
  readonly candidate: Candidate;
  readonly result: Result;
}

/** Gives the result of the likeliest candidate, or throws if another puts it in doubt. */
export async function chooseAmong(
  [likeliest, ...others]: readonly Candidate[],
  tryOne: (candidate: Candidate) => Promise<Result>,
): Promise<Result> {
  const first = { candidate: likeliest, result: await tryOne(likeliest) };
  const score = scoreOf(first.result.verdict);
  if (first.result.verdict.cause?.fault === 'machine' || (score === null && others.length === 0))
    return first.result;

  const trials: Trial[] = [];
  const rivals = others.filter((other) => mayMatter(other, score));
  for (const candidate of rivals.slice(0, MOST_OTHERS)) {
    const result = await tryOne(candidate);
    if (result.verdict.cause?.fault === 'machine') return result;
    trials.push({ candidate, result });
  }
  if (trials.some((trial) => castsDoubt(trial, score))) throw differentScores([first, ...trials]);
  const untried = rivals.slice(MOST_OTHERS).filter(isAnotherVersion);
  if (untried.length > 0)
    throw unclear(`holds too many versions to try them all, such as ${listOf(untried.map(pathOf))}`);

  const unused = others.filter(({ isCovered }) => !isCovered).map(pathOf);
  const notes = unused.length > 0 ? [`"${pathOf(likeliest)}" was used, and not ${listOf(unused)}.`] : [];
  return { ...first.result, notes: [...notes, ...first.result.notes] };
}

/** A makefile below another is part of that one's work, unless that one turns out to be a stray. */
function mayMatter({ isLikeliest, isCovered }: Candidate, score: number | null): boolean {
  if (isCovered) return score === 0;
  return isLikeliest || score !== 100;
}

const isAnotherVersion = (candidate: Candidate): boolean =>
  !candidate.isCovered && countTests(partsOf(candidate)) === 0;

function castsDoubt({ candidate, result }: Trial, score: number | null): boolean {
  const other = scoreOf(result.verdict);
  if (other === null || score === null) return other !== score;
  return other > score || (other < score && candidate.isLikeliest);
}

const pathOf = (candidate: Candidate): string =>
  partsOf(candidate)
    .filter((part) => part !== '.')
    .join('/') || '.';

function differentScores(trials: readonly Trial[]): SubmissionError {
  const areAllKnown = trials.every(({ result }) => scoreOf(result.verdict) !== null);
  const what = areAllKnown
    ? 'versions that score differently'
    : 'parts that may be versions, and not all can be marked';
  return unclear(`holds ${what}: ${joinWithAnd(trials.map(describe))}`);
}

function describe({ candidate, result: { verdict } }: Trial): string {
  const cause = verdict.cause === undefined ? '' : `, ${verdict.cause.text}`;
  return `"${pathOf(candidate)}" (${percentOf(verdict)}${cause})`;
}
