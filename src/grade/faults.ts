/** What a program did to a map, when that is not what the rules ask. */
import {
  addressOf,
  type Chunk,
  DIRECTIONS,
  endOf,
  footerOf,
  isUsedTag,
  MIN_CHUNK,
  sizeInTag,
} from '../format/layout.js';
import { nameFreeChunk } from '../format/names.js';
import type { Words } from '../format/words.js';
import { diffData } from '../inspect/diff.js';
import { counted } from '../syntax.js';
import { type Convention, reachable, spellingIn } from './convention.js';
import { bestFits, hasTags, type Legal, needOf, type State } from './legal.js';
import type { Call } from './plans.js';

/** The part of the work that went wrong. */
export type Aspect =
  | 'hang'
  | 'crash'
  | 'file'
  | 'output'
  // The tags are wrong.
  | 'refusal'
  | 'choice'
  | 'size'
  | 'split'
  | 'tags'
  // The tags are right, and the links are not.
  | 'filing'
  | 'unlinking'
  | 'wrong-bin'
  | 'rings'
  | 'data';

export const isSearch = (aspect: Aspect): boolean => aspect === 'refusal' || aspect === 'choice';

export interface Fault {
  readonly aspect: Aspect;
  /** What the program did, to complete "The program ...". */
  readonly did: string;
}

/** For a map whose tags are not those of any legal result. */
export function tagFault(call: Call, before: State, words: Words, convention: Convention): Fault {
  const touched = before.chunks.filter((chunk) => !hasTags(words, [chunk], convention));
  const fits = call.kind === 'allocate' ? bestFits(call.size, before.chunks) : [];
  if (before.chunks.length > 0 && touched.length === 0) {
    return { aspect: fits.length > 0 ? 'refusal' : 'tags', did: 'left every chunk as it was' };
  }
  const fit = touched.find((chunk) => fits.includes(chunk));
  const isTaken = (chunk: Chunk): boolean =>
    [chunk.start, footerOf(chunk)].some((at) => isUsedTag(words.get(at)));
  const other = touched.find((chunk) => !chunk.used && isTaken(chunk));
  if (call.kind === 'allocate' && fit) return cutFault(fit, needOf(call.size), words, convention);
  if (call.kind === 'allocate' && other) {
    const did = `took ${nameFreeChunk(other)}`;
    return fits.length > 0 ? { aspect: 'choice', did: `${did} instead` } : { aspect: 'tags', did };
  }
  const merge = call.kind === 'free' ? mergeMade(call.address, before, words, convention) : undefined;
  return { aspect: 'tags', did: merge ?? 'wrote wrong tags' };
}

/** If a free has made a sound chunk, but out of the wrong neighbours: which they are. */
function mergeMade(
  address: number,
  { chunks }: State,
  words: Words,
  convention: Convention,
): string | undefined {
  const index = chunks.findIndex(({ start, used }) => used && addressOf(start) === address);
  if (index < 0) return undefined;
  const [previous, chunk, next] = [chunks[index - 1], chunks[index], chunks[index + 1]];
  const name = (side: string, { used }: Chunk): string =>
    `the ${used ? 'chunk in use' : 'free chunk'} ${side} it`;
  for (const first of [previous, chunk].filter(Boolean)) {
    for (const last of [next, chunk].filter(Boolean)) {
      if (!hasTags(words, [{ start: first.start, size: endOf(last) - first.start, used: false }], convention))
        continue;
      const sides = [
        ['before', previous, first !== chunk] as const,
        ['after', next, last !== chunk] as const,
      ];
      const slips = sides
        .filter(([, neighbour, isMerged]) => neighbour !== undefined && isMerged === neighbour.used)
        .map(
          ([side, neighbour, isMerged]) =>
            `${isMerged ? 'merged' : 'did not merge'} with ${name(side, neighbour)}`,
        );
      return slips.join(', and ') || undefined;
    }
  }
  return undefined;
}

