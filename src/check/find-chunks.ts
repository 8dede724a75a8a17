import type { MapImage } from '../format/image.js';
import { endOf, HEAP_SIZE, HEAP_START, MAP_SIZE, MIN_CHUNK, totalSize } from '../format/layout.js';
import { Evidence, type FoundChunk } from './evidence.js';
import { salvage } from './salvage.js';
import { endByHeader, startByFooter, walkBackward, walkForward } from './walk.js';

/** One way to cut a damaged heap into chunks. */
interface Reading {
  readonly chunks: FoundChunk[];
  /** Whether one tag spans just what lies between the two walks. */
  readonly isExact: boolean;
}

/**
 * Cuts the whole heap into chunks, whatever state its tags are in.
 *
 * It walks the intact chunks from both ends. With one bad tag, the two walks stop on either side of
 * one chunk, and the good twin spans the gap. But there may be more damage, or a bad tag may have led
 * a walk astray, so every reading is weighed: the header's, the footer's, and a salvage.
 */
export function findChunks(image: MapImage): FoundChunk[] {
  const { words } = image;
  const front = walkForward(words);
  const low = HEAP_START + totalSize(front);
  if (low === MAP_SIZE) return front;

  const back = walkBackward(words);
  const high = back[0]?.start ?? MAP_SIZE;
  const evidence = new Evidence(image);
  const upTo = (offset: number): FoundChunk[] => front.filter((chunk) => endOf(chunk) <= offset);
  const from = (offset: number): FoundChunk[] => back.filter((chunk) => chunk.start >= offset);
  const bridged = (start: number | null, end: number | null): Reading[] => {
    if (start === null || end === null) return [];
    const isExact = start === low && end === high;
    const bridge = isExact ? evidence.chunkBetween(start, end) : evidence.guessBetween(start, end);
    const chunks = [...upTo(start), bridge, ...from(end)];
    return totalSize(chunks) === HEAP_SIZE ? [{ chunks, isExact }] : [];
  };

  const rest = from(Math.max(low, HEAP_START + MIN_CHUNK));
  const readings = [
    ...bridged(low, endByHeader(words, low)),
    ...bridged(startByFooter(words, high), high),
    { chunks: [...salvage(evidence, front, low, rest[0]?.start ?? MAP_SIZE), ...rest], isExact: false },
  ];
  return bestSupported(readings, evidence).chunks;
}

/** The reading that agrees most with the bins; then an exact one; then the least uncertain; then that with most chunks. */
function bestSupported(readings: Reading[], evidence: Evidence): Reading {
  const agreement = ({ chunks }: Reading): number =>
    chunks.filter((chunk) => !chunk.used).reduce((sum, chunk) => sum + (evidence.isFiled(chunk) ? 1 : -1), 0);
  const doubts = ({ chunks }: Reading): number => chunks.filter((chunk) => chunk.uncertain).length;
  return readings.sort(
    (a, b) =>
      agreement(b) - agreement(a) ||
      Number(b.isExact) - Number(a.isExact) ||
      doubts(a) - doubts(b) ||
      b.chunks.length - a.chunks.length,
  )[0];
}
