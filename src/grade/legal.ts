/** What the rules allow a call to leave. It all follows from the map before the call, never from a damaged one. */

import { endByHeader } from '../check/walk.js';
import { type Change, changedFields } from '../format/fields.js';
import {
  addressOf,
  type Chunk,
  chunkSizeFor,
  EMPTY_HEAP,
  footerOf,
  HEAP_SIZE,
  HEAP_START,
  isUsedTag,
  MAX_REQUEST,
  MIN_CHUNK,
  mergeFree,
  tagOf,
  totalSize,
} from '../format/layout.js';
import type { Words } from '../format/words.js';
import { type Convention, reachable, spell, spellingIn, wordsIn } from './convention.js';
import type { Call } from './plans.js';

/** A map file whose heap is known. */
export interface State {
  /** Null if there is no file. */
  readonly bytes: Uint8Array | null;
  /** In address order. There are none if the file is not a whole map. */
  readonly chunks: readonly Chunk[];
}

export const NO_FILE: State = { bytes: null, chunks: [] };

/** One legal result, and the words in which the program's map differs from it. */
export interface Legal extends State {
  readonly bytes: Uint8Array;
  /** From the right value to the one found. */
  readonly differences: readonly Change[];
}

/** Every heap that the rules allow after a call, if a split uses this end: any free chunk of the best size will do. */
export function legalHeaps(call: Call, before: readonly Chunk[], splitsHigh = false): (readonly Chunk[])[] {
  if (call.kind === 'create' || call.kind === 'export') return [EMPTY_HEAP];
  if (call.kind === 'free') {
    return [mergeFree(before.map((c) => (addressOf(c.start) === call.address ? { ...c, used: false } : c)))];
  }
  if (call.kind !== 'allocate') return [before];
  const heaps = bestFits(call.size, before).map((fit) =>
    before.flatMap((chunk) => (chunk === fit ? split(fit, needOf(call.size), splitsHigh) : chunk)),
  );
  return heaps.length === 0 || call.size === 0 ? [before, ...heaps] : heaps;
}

/** The heap that a map's headers describe, if they describe a whole one. An export may hold any. */
function heapByHeaders(words: Words): Chunk[][] {
  const chunks: Chunk[] = [];
  for (
    let start = HEAP_START, end = endByHeader(words, start);
    end !== null;
    end = endByHeader(words, start)
  ) {
    chunks.push({ start, size: end - start, used: isUsedTag(words.get(start)) });
    start = end;
  }
  return totalSize(chunks) === HEAP_SIZE ? [mergeFree(chunks)] : [];
}

export const needOf = (request: number): number => Math.max(MIN_CHUNK, chunkSizeFor(request));

export function bestFits(request: number, chunks: readonly Chunk[]): Chunk[] {
  if (request < 0 || request > MAX_REQUEST) return [];
  const fitting = chunks.filter((chunk) => !chunk.used && chunk.size >= needOf(request));
  const best = Math.min(...fitting.map((chunk) => chunk.size));
  return fitting.filter((chunk) => chunk.size === best);
}

function split({ start, size }: Chunk, need: number, high: boolean): Chunk[] {
  if (size - need < MIN_CHUNK) return [{ start, size, used: true }];
  const low = high ? size - need : need;
  return [
    { start, size: low, used: !high },
    { start: start + low, size: size - low, used: high },
  ];
}

export function hasTags(words: Words, chunks: readonly Chunk[], convention: Convention): boolean {
  const { footer } = spellingIn(convention);
  return chunks.every((c) => words.get(c.start) === tagOf(c) && words.get(footerOf(c)) === footer(c));
}

/** The legal result that differs from `found` in the fewest words. Equal sizes may be filed in any order. */
export function nearestLegal(call: Call, before: State, found: Uint8Array, convention: Convention): Legal {
  const words = wordsIn(found, convention);
  const background = before.chunks.length > 0 ? (before.bytes as Uint8Array) : undefined;
  const usual = legalHeaps(call, before.chunks, convention.splitsHigh);
  const others =
    call.kind === 'export' ? heapByHeaders(words) : legalHeaps(call, before.chunks, !convention.splitsHigh);
  const withRightTags = [...usual, ...others].find((chunks) => hasTags(words, chunks, convention));
  let nearest: Legal | undefined;
  for (const chunks of withRightTags ? [withRightTags] : usual) {
    for (const order of filingOrders(chunks, words, background ?? found, convention)) {
      const place = (chunk: Chunk): number =>
        order.includes(chunk.start) ? order.indexOf(chunk.start) : order.length;
      const bytes = spell(
        chunks.toSorted((a, b) => place(a) - place(b)),
        convention,
        background,
      );
      const differences = changedFields(wordsIn(bytes, convention), words, chunks);
      if (differences.length === 0) return { bytes, chunks, differences };
      if (differences.length < (nearest?.differences.length ?? Infinity))
        nearest = { bytes, chunks, differences };
    }
  }
  return nearest as Legal;
}

/** The orders that the program may have meant: as its links run either way, or as before with new chunks last or first. */
function* filingOrders(
  chunks: readonly Chunk[],
  found: Words,
  before: Uint8Array,
  convention: Convention,
): Generator<number[]> {
  const starts = chunks.filter((chunk) => !chunk.used).map((chunk) => chunk.start);
  yield [...reachable(found, starts, 'forward', convention).keys()];
  yield [...reachable(found, starts, 'backward', convention).keys()].reverse();
  const old = [...reachable(wordsIn(before, convention), starts, 'forward', convention).keys()];
  yield old;
  yield [...starts.filter((start) => !old.includes(start)), ...old];
}
