/**
 * Which check each fault counts against. No call does just one thing: a merge also files a chunk, and an
 * exact fit also decides not to split. Two rules keep one fault from failing checks that are not about it.
 *
 * 1. A fault goes to the check that is about its aspect, whichever check's case showed it.
 * 2. A fault is excused if its call relies on something that another check has found broken in the same way.
 */
import { binOf, type Chunk, chunkAround, endOf, HEAP_START, MAP_SIZE, MIN_CHUNK } from '../format/layout.js';
import type { CheckName } from './checks.js';
import type { Run } from './examiner.js';
import type { Aspect, Fault } from './faults.js';
import type { Trial } from './judge.js';
import { bestFits, needOf } from './legal.js';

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

/** Something that a call relies on, and the check that is about it. */
type Skill = readonly [check: CheckName, detail: string];

/** The checks that share the work of -a and -f. The others answer for all that goes wrong in their cases. */
const SHARING: readonly CheckName[] = ['allocate', 'split', 'best-fit', 'free', 'merge', 'bins'];
const LINKS: readonly Aspect[] = ['filing', 'unlinking', 'rings'];
/** An allocation chooses a chunk, sizes it, and splits it. A fault at one stage shows the earlier ones to hold. */
const HOLD_DESPITE: Partial<Record<Aspect, readonly CheckName[]>> = {
  size: ['best-fit'],
  split: ['best-fit', 'allocate'],
};

export function blame(runs: readonly CaseRun[]): Blamed {
  const badBins = new Set(
    runs
      .filter(({ check, trial }) => check === 'bins' && isPure(trial) && trial.faults.some(isInLinks))
      .flatMap(({ trial }) => binsTouched(trial)),
  );
  const charges = runs.flatMap((run) =>
    run.trial.faults.map((fault) => {
      const check = checkFor(run, fault, badBins);
      const skills = skillsOf(run.trial, fault);
      const own = skills.findLastIndex(([owner]) => owner === check);
      const key = (skill: Skill): string =>
        `${skill} ${isInLinks(fault) ? 'links' : fault.aspect === 'file'}`;
      const reliesOn = skills.slice(0, own < 0 ? undefined : own).filter(([owner]) => owner !== check);
      return { run, fault, check, skill: own < 0 ? null : key(skills[own]), reliesOn: reliesOn.map(key) };
    }),
  );
  const broken = new Set(charges.filter(({ run, check }) => run.check === check).map(({ skill }) => skill));
  const counted = charges
    .filter(({ check, reliesOn }) => check === 'keeps-data' || !reliesOn.some((skill) => broken.has(skill)))
    .sort((a, b) => Number(a.run.check !== a.check) - Number(b.run.check !== b.check));

  const failures = new Map<CheckName, typeof counted>();
  for (const charge of counted) failures.set(charge.check, [...(failures.get(charge.check) ?? []), charge]);
  const holds = ({ check, trial }: CaseRun): boolean =>
    trial.faults.length === 0 ||
    (trial.hasRightTags && (check !== 'bins' || !trial.faults.some(isInLinks)) && SHARING.includes(check)) ||
    trial.faults.some(({ aspect }) => HOLD_DESPITE[aspect]?.includes(check));
  return { failures, passed: new Set(runs.filter(holds)) };
}

function checkFor({ check, trial }: CaseRun, { aspect }: Fault, badBins: ReadonlySet<number>): CheckName {
  if (!SHARING.includes(check)) return check;
  // In the cases of these two the rings are crowded, so a lost or leftover chunk is a slip in the linking.
  const isCrowded = check === 'bins' || check === 'best-fit';
  const isAllocation = trial.call.kind === 'allocate';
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
    case 'rings': {
      // If these bins work for a plain free and an exact fit, the code that splits or merges is at fault.
      const isOwn = (check === 'split' || check === 'merge') && !isPure(trial);
      return isOwn && !binsTouched(trial).some((bin) => badBins.has(bin)) ? check : 'bins';
    }
    case 'data':
      return 'keeps-data';
    default:
      return check;
  }
}

/** What a call relies on, from the most basic to the most special. */
function skillsOf({ call, before }: Trial, { aspect }: Fault): Skill[] {
  const when = (holds: boolean | undefined, ...skill: Skill): Skill[] => (holds ? [skill] : []);
  if (call.kind === 'create' || call.kind === 'export')
    return [['create', before.bytes === null ? 'new' : 'again']];
  if (call.kind === 'allocate') {
    const [fit] = bestFits(call.size, before.chunks);
    const rest = fit === undefined ? undefined : fit.size - needOf(call.size);
    return [
      ['allocate', 'plain'],
      ...when(call.size >= MAP_SIZE / 2, 'allocate', 'large'),
      ...when(call.size % 4 !== 0, 'allocate', 'rounding'),
      ...when(rest !== undefined, 'split', String(Math.min(rest ?? 0, MIN_CHUNK + 1))),
      ...when(rest === 0 && before.chunks.every((chunk) => chunk.used || chunk === fit), 'allocate', 'full'),
      ...when(aspect === 'refusal' || aspect === 'choice', 'best-fit', 'search'),
    ];
  }
  if (call.kind !== 'free') return [];
  const chunk = chunkAround(before.chunks, call.address);
  if (!chunk?.used) return [['free', 'plain']];
  const [previous, next] = [chunk.start - 1, endOf(chunk)].map(
    (at) => chunkAround(before.chunks, at)?.used === false,
  );
  return [
    ['free', 'plain'],
    ...when(chunk.size >= MAP_SIZE / 2, 'free', 'large'),
    ...when(chunk.start === HEAP_START, 'free', 'first'),
    ...when(endOf(chunk) === MAP_SIZE, 'free', 'last'),
    ...when(previous, 'merge', 'previous'),
    ...when(next, 'merge', 'next'),
    ...when(previous && next, 'merge', 'both'),
  ];
}

const isInLinks = ({ aspect }: Fault): boolean => LINKS.includes(aspect);

/** Whether a call only takes one chunk out of a bin, or only puts one in. */
const isPure = ({ before, legal }: Trial): boolean => before.chunks.length === legal?.chunks.length;

function binsTouched({ before, legal }: Trial): number[] {
  const [was, is] = [before.chunks, legal?.chunks ?? []].map((chunks) =>
    chunks.filter((chunk) => !chunk.used),
  );
  const isIn = (chunks: Chunk[], { start, size }: Chunk): boolean =>
    chunks.some((other) => other.start === start && other.size === size);
  return [...was, ...is]
    .filter((chunk) => !isIn(was, chunk) || !isIn(is, chunk))
    .map(({ size }) => binOf(size));
}
