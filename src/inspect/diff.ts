import { requireThat } from '../errors.js';
import { addressOf, type Chunk, endOf, footerOf, tagOf } from '../format/layout.js';
import { MemoryMap } from '../map/memory-map.js';

/** A stretch of the heap that the two maps cut into chunks differently. */
export interface ChunksDifference {
  readonly kind: 'chunks';
  readonly start: number;
  readonly end: number;
  readonly a: readonly Chunk[];
  readonly b: readonly Chunk[];
}

/** An allocation that both maps have, with different user data. */
export interface DataDifference {
  readonly kind: 'data';
  readonly address: number;
  /** The offset in the map of the first byte that differs. */
  readonly offset: number;
  /** How many bytes differ. */
  readonly count: number;
}

/** A bin whose ring holds other chunks, or the same ones in another order. */
export interface BinDifference {
  readonly kind: 'bin';
  readonly bin: number;
  readonly a: readonly Chunk[];
  readonly b: readonly Chunk[];
}

export type Difference = ChunksDifference | DataDifference | BinDifference;

/** What differs between two heaps. Their dialects, and stale bytes in free chunks, do not count. */
export function diffMaps(a: MemoryMap, b: MemoryMap): Difference[] {
  for (const map of [a, b]) requireThat(map instanceof MemoryMap, 'each map', 'a MemoryMap', map);
  const [chunksA, chunksB] = [a.chunks(), b.chunks()];
  return [...diffChunks(chunksA, chunksB), ...diffData(a, b, chunksA, chunksB), ...diffBins(a, b)];
}

/** The stretches where two lists of chunks, which cover the same heap, differ. */
function diffChunks(a: readonly Chunk[], b: readonly Chunk[]): ChunksDifference[] {
  const differences: ChunksDifference[] = [];
  let [nextA, nextB] = [0, 0];
  while (nextA < a.length) {
    const [firstA, firstB] = [nextA, nextB];
    let endA = endOf(a[nextA++]);
    let endB = endOf(b[nextB++]);
    // Whichever list is behind takes another chunk, until both end at the same offset.
    while (endA !== endB) {
      if (endA < endB) endA = endOf(a[nextA++]);
      else endB = endOf(b[nextB++]);
    }
    if (isSame(a[firstA], b[firstB])) continue;
    const { start } = a[firstA];
    differences.push({
      kind: 'chunks',
      start,
      end: endA,
      a: a.slice(firstA, nextA),
      b: b.slice(firstB, nextB),
    });
  }
  return differences;
}

/** The allocations that both heaps have, and whose bytes differ. */
export function diffData(
  a: Pick<MemoryMap, 'bytes'>,
  b: Pick<MemoryMap, 'bytes'>,
  chunksA: readonly Chunk[],
  chunksB: readonly Chunk[],
): DataDifference[] {
  const inB = new Map(chunksB.map((chunk) => [chunk.start, chunk]));
  return chunksA.flatMap((chunk): DataDifference[] => {
    if (!chunk.used || !isSame(chunk, inB.get(chunk.start))) return [];
    const address = addressOf(chunk.start);
    const offsets: number[] = [];
    for (let offset = address; offset < footerOf(chunk); offset++) {
      if (a.bytes[offset] !== b.bytes[offset]) offsets.push(offset);
    }
    return offsets.length === 0 ? [] : [{ kind: 'data', address, offset: offsets[0], count: offsets.length }];
  });
}

function diffBins(a: MemoryMap, b: MemoryMap): BinDifference[] {
  const binsB = b.bins();
  return a
    .bins()
    .map(({ chunks }, bin): BinDifference => ({ kind: 'bin', bin, a: chunks, b: binsB[bin].chunks }))
    .filter(
      (ring) => ring.a.length !== ring.b.length || ring.a.some((chunk, i) => !isSame(chunk, ring.b[i])),
    );
}

const isSame = (a: Chunk, b: Chunk | undefined): boolean => a.start === b?.start && tagOf(a) === tagOf(b);
