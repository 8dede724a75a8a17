/** A failed call, as a student is told of it. */
import { survey } from '../check/check.js';
import type { Problem } from '../check/problem.js';
import { addressOf, type Chunk, chunkAround, MAP_SIZE, MAX_REQUEST, WORD } from '../format/layout.js';
import { MAP_NAME, nameNode } from '../format/names.js';
import { diffData } from '../inspect/diff.js';
import { describeCall } from '../inspect/explain.js';
import { wordsIn } from './convention.js';
import type { Action, Run } from './examiner.js';
import type { Aspect } from './faults.js';
import type { Trial } from './judge.js';
import { legalHeaps } from './legal.js';

/** The kinds of failure that `--json` names in `rule`. The names are stable. */
export type GradeRule =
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

export interface Failure {
  readonly trial: Trial;
  readonly actions: readonly Action[];
  /** A sentence for each reading that is the cause. */
  readonly causes: readonly string[];
  /** The situation and what the rules ask, and then what the program did. */
  readonly asked: string;
  readonly did: string;
  /** All of that as one paragraph. */
  readonly message: string;
  readonly words: readonly WrongWord[];
  /** The check's other failed cases, each as a paragraph. */
  readonly others: readonly string[];
}

const RULES: Readonly<Record<Aspect, GradeRule>> = {
  hang: 'hang',
  crash: 'crash',
  file: 'no-map',
  output: 'wrong-output',
  refusal: 'refused-with-room',
  choice: 'not-best-fit',
  size: 'wrong-split',
  split: 'wrong-split',
  tags: 'wrong-chunks',
  filing: 'damaged-map',
  unlinking: 'damaged-map',
  'wrong-bin': 'damaged-map',
  rings: 'damaged-map',
  data: 'lost-data',
};

export function failureOf(
  { trial, actions }: Run,
  others: readonly Run[],
  causes: readonly string[] = [],
): Failure {
  const asked = askedOf(trial);
  const did = didOf(trial);
  // Those that go wrong in another way may have another cause, so they come first.
  const isAlike = (run: Run): number =>
    Number(didOf(run.trial).replace(/\d+/g, '') === did.replace(/\d+/g, ''));
  const told = others
    .toSorted((a, b) => isAlike(a) - isAlike(b))
    .map((run) => `${askedOf(run.trial)} ${didOf(run.trial)}`);
  return {
    trial,
    actions,
    causes,
    asked,
    did,
    message: [...causes, asked, did].join(' '),
    words: wrongWords(trial),
    others: [...new Set(told)].filter((other) => other !== `${asked} ${did}`),
  };
}

/** The failure in the checker's terms. Only these come from the map that the program left. */
export function diagnose(trial: Trial): {
  rule: GradeRule;
  problems: readonly Problem[];
  before: readonly Chunk[];
  expected: readonly Chunk[];
  actual: readonly Chunk[] | null;
} {
  const { faults, file, convention, before } = trial;
  const found = file?.size === MAP_SIZE ? survey(file.bytes, convention.dialect) : undefined;
  const problems = found?.problems ?? [];
  const plain = RULES[faults[0]?.aspect ?? 'tags'];
  const damage = problems[0]?.rule === 'unmerged' ? 'missed-merge' : 'damaged-map';
  return {
    rule: problems.length === 0 || plain === 'crash' || plain === 'hang' ? plain : damage,
    problems,
    before: before.chunks,
    expected: expectedChunks(trial),
    actual: found?.chunks ?? null,
  };
}

/** The legal result nearest to the program's, or any if it left no map. */
const expectedChunks = ({ legal, call, before, convention }: Trial): readonly Chunk[] =>
  legal?.chunks ?? legalHeaps(call, before.chunks, convention.splitsHigh)[0];

const didOf = ({ faults }: Trial): string =>
  `The program ${faults.map((fault) => fault.did).join(', and ') || 'did otherwise'}.`;

function askedOf(trial: Trial): string {
  const { call, before } = trial;
  const { bytes, chunks } = before;
  if (call.kind === 'create') {
    const old = bytes === null ? '' : ', over the one that is there';
    return `-c must write a map of ${MAP_SIZE} bytes${old}: one free chunk in the last bin, and every other bin header linked to itself.`;
  }
  if (call.kind === 'export')
    return `-e must leave a valid map in ${MAP_NAME}. With nothing imported, an empty one will do.`;
  if (chunks.length === 0) {
    const file = bytes === null ? 'is missing' : `has only ${bytes.length} bytes`;
    return `${MAP_NAME} ${file}, so -${call.kind[0]} must end without a crash, and without writing it.`;
  }
  if (call.kind === 'allocate' && (call.size < 1 || call.size >= MAP_SIZE)) {
    const may = call.size === 0 ? 'must change nothing, or take the smallest chunk' : 'must change nothing';
    return `A request of ${call.size} is not from 1 to ${MAX_REQUEST}, so it ${may}.`;
  }
  if (call.kind === 'free') {
    const chunk = chunkAround(chunks, call.address);
    if (!chunk?.used || addressOf(chunk.start) !== call.address) {
      const place =
        chunk === undefined
          ? 'outside the heap'
          : chunk.used
            ? `inside ${nameNode(chunk.start)}`
            : 'free already';
      return `Address ${call.address} is ${place}, so freeing it must change nothing.`;
    }
  }
  if (call.kind === 'allocate' || call.kind === 'free') {
    return describeCall(call, chunks, expectedChunks(trial));
  }
  const report = call.kind === 'stats' ? ', print something about this map,' : '';
  return `-${call.kind[0]} must end normally${report} and leave the file as it was.`;
}

function wrongWords({ before, legal, file, convention, changedFile, faults }: Trial): WrongWord[] {
  // A program that died before it saved has written no wrong word.
  const hasDied = faults[0]?.aspect === 'crash' || faults[0]?.aspect === 'hang';
  if (legal === null || file === undefined || (hasDied && !changedFile)) return [];
  const [right, found] = [legal.bytes, file.bytes].map((bytes) => wordsIn(bytes, convention));
  const old = before.bytes === null ? null : wordsIn(before.bytes, convention);
  const fields = legal.differences.map(({ offset, field }) => ({ offset, field }));
  for (const { address, offset } of diffData(legal, file, before.chunks, legal.chunks)) {
    fields.push({ offset: offset - (offset % WORD), field: `user data of address ${address}` });
  }
  return fields
    .sort((a, b) => a.offset - b.offset)
    .map(({ offset, field }) => ({
      offset,
      field,
      before: old?.get(offset) ?? null,
      right: right.get(offset),
      found: found.get(offset),
    }));
}
