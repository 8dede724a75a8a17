import {
  BIN_COUNT,
  binLimit,
  binOf,
  type Chunk,
  capacityOf,
  TAG_OVERHEAD,
  totalSize,
} from '../format/layout.js';

/** What one bin holds. */
export interface BinStats {
  /** The largest chunk size that belongs in it. */
  readonly limit: number;
  readonly count: number;
  /** The sum of its chunks' sizes. */
  readonly bytes: number;
}

/** A heap in figures. Sizes are chunk sizes, tags included, unless they say otherwise. */
export interface Stats {
  readonly usedBytes: number;
  readonly freeBytes: number;
  /** The part of `usedBytes` that is tags. */
  readonly overheadBytes: number;
  readonly largestFree: number;
  /** The most user bytes that one allocation could get now. */
  readonly largestRequest: number;
  /** `1 - largestFree / freeBytes`; 0 on a full map. */
  readonly fragmentation: number;
  readonly chunks: readonly Chunk[];
  readonly bins: readonly BinStats[];
}

export const fragmentationOf = (largestFree: number, freeBytes: number): number =>
  freeBytes === 0 ? 0 : 1 - largestFree / freeBytes;

export function binStatsOf(bin: number, chunks: readonly Chunk[]): BinStats {
  return { limit: binLimit(bin), count: chunks.length, bytes: totalSize(chunks) };
}

export function statsOf(chunks: readonly Chunk[]): Stats {
  const used = chunks.filter((chunk) => chunk.used);
  const free = chunks.filter((chunk) => !chunk.used);
  const freeBytes = totalSize(free);
  const largestFree = free.reduce((largest, { size }) => Math.max(largest, size), 0);
  const inBin = (bin: number): Chunk[] => free.filter(({ size }) => binOf(size) === bin);
  return {
    usedBytes: totalSize(used),
    freeBytes,
    overheadBytes: used.length * TAG_OVERHEAD,
    largestFree,
    largestRequest: capacityOf(largestFree),
    fragmentation: fragmentationOf(largestFree, freeBytes),
    chunks,
    bins: Array.from({ length: BIN_COUNT }, (_, bin) => binStatsOf(bin, inBin(bin))),
  };
}
