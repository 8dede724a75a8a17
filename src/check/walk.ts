import {
  type Chunk,
  HEAP_START,
  isChunkSize,
  isUsedTag,
  MAP_SIZE,
  sizeInTag,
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
