import { ALIGNMENT, endOf, MIN_CHUNK } from '../format/layout.js';
import type { Evidence, FoundChunk } from './evidence.js';
import { endByHeader, intactChunkAt, startByFooter } from './walk.js';

/**
 * Extends `before`, which ends at `low`, with chunks up to `high`, across any number of bad tags.
 * Intact chunks are landmarks. What lies between them is cut where one tag still spans it, and is otherwise left whole.
 */
export function salvage(
  evidence: Evidence,
  before: readonly FoundChunk[],
  low: number,
  high: number,
): FoundChunk[] {
  const { words } = evidence;
  const landmarks = new Set([high]);
  const endByFooter = new Map<number, number>();
  for (let offset = high; offset >= low; offset -= ALIGNMENT) {
    const chunk = intactChunkAt(words, offset);
    if (chunk !== null && endOf(chunk) <= high) landmarks.add(offset);
    const start = landmarks.has(offset) ? startByFooter(words, offset) : null;
    if (start !== null) endByFooter.set(start, offset);
  }

  const endOfChunkAt = (start: number): number => {
    const byHeader = endByHeader(words, start) ?? Infinity;
    const confirmed = landmarks.has(byHeader) || endByFooter.has(byHeader) || landmarks.has(start);
    let end = Math.min(confirmed ? byHeader : Infinity, endByFooter.get(start) ?? Infinity);
    if (end <= high) return end;
    // A chunk cannot be smaller than the minimum, so the first one has to take in whatever lies that close.
    end = start + (chunks.length === 0 ? MIN_CHUNK : ALIGNMENT);
    while (end < high && !landmarks.has(end)) end += ALIGNMENT;
    return end;
  };

  const chunks = [...before];
  for (let start = low; start < high; ) {
    const end = endOfChunkAt(start);
    // A sliver too small to be a chunk joins the chunk before it, which keeps its address.
    const joined = end - start < MIN_CHUNK ? chunks.pop() : undefined;
    chunks.push(evidence.guessBetween(joined?.start ?? start, end));
    start = end;
  }
  return chunks;
}
