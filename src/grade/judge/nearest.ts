/** Compares a program's map with the legal result that is most like it, so that its free choices are never faults. */
import type { Change } from '../../format/fields.js';
import { type Chunk, HEAP_SIZE, MAP_SIZE, mergeFree, totalSize } from '../../format/layout.js';
import type { Words } from '../../format/words.js';
import { type Convention, encodeHeap } from '../convention/convention.js';
import type { Call } from '../plans.js';
import { chunksByHeaders } from './by-headers.js';
import { FoundMap } from './found-map.js';
import { legalHeaps } from './legal.js';

/** A map file whose heap is known. */
export interface KnownFile {
  /** Null if there is no file. */
  readonly bytes: Uint8Array | null;
  /** In address order. There are none if the file is not a whole map. */
  readonly chunks: readonly Chunk[];
}

export const NO_FILE: KnownFile = { bytes: null, chunks: [] };

export interface Comparison {
  /** The program's map, at full length. */
  readonly found: FoundMap;
  /** The nearest legal result, with its chunks in address order and as its rings have them. */
  readonly legal: {
    readonly bytes: Uint8Array;
    readonly chunks: readonly Chunk[];
    readonly inRingOrder: readonly Chunk[];
  };
  readonly hasRightTags: boolean;
  /** The tags and links that differ, each from its right value to the one found. */
  readonly differences: readonly Change[];
}

/** `saved` may be a few bytes too long or too short. Only the bytes that are there, and belong there, are compared. */
export function compareWithLegal(
  call: Call,
  before: KnownFile,
  saved: Uint8Array,
  convention: Convention,
): Comparison {
  const background = before.chunks.length > 0 ? before.bytes : null;
  // The bytes that a short file lacks are taken from the heap that it is compared with.
  const completedFor = (chunks: readonly Chunk[]): FoundMap => {
    if (saved.length >= MAP_SIZE) return new FoundMap(saved.subarray(0, MAP_SIZE), convention, background);
    const completed = encodeHeap(chunks, convention, background);
    completed.set(saved);
    return new FoundMap(completed, convention, background);
  };

  const usual = legalHeaps(call, before.chunks, convention.splitsHigh);
  const unusual =
    call.kind === 'export'
      ? heapByHeaders(completedFor([]).words)
      : legalHeaps(call, before.chunks, !convention.splitsHigh);
  // Of the heaps with the fewest wrong tags, the first is taken, so a split is shown at the program's usual end.
  const wrongTagsIn = (chunks: readonly Chunk[]): number => completedFor(chunks).wrongTags(chunks);
  const [chunks] = [...usual, ...unusual].sort((a, b) => wrongTagsIn(a) - wrongTagsIn(b));

  const found = completedFor(chunks);
  const old = background ? new FoundMap(background, convention) : found;
  let nearest: Comparison | undefined;
  for (const order of filingOrders(chunks, found, old)) {
    const inRingOrder = inOrder(chunks, order);
    const bytes = encodeHeap(inRingOrder, convention, background);
    const differences = found.differencesFrom(bytes, chunks);
    if (differences.length >= (nearest?.differences.length ?? Infinity)) continue;
    nearest = {
      found,
      legal: { bytes, chunks, inRingOrder },
      hasRightTags: found.hasTags(chunks),
      differences,
    };
    if (differences.length === 0) break;
  }
  return nearest as Comparison;
}

/** The heap that a map's headers describe, if they describe a whole one. An export may hold any heap. */
function heapByHeaders(words: Words): Chunk[][] {
  const chunks = chunksByHeaders(words);
  return totalSize(chunks) === HEAP_SIZE ? [mergeFree(chunks)] : [];
}

/**
 * Free chunks of equal size may be filed in any order. These are the orders of their starts that the program may
 * have meant: as its links run either way, or as they ran before, with a new chunk last or first.
 */
function* filingOrders(chunks: readonly Chunk[], found: FoundMap, before: FoundMap): Generator<number[]> {
  const starts = chunks.filter((chunk) => !chunk.used).map((chunk) => chunk.start);
  yield [...found.binsReaching(starts, 'forward').keys()];
  yield [...found.binsReaching(starts, 'backward').keys()].reverse();
  const old = [...before.binsReaching(starts, 'forward').keys()];
  yield old;
  yield [...starts.filter((start) => !old.includes(start)), ...old];
}

/** Chunks that `starts` does not name come last. */
function inOrder(chunks: readonly Chunk[], starts: readonly number[]): Chunk[] {
  const placeOf = ({ start }: Chunk): number =>
    starts.includes(start) ? starts.indexOf(start) : starts.length;
  return chunks.toSorted((a, b) => placeOf(a) - placeOf(b));
}
