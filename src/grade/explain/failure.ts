/** A failed call, as a student is told of it. */
import { analyseMap } from '../../check/check.js';
import type { Problem } from '../../check/problem.js';
import { type Chunk, MAP_SIZE, startOf, WORD } from '../../format/layout.js';
import { nameNode } from '../../format/names.js';
import { Words } from '../../format/words.js';
import { diffData } from '../../inspect/diff.js';
import { type Convention, encodeHeap } from '../convention/convention.js';
import type { FaultKind } from '../judge/faults.js';
import { expectedChunks, type JudgedCall } from '../judge/judge.js';
import type { Call } from '../plans.js';
import type { Ending } from '../program-under-test.js';
import type { Reproduction } from '../run/examiner.js';
import type { FolderAction } from '../run/map-files.js';
import { excerpt } from './excerpt.js';
import { rulesAsked } from './rules-asked.js';
import type { Clue } from './when.js';

/** The kinds of failure that `--json` names in `rule`. The names are stable. */
type GradeRule =
  | 'crash'
  | 'hang'
  | 'no-map'
  | 'damaged-map'
  | 'missed-merge'
  | 'refused-with-room'
  | 'not-best-fit'
  | 'wrong-split'
  | 'wrong-chunks'
  | 'lost-data'
  | 'wrong-output';

/** A word in which the program's map differs from the nearest legal one. */
export interface WrongWord {
  readonly offset: number;
  readonly field: string;
  /** Null if there was no map before the call. */
  readonly before: number | null;
  readonly right: number;
  readonly found: number;
}

export interface Failure extends Omit<Clue, 'cause'> {
  /** A sentence for each reading or mistake that is the cause. */
  readonly causes: readonly string[];
  /** The situation and what the rules ask, and then what the program did. */
  readonly asked: string;
  readonly did: string;
  /** All of that as one paragraph. */
  readonly message: string;
  readonly words: readonly WrongWord[];
  /** Its `stdout` and `stderr` are excerpts. */
  readonly ending: Ending;
  /** The call that went wrong, in our terms, and all that was done up to it. */
  readonly call: Call;
  readonly actions: readonly FolderAction[];
  /** The check's other failed cases, each as a paragraph. */
  readonly others: readonly string[];
  readonly convention: Convention;
  /** The map before the call, a legal result, and the program's. Each is null if it is not a whole map. */
  readonly maps: Readonly<Record<'before' | 'legal' | 'found', Uint8Array | null>>;
  /** The failure in the checker's terms. Only `problems` and `actual` come from the map that the program left. */
  readonly diagnosis: {
    readonly rule: GradeRule;
    readonly problems: readonly Problem[];
    readonly before: readonly Chunk[];
    readonly expected: readonly Chunk[];
    readonly actual: readonly Chunk[] | null;
  };
}

export function failureOf(
  { last: judged, actions }: Reproduction,
  { cause, ...clue }: Clue,
  others: readonly JudgedCall[] = [],
  byReadings: readonly string[] = [],
): Failure {
  const causes = cause === undefined ? byReadings : [cause, ...byReadings];
  const { ending, convention } = judged;
  const [asked, did] = [askedOf(judged), didOf(judged)];
  // Those that go wrong in another way may have another cause, so they come first.
  const isAlike = (other: JudgedCall): number => Number(other.faults[0].kind === judged.faults[0].kind);
  const paragraphs = [...new Set(others)]
    .toSorted((a, b) => isAlike(a) - isAlike(b))
    .map((other) => `${askedOf(other)} ${didOf(other)}`);
  const maps = mapsOf(judged);
  return {
    ...clue,
    causes,
    asked,
    did,
    message: [...causes, asked, did].join(' '),
    words: wrongWords(judged),
    ending: { ...ending, stdout: excerptOf(ending.stdout), stderr: excerptOf(ending.stderr) },
    call: judged.call,
    actions,
    others: paragraphs,
    convention,
    maps,
    diagnosis: diagnose(judged, maps.found),
  };
}

