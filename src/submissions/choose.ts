/**
 * Decides by trial which candidate gives a submission its mark. Only a version of the work counts, and a manual or
 * another week's lab is none. Where the choice between versions would change the mark, a person makes it.
 */
import { scoreOf } from '../grade/verdict.js';
import { percentOf } from '../render/grade/compose.js';
import { joinWithAnd, listOf } from './lists.js';
import { isMachinesFault, type Result } from './result.js';
import { CHOOSE_A_VERSION, type SubmissionError, unclear } from './submission-error.js';
import type { Trial } from './trial.js';
import { crowdsAround, refuseCrowd } from './unpack/crowd.js';
import { type Candidate, compareCandidates, isAmongTests, partsFromTop } from './unpack/find-work.js';

/** Besides the first. */
const MOST_OTHER_BUILDS = 16;
const MOST_OTHER_VERSIONS = 4;

type TryOne = (candidate: Candidate, isFirst: boolean) => Promise<Trial>;

/** Gives the result of the likeliest version, or throws if another puts it in doubt. The likeliest candidate comes first. */
export async function chooseAmong(candidates: readonly Candidate[], tryOne: TryOne): Promise<Result> {
  const trials = await tryEnough(candidates, tryOne);
  const trouble = trials.find(hadTrouble);
  if (trouble !== undefined) return trouble.result;

  const untried = candidates.filter((candidate) => !trials.some((trial) => trial.candidate === candidate));
  if (!trials.some(isSurelyAVersion) && !untried.every(isAmongTests)) {
    const text = `holds too many makefiles to try them all, such as ${listOf(untried.map(pathOf))}`;
    throw unclear(text, CHOOSE_A_VERSION);
  }
  const [first, ...others] = versionsAmong(trials);
  if (first === undefined) return (trials.find(mayBeAVersionElsewhere) ?? trials[0]).result;
  if (others.some((other) => castsDoubt(other, first))) throw differentScores([first, ...others]);
  return { ...first.result, notes: [...notesOnOthers(first, others, untried), ...first.result.notes] };
}

/** Tries each candidate that could change the mark, within the limits. The trials are in the order of `candidates`. */
async function tryEnough(candidates: readonly Candidate[], tryOne: TryOne): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (const candidate of inOrderOfTrial(candidates)) {
    if (trials.length > MOST_OTHER_BUILDS || trials.some(hadTrouble)) break;
    if (!mayMatter(candidate, trials.filter(isSurelyAVersion), candidates)) continue;
    trials.push(await tryOne(candidate, trials.length === 0));
    trials.sort((a, b) => candidates.indexOf(a.candidate) - candidates.indexOf(b.candidate));
    refuseClass(trials.filter(isSurelyAVersion), candidates);
  }
  if (!trials.some(hadTrouble)) refuseClass(versionsAmong(trials), candidates);
  return trials;
}

/** Three versions are no class while one named A2 may yet turn up beside them, or after it has. */
function refuseClass(versions: readonly Trial[], candidates: readonly Candidate[]): void {
  if (versions.length > 0 && crowdsAround(versions[0].candidate, candidates).length > 0)
    refuseCrowd(versions.map(({ candidate }) => candidate));
}

/** One of the likeliest, and then those that mention the program, so that other labs cannot use up the builds. */
function inOrderOfTrial(candidates: readonly Candidate[]): Candidate[] {
  const mentioning = candidates.filter(({ mentionsProgram }) => mentionsProgram);
  const first = mentioning.find((other) => compareCandidates(other, candidates[0]) === 0) ?? candidates[0];
  return [...new Set([first, ...mentioning, ...candidates])];
}

function mayMatter(candidate: Candidate, versions: readonly Trial[], all: readonly Candidate[]): boolean {
  const [first, ...others] = versions;
  if (first === undefined) return true;
  const order = compareCandidates(candidate, first.candidate);
  if (order < 0) return true;
  if (others.length >= MOST_OTHER_VERSIONS) return false;
  if (order === 0 || scoreIn(first) !== 100) return true;
  // One flawless student must not give a whole class its mark.
  return crowdsAround(first.candidate, all).some(({ members }) => members.includes(candidate));
}

/** An archive that we cannot open might hold anything, but below a makefile it is that one's data. */
function isSurelyAVersion({ candidate, finding }: Trial): boolean {
  if (candidate.kind === 'archive') return !candidate.isCovered;
  return finding === 'program' || (finding === 'no build' && candidate.mentionsProgram === true);
}

/** A candidate that does not build cannot show what it is. It counts if it is likelier than all that are sure to. */
function versionsAmong(trials: readonly Trial[]): Trial[] {
  const sure = trials.filter(isSurelyAVersion);
  const isLikeliest = ({ candidate }: Trial): boolean =>
    sure.length > 0
      ? sure.every((version) => compareCandidates(candidate, version.candidate) < 0)
      : compareCandidates(candidate, trials[0].candidate) === 0;
  return trials.filter(
    (trial) => sure.includes(trial) || (trial.finding === 'no build' && isLikeliest(trial)),
  );
}

const scoreIn = ({ result }: Trial): number | null => scoreOf(result.verdict);
const hadTrouble = ({ result }: Trial): boolean => isMachinesFault(result);

/** With no version at all, a 0 must not stand while a build lacks what another machine may have. */
const mayBeAVersionElsewhere = (trial: Trial): boolean =>
  scoreIn(trial) === null && !trial.candidate.isAccessory;

function castsDoubt(other: Trial, first: Trial): boolean {
  const [theirs, ours] = [scoreIn(other), scoreIn(first)];
  if (theirs === null || ours === null) return theirs !== ours;
  return theirs > ours || (theirs < ours && compareCandidates(other.candidate, first.candidate) === 0);
}

function notesOnOthers(first: Trial, others: readonly Trial[], untried: readonly Candidate[]): string[] {
  // Below a flawless makefile, the others are only parts of its work.
  const passedOver = untried.filter(({ isCovered }) => !isCovered || scoreIn(first) !== 100);
  const unused = [...others.map(({ candidate }) => candidate), ...passedOver].map(pathOf);
  if (unused.length === 0) return [];
  const isCutShort = passedOver.length > 0 && scoreIn(first) !== 100;
  const rest = isCutShort ? ` There were too many to try ${listOf(passedOver.map(pathOf))}.` : '';
  return [`"${pathOf(first.candidate)}" was used, and not ${listOf(unused)}.${rest}`];
}

const pathOf = (candidate: Candidate): string =>
  partsFromTop(candidate)
    .filter((part) => part !== '.')
    .join('/') || '.';

function differentScores(versions: readonly Trial[]): SubmissionError {
  const what = versions.every((version) => scoreIn(version) !== null)
    ? 'versions that score differently'
    : 'parts that may be versions, and not all can be marked';
  return unclear(`holds ${what}: ${joinWithAnd(versions.map(describe))}`, CHOOSE_A_VERSION);
}

function describe({ candidate, result: { verdict } }: Trial): string {
  const cause = verdict.cause === undefined ? '' : `, ${verdict.cause.text}`;
  return `"${pathOf(candidate)}" (${percentOf(verdict)}${cause})`;
}