/** The right chunk was taken, and cut wrongly. */
function cutFault(fit: Chunk, need: number, words: Words, convention: Convention): Fault {
  const rest = fit.size - need;
  const isUsed = (chunk: Chunk): boolean => hasTags(words, [{ ...chunk, used: true }], convention);
  const [header, footer] = [fit.start, footerOf(fit)].map((offset) => words.get(offset));
  const cuts = [fit.start, endOf(fit) - need].map((start) => ({ start, size: need, used: true }));
  if (rest >= MIN_CHUNK && isUsed(fit))
    return { aspect: 'split', did: 'took the whole chunk, and split nothing off' };
  if (rest >= MIN_CHUNK && cuts.some(isUsed))
    return { aspect: 'split', did: 'gave the remainder wrong tags' };
  if (rest > 0 && rest < MIN_CHUNK && cuts.some(isUsed)) {
    return { aspect: 'split', did: `made a chunk of just ${need}, and split off the remainder of ${rest}` };
  }
  const isWhole = rest < MIN_CHUNK && [header, footer].includes(fit.size + 1);
  if (isWhole) return { aspect: 'split', did: `wrote wrong tags around a remainder of ${rest}` };

  const size = rest < MIN_CHUNK ? fit.size : need;
  const made = [
    { start: fit.start, size: sizeInTag(header) },
    { start: endOf(fit) - sizeInTag(footer), size: sizeInTag(footer) },
  ].find((chunk) => chunk.size > 0 && chunk.size <= fit.size && isUsed({ ...chunk, used: true }));
  return {
    aspect: 'size',
    did: made ? `made a chunk of ${made.size}, not ${size}` : 'gave the new chunk wrong tags',
  };
}

/** For a map with the right tags. */
export function linkFaults(before: State, legal: Legal, words: Words, convention: Convention): Fault[] {
  if (legal.differences.length === 0) return [];
  const [wasFree, isFree] = [before, legal].map(({ chunks }) => chunks.filter((chunk) => !chunk.used));
  const starts = [...wasFree, ...isFree].map(({ start }) => start);
  const [forward, backward] = DIRECTIONS.map((direction) => reachable(words, starts, direction, convention));

  const isGone = ({ start }: Chunk): boolean => !isFree.some((chunk) => chunk.start === start);
  const stale = wasFree.find((old) => isGone(old) && forward.has(old.start) && backward.has(old.start));
  if (stale !== undefined) return [{ aspect: 'unlinking', did: `left ${nameFreeChunk(stale)} in its bin` }];

  const made = isFree.find(
    ({ start, size }) => !wasFree.some((old) => old.start === start && old.size === size),
  );
  if (made !== undefined) {
    const bin = forward.get(made.start) ?? backward.get(made.start);
    if (bin === undefined) return [{ aspect: 'filing', did: `put ${nameFreeChunk(made)} in no bin` }];
    if (bin !== spellingIn(convention).bin(made.size)) {
      return [{ aspect: 'wrong-bin', did: `put ${nameFreeChunk(made)} in bin ${bin}` }];
    }
  }
  const ring = [...forward.keys()].flatMap((start) => isFree.filter((chunk) => chunk.start === start));
  const isMisplaced = (chunk: Chunk, i: number): boolean =>
    i > 0 && forward.get(ring[i - 1].start) === forward.get(chunk.start) && ring[i - 1].size > chunk.size;
  const unsorted = ring.find(isMisplaced);
  const did = unsorted
    ? `put ${nameFreeChunk(unsorted)} behind a larger one`
    : 'wrote the right tags, but not the right links';
  return [{ aspect: 'rings', did }];
}

export function dataFaults(before: State, legal: Legal, bytes: Uint8Array): Fault[] {
  if (before.bytes === null) return [];
  return diffData({ bytes: before.bytes }, { bytes }, before.chunks, legal.chunks)
    .slice(0, 1)
    .map(({ address, offset, count }) => ({
      aspect: 'data',
      did: `changed ${counted(count, 'byte')} of the user data at address ${address}, first at offset ${offset}`,
    }));
}
