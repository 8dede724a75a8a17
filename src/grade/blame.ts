/**
 * Which check each fault counts against. No call does just one thing: a merge also files a chunk, and an
 * exact fit also decides not to split. Two rules keep one fault from failing checks that are not about it.
 *
 * 1. A fault goes to the check that is about its aspect, whichever check's case showed it.
 * 2. A fault is excused if its call relies on something that another check has found broken in the same way.
 */
import { binOf } from '../format/layout.js';
import type { CheckName } from './checks.js';
import type { Run } from './examiner.js';
import { type Aspect, type Fault, isSearch } from './faults.js';
import type { Trial } from './judge.js';
import { binsTouched, fitOf, isAtAnEnd, isCloseCall, isPure, skillsOf } from './situation.js';

/** A case of a check, once it has been run. */
export interface CaseRun extends Run {
  readonly check: CheckName;
}

export interface Blamed {
  /** The faults that count against each check, its own cases first. */
  readonly failures: ReadonlyMap<CheckName, readonly { run: CaseRun; fault: Fault }[]>;
  /** The cases that show their check to hold. The others failed, or went wrong before they came to the point. */
  readonly passed: ReadonlySet<CaseRun>;
}

interface Charge {
  readonly run: CaseRun;
  readonly fault: Fault;
  readonly check: CheckName;
  /** What the fault shows to be broken, and in which way; null if that is not its check's to say. */
  readonly skill: string | null;
  /** The fault is excused if any of these is broken. */
  readonly reliesOn: readonly string[];
}

/** What the plainest cases have shown. */
interface Known {
  /** The bins whose links go wrong, and those of them whose sizes are all filed elsewhere. */
  readonly badBins: readonly number[];
  readonly mistakenBins: readonly number[];
  /** The kinds of call that change user data. */
  readonly losingData: readonly string[];
}

/** The checks that share the work of -a and -f. The others answer for all that goes wrong in their cases. */
const SHARING: readonly CheckName[] = ['allocate', 'split', 'best-fit', 'free', 'merge', 'bins'];
const LINKS: readonly Aspect[] = ['filing', 'unlinking', 'wrong-bin', 'rings'];
/** An allocation chooses a chunk, sizes it, and splits it. A fault at one stage shows the earlier ones to hold. */
const HOLD_DESPITE: Partial<Record<Aspect, readonly CheckName[]>> = {
  size: ['best-fit'],
  split: ['best-fit', 'allocate'],
};

export function blame(runs: readonly CaseRun[]): Blamed {
  const known = knownFaults(runs);
  const charges = runs.flatMap((run) =>
    run.trial.faults.map((fault) => chargeFor(run, fault, checkFor(run, fault, known))),
  );
  const broken = new Set(charges.filter(({ run, check }) => run.check === check).map(({ skill }) => skill));
  const counted = charges
    .filter(({ check, reliesOn }) => check === 'keeps-data' || !reliesOn.some((skill) => broken.has(skill)))
    .sort((a, b) => Number(a.run.check !== a.check) - Number(b.run.check !== b.check));

  const failures = new Map<CheckName, Charge[]>();
  for (const charge of counted) failures.set(charge.check, [...(failures.get(charge.check) ?? []), charge]);
  const holds = (run: CaseRun): boolean => {
    const { check, trial } = run;
    return (
      trial.faults.every((fault) => checkFor(run, fault, known) === 'keeps-data') ||
      (trial.hasRightTags &&
        (check !== 'bins' || !trial.faults.some(isInLinks)) &&
        SHARING.includes(check)) ||
      trial.faults.some(({ aspect }) => HOLD_DESPITE[aspect]?.includes(check))
    );
  };
  return { failures, passed: new Set(runs.filter(holds)) };
}

function knownFaults(runs: readonly CaseRun[]): Known {
  const trialsOf = (checks: readonly CheckName[]): Trial[] =>
    runs.filter(({ check }) => checks.includes(check)).map(({ trial }) => trial);
  const has = ({ faults }: Trial, aspects: readonly Aspect[]): boolean =>
    faults.some(({ aspect }) => aspects.includes(aspect));
  const binsWhere = (holds: (trial: Trial) => boolean): number[] =>
    trialsOf(['bins']).filter(isPure).filter(holds).flatMap(binsTouched);
  const filedRightly = binsWhere((trial) => trial.call.kind === 'free' && trial.faults.length === 0);
  return {
    badBins: binsWhere((trial) => has(trial, LINKS)),
    mistakenBins: binsWhere((trial) => has(trial, ['wrong-bin'])).filter(
      (bin) => !filedRightly.includes(bin),
    ),
    losingData: trialsOf(SHARING)
      .filter((trial) => has(trial, ['data']))
      .map(({ call }) => call.kind),
  };
}

function checkFor({ check, trial }: CaseRun, { aspect }: Fault, known: Known): CheckName {
  if (aspect === 'data' && known.losingData.includes(trial.call.kind)) return 'keeps-data';
  if (!SHARING.includes(check)) return check;
  // In the cases of these two the rings are crowded, so a lost or leftover chunk is a slip in the linking.
  const isCrowded = check === 'bins' || check === 'best-fit';
  const isAllocation = trial.call.kind === 'allocate';
  // A program that has a size in another bin does not find the chunk where the grader filed it.
  const fit = fitOf(trial);
  if (isSearch(aspect) && fit && known.mistakenBins.includes(binOf(fit.size))) return 'bins';
  switch (aspect) {
    case 'refusal':
      return check === 'split' ? 'best-fit' : check;
    case 'choice':
      return check === 'bins' ? check : 'best-fit';
    case 'split':
      return 'split';
    case 'filing':
      return isCrowded ? 'bins' : isAllocation ? 'split' : check;
    case 'unlinking':
      return isCrowded ? 'bins' : isAllocation ? 'allocate' : check;
    case 'wrong-bin':
    case 'rings': {
      // If these bins work for a plain free and an exact fit, the code for the special case is at fault.
      const isOwn =
        check === 'free' ? isAtAnEnd(trial) : (check === 'split' || check === 'merge') && !isPure(trial);
      return isOwn && !binsTouched(trial).some((bin) => known.badBins.includes(bin)) ? check : 'bins';
    }
    default:
      return check;
  }
}

function chargeFor(run: CaseRun, fault: Fault, check: CheckName): Charge {
  const skills = skillsOf(run.trial, fault);
  const ways = waysOf(run.trial, fault);
  const own = skills.findLastIndex(([owner]) => owner === check);
  const reliesOn = skills
    .slice(0, own < 0 ? undefined : own)
    .filter(([owner]) => owner !== check)
    .flatMap((skill) => ways.map((way) => `${skill} ${way}`));
  return { run, fault, check, skill: own < 0 ? null : `${skills[own]} ${ways[0]}`, reliesOn };
}

/** The way in which a call went wrong, and then any other that could be behind it. */
function waysOf(trial: Trial, fault: Fault): string[] {
  if (isInLinks(fault)) return ['links'];
  if (isSearch(fault.aspect)) return isCloseCall(trial) ? ['search', 'tags'] : ['search'];
  return [fault.aspect === 'file' ? 'file' : 'tags'];
}

const isInLinks = ({ aspect }: Fault): boolean => LINKS.includes(aspect);
