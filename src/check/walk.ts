import {
  ALIGNMENT,
  type Chunk,
  HEAP_START,
  isChunkSize,
  isUsedTag,
  MAP_SIZE,
  sizeInTag,
  totalSize,
  WORD,
} from '../format/layout.js';
import type { Words } from '../format/words.js';

/** Where the header at `start` says that its chunk ends; null when no chunk could end there. */
export function endByHeader(words: Words, start: number): number | null {
  const size = start < MAP_SIZE ? sizeInTag(words.get(start)) : 0;
  return isChunkSize(size) && start + size <= MAP_SIZE ? start + size : null;
}

/** Where the footer before `end` says that its chunk starts; null when no chunk could start there. */
export function startByFooter(words: Words, end: number): number | null {
  const size = sizeInTag(words.get(end - WORD));
  return isChunkSize(size) && end - size >= HEAP_START ? end - size : null;
}

/** The chunk at `start`, if it is intact: its header gives a possible size and its footer is the same. */
export function intactChunkAt(words: Words, start: number): Chunk | null {
  const end = endByHeader(words, start);
  if (end === null || words.get(end - WORD) !== words.get(start)) return null;
  return { start, size: end - start, used: isUsedTag(words.get(start)) };
}

/** The intact chunks from the start of the heap, as far as they go. */
export function walkForward(words: Words): Chunk[] {
  const chunks: Chunk[] = [];
  let chunk = intactChunkAt(words, HEAP_START);
  while (chunk !== null) {
    chunks.push(chunk);
    chunk = intactChunkAt(words, chunk.start + chunk.size);
  }
  return chunks;
}

/** The intact chunks from the end of the heap, as far back as they go, in address order. */
export function walkBackward(words: Words): Chunk[] {
  const chunks: Chunk[] = [];
  for (let end = MAP_SIZE; ; ) {
    const start = startByFooter(words, end);
    const chunk = start === null ? null : intactChunkAt(words, start);
    if (chunk === null || chunk.start + chunk.size !== end) return chunks.reverse();
    chunks.push(chunk);
    end = chunk.start;
  }
}

/** What lies between the two walks, if one tag spans it exactly. A single bad tag leaves the heap like that. */
export function stretchWithOneTag(
  words: Words,
  front: readonly Chunk[],
  back: readonly Chunk[],
): { start: number; end: number } | null {
  const start = HEAP_START + totalSize(front);
  const end = MAP_SIZE - totalSize(back);
  return endByHeader(words, start) === end || startByFooter(words, end) === start ? { start, end } : null;
}

/** Every offset at which some word, read as a tag, would start or end a chunk; and the heap's own two ends. In order. */
export function possibleBoundaries(words: Words): number[] {
  const found = new Set([HEAP_START, MAP_SIZE]);
  const add = (start: number | null, end: number | null): void => {
    if (start !== null && end !== null) found.add(start).add(end);
  };
  for (let offset = HEAP_START; offset < MAP_SIZE; offset += ALIGNMENT) {
    // Most of a usual map is zeros.
    if (words.get(offset) !== 0) add(offset, endByHeader(words, offset));
    if (words.get(offset + WORD) !== 0) add(startByFooter(words, offset + ALIGNMENT), offset + ALIGNMENT);
  }
  return [...found].sort((a, b) => a - b);
}
