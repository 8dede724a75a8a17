import { Evidence, type FoundChunk } from './evidence.js';
import type { MapImage } from './image.js';
import { endOf, HEAP_START, MAP_SIZE, MIN_CHUNK } from './layout.js';
import { salvage } from './salvage.js';
import { endByHeader, startByFooter, walkBackward, walkForward } from './walk.js';

/**
 * Cuts the whole heap into chunks, whatever state its tags are in.
 *
 * It walks the intact chunks from both ends. With one bad tag, the two walks stop on either side of
 * one chunk, and the good twin spans the gap. Otherwise there is more damage, or a bad tag has led
 * a walk astray, and the reading that the rest of the map supports best is taken.
 */
export function findChunks(image: MapImage): FoundChunk[] {
  const { words } = image;
  const front = walkForward(words);
  const low = front.reduce((offset, chunk) => offset + chunk.size, HEAP_START);
  if (low === MAP_SIZE) return front;

  const back = walkBackward(words);
  const high = back[0]?.start ?? MAP_SIZE;
  const evidence = new Evidence(image);
  const byHeader = endByHeader(words, low);
  const byFooter = startByFooter(words, high);
  if (byHeader === high || byFooter === low) return [...front, evidence.chunkBetween(low, high), ...back];

  const upTo = (offset: number): FoundChunk[] => front.filter((chunk) => endOf(chunk) <= offset);
  const from = (offset: number): FoundChunk[] => back.filter((chunk) => chunk.start >= offset);
  const bridged = (start: number | null, end: number | null): FoundChunk[] =>
    start === null || end === null ? [] : [...upTo(start), evidence.guessBetween(start, end), ...from(end)];
  const rest = from(Math.max(low, HEAP_START + MIN_CHUNK));
  const salvaged = [...salvage(evidence, front, low, rest[0]?.start ?? MAP_SIZE), ...rest];

  const readings = [bridged(low, byHeader), bridged(byFooter, high), salvaged].filter(coversHeap);
  return bestSupported(readings, evidence);
}

function coversHeap(chunks: readonly FoundChunk[]): boolean {
  return chunks.reduce((offset, chunk) => offset + chunk.size, HEAP_START) === MAP_SIZE;
}

/** The reading that agrees most with the bins; then the least uncertain; then the one that keeps most chunks. */
function bestSupported(readings: FoundChunk[][], evidence: Evidence): FoundChunk[] {
  const filed = (chunks: FoundChunk[]): number => chunks.filter((c) => !c.used && evidence.isFiled(c)).length;
  const uncertain = (chunks: FoundChunk[]): number => chunks.filter((c) => c.uncertain).length;
  return readings.sort(
    (a, b) => filed(b) - filed(a) || uncertain(a) - uncertain(b) || b.length - a.length,
  )[0];
}
