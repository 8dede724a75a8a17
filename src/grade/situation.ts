/** What a call asked of the program, in the terms that blame goes by. */
import {
  ALIGNMENT,
  binOf,
  type Chunk,
  chunkAround,
  endOf,
  HEAP_START,
  MAP_SIZE,
  MAX_REQUEST,
  MIN_CHUNK,
} from '../format/layout.js';
import type { CheckName } from './checks.js';
import { type Fault, isSearch } from './faults.js';
import type { Trial } from './judge.js';
import { bestFits, needOf } from './legal.js';

/** Something that a call relies on, and the check that is about it. */
type Skill = readonly [check: CheckName, detail: string];

/** What a call relies on, from the most basic to the most special. */
export function skillsOf(trial: Trial, { aspect }: Fault): Skill[] {
  const { call, before } = trial;
  const when = (holds: boolean | undefined, ...skill: Skill): Skill[] => (holds ? [skill] : []);
  if (call.kind === 'create' || call.kind === 'export')
    return [['create', before.bytes === null ? 'new' : 'again']];
  if (call.kind === 'allocate') {
    // No slip in rounding makes room for a request that is this far out of range.
    if (aspect === 'tags' && (call.size < 0 || call.size > MAX_REQUEST + MIN_CHUNK)) return [];
    const fit = fitOf(trial);
    const rest = fit === undefined ? undefined : fit.size - needOf(call.size);
    return [
      ['allocate', call.size % ALIGNMENT === 0 ? 'plain' : 'rounding'],
      ...when(call.size >= MAP_SIZE / 2, 'allocate', 'large'),
      ...when(rest !== undefined, 'split', String(Math.min(rest ?? 0, MIN_CHUNK + 1))),
      ...when(rest === 0 && before.chunks.every((chunk) => chunk.used || chunk === fit), 'allocate', 'full'),
      ...when(isSearch(aspect), 'best-fit', 'search'),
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

export const fitOf = ({ call, before }: Trial): Chunk | undefined =>
  call.kind === 'allocate' ? bestFits(call.size, before.chunks)[0] : undefined;

/** Whether a slip in rounding or in counting the tags could change which chunks fit. */
export const isCloseCall = ({ call, before }: Trial): boolean =>
  call.kind === 'allocate' &&
  before.chunks.some(({ used, size }) => !used && Math.abs(size - needOf(call.size)) <= MIN_CHUNK);

/** Whether a call frees the first chunk or the last. */
export const isAtAnEnd = ({ call, before: { chunks } }: Trial): boolean =>
  call.kind === 'free' && [chunks[0], chunks.at(-1)].includes(chunkAround(chunks, call.address));

/** Whether a call only takes one chunk out of a bin, or only puts one in. */
export const isPure = ({ before, legal }: Trial): boolean => before.chunks.length === legal?.chunks.length;

export function binsTouched({ before, legal }: Trial): number[] {
  const [was, is] = [before.chunks, legal?.chunks ?? []].map((chunks) =>
    chunks.filter((chunk) => !chunk.used),
  );
  const isIn = (chunks: Chunk[], { start, size }: Chunk): boolean =>
    chunks.some((other) => other.start === start && other.size === size);
  return [...was, ...is]
    .filter((chunk) => !isIn(was, chunk) || !isIn(is, chunk))
    .map(({ size }) => binOf(size));
}
