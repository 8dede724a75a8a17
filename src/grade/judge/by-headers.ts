import { endByHeader } from '../../check/walk.js';
import { type Chunk, HEAP_START, isUsedTag } from '../../format/layout.js';
import type { Words } from '../../format/words.js';

/** The chunks that a map's headers describe, as far as those make sense. Footers and links are not read. */
export function chunksByHeaders(words: Words): Chunk[] {
  const chunks: Chunk[] = [];
  let start = HEAP_START;
  for (let end = endByHeader(words, start); end !== null; end = endByHeader(words, start)) {
    chunks.push({ start, size: end - start, used: isUsedTag(words.get(start)) });
    start = end;
  }
  return chunks;
}