const askedOf = (judged: JudgedCall): string =>
  rulesAsked(judged, judged.comparison?.legal.inRingOrder ?? expectedChunks(judged));

const didOf = ({ faults }: JudgedCall): string =>
  `The program ${faults.map(({ did }) => did).join(', and ')}.`;

const excerptOf = (output: string): string =>
  excerpt(output)
    .map((line) => `${line}\n`)
    .join('');

function mapsOf(judged: JudgedCall): Failure['maps'] {
  const { before, comparison, convention, file } = judged;
  const old = before.chunks.length > 0 ? before.bytes : null;
  const expected = expectedChunks(judged);
  return {
    before: old,
    legal: comparison?.legal.bytes ?? (expected.length > 0 ? encodeHeap(expected, convention, old) : null),
    found: comparison?.found.bytes ?? (file?.size === MAP_SIZE ? file.bytes : null),
  };
}

function wrongWords(judged: JudgedCall): WrongWord[] {
  const { before, comparison, convention, changedFile, faults, fileFault } = judged;
  // A program that was stopped before it saved has written no wrong word.
  const hasSaved = changedFile || faults[0] === fileFault;
  if (comparison === null || !hasSaved) return [];
  const { legal, found, differences } = comparison;
  const inData = diffData(legal, found, before.chunks, legal.chunks).map(({ address, offset }) => ({
    offset: offset - (offset % WORD),
    field: `user data in ${nameNode(startOf(address))}`,
  }));
  const { endian } = convention.dialect;
  const right = new Words(legal.bytes, endian);
  const old = before.bytes === null ? null : new Words(before.bytes, endian);
  return [...differences, ...inData]
    .sort((a, b) => a.offset - b.offset)
    .map(({ offset, field }) => ({
      offset,
      field,
      before: old?.get(offset) ?? null,
      right: right.get(offset),
      found: found.words.get(offset),
    }));
}

const RULES: Readonly<Record<FaultKind, GradeRule>> = {
  hang: 'hang',
  crash: 'crash',
  file: 'no-map',
  wrecked: 'no-map',
  output: 'wrong-output',
  unwritten: 'wrong-output',
  refusal: 'refused-with-room',
  'near-miss': 'not-best-fit',
  choice: 'not-best-fit',
  size: 'wrong-split',
  split: 'wrong-split',
  'missed-merge': 'missed-merge',
  tags: 'wrong-chunks',
  'other-tag': 'wrong-chunks',
  unfiled: 'damaged-map',
  'still-filed': 'damaged-map',
  'wrong-bin': 'damaged-map',
  ring: 'damaged-map',
  data: 'lost-data',
};

function diagnose(judged: JudgedCall, found: Uint8Array | null): Failure['diagnosis'] {
  const { problems = [], chunks = null } = found === null ? {} : analyseMap(found, judged.convention.dialect);
  const before = judged.before.chunks;
  return {
    rule: ruleOf(judged, problems),
    problems,
    before,
    expected: expectedChunks(judged),
    actual: chunks,
  };
}

function ruleOf({ call, before, comparison, faults }: JudgedCall, problems: readonly Problem[]): GradeRule {
  const rule = RULES[faults[0].kind];
  if (rule === 'crash' || rule === 'hang') return rule;
  if (problems.length > 0) return problems[0].rule === 'unmerged' ? 'missed-merge' : 'damaged-map';
  if (comparison === null) return rule;
  // There is a valid map, so the fault is in what it holds.
  if (rule === 'no-map') return comparison.hasRightTags ? 'lost-data' : 'wrong-chunks';
  const isRefusal =
    call.kind === 'allocate' && !comparison.hasRightTags && comparison.found.hasTags(before.chunks);
  return isRefusal ? 'refused-with-room' : rule;
}
