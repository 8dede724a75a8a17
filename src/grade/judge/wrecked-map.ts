/** Tells a map that `-a` or `-f` has wiped or replaced from one in which it has made a slip. */
import { BIN_HEADERS, type Chunk, EMPTY_HEAP, footerOf } from '../../format/layout.js';
import type { Call } from '../plans.js';
import type { Fault } from './faults.js';
import { legalHeaps } from './legal.js';
import type { Comparison } from './nearest.js';

export function wreckFault(
  call: Call,
  before: readonly Chunk[],
  { found, legal, hasRightTags }: Comparison,
): Fault | undefined {
  const fromNewMap = [EMPTY_HEAP, ...[false, true].flatMap((high) => legalHeaps(call, EMPTY_HEAP, high))];
  if (!hasRightTags && !found.hasTags(before) && fromNewMap.some((chunks) => found.hasTags(chunks))) {
    // A merge that swallows chunks in use can leave an empty heap too, so that shows no new map.
    const did = found.hasTags(EMPTY_HEAP)
      ? 'left the whole heap as one free chunk'
      : 'lost the chunks that were there, as if it had started from a new map';
    return { kind: 'wrecked', did };
  }

  const areZero = (offsets: number[]): boolean =>
    offsets.length > 0 && offsets.every((offset) => found.words.get(offset) === 0);
  const otherTags = legal.chunks
    .filter((chunk) => before.includes(chunk))
    .flatMap((chunk) => [chunk.start, footerOf(chunk)]);
  const binsInPlay = [...before, ...legal.chunks].flatMap(({ size, used }) =>
    used ? [] : found.encoding.bin(size),
  );
  const emptyBins = BIN_HEADERS.filter((_, bin) => !binsInPlay.includes(bin));
  if (!areZero(otherTags) && !areZero(emptyBins)) return undefined;
  return { kind: 'wrecked', did: 'left zeros in parts of the map that it had no need to change' };
}
