import {
  ALIGNMENT,
  endOf,
  footerOf,
  isChunkSize,
  MAP_SIZE,
  MIN_CHUNK,
  sizeInTag,
  TAG_OVERHEAD,
  tagOf,
} from '../format/layout.js';
import { nameTag } from '../format/names.js';
import type { Words } from '../format/words.js';
import type { FoundChunk } from './found-chunk.js';
import type { FoundProblem, Problem } from './problem.js';
import { intactChunkAt } from './walk.js';

/** One problem for each chunk whose tags are not what it should have. */
export function checkTags(words: Words, chunks: readonly FoundChunk[]): FoundProblem[] {
  return chunks.flatMap((chunk) => {
    const headerIsRight = words.get(chunk.start) === tagOf(chunk);
    const footerIsRight = words.get(footerOf(chunk)) === tagOf(chunk);
    if (headerIsRight && footerIsRight) return [];
    if (headerIsRight || footerIsRight) return [oneBadTag(words, chunk, headerIsRight ? 'footer' : 'header')];
    return [{ ...noGoodTag(words, chunk), alsoAt: [chunk.start, footerOf(chunk)] }];
  });
}

/** One problem for each free chunk that follows another. */
export function checkMerging(chunks: readonly FoundChunk[]): FoundProblem[] {
  const isFree = (chunk: FoundChunk): boolean => !chunk.used && !chunk.uncertain;
  return chunks.flatMap((chunk, index): FoundProblem[] => {
    const previous = chunks[index - 1];
    if (index === 0 || !isFree(previous) || !isFree(chunk)) return [];
    const message =
      `the free chunks at ${previous.start} (${previous.size} bytes) and ${chunk.start} (${chunk.size} bytes) ` +
      `touch; expected them merged into one of ${previous.size + chunk.size} bytes`;
    return [{ rule: 'unmerged', offset: chunk.start, message, alsoAt: [previous.start] }];
  });
}

function oneBadTag(words: Words, chunk: FoundChunk, which: 'header' | 'footer'): Problem {
  const [offset, otherTag] =
    which === 'header' ? [chunk.start, `footer at ${footerOf(chunk)}`] : [footerOf(chunk), 'header'];
  const found = words.get(offset);
  return {
    rule: isChunkSize(sizeInTag(found)) ? 'tag-mismatch' : 'bad-size',
    offset,
    message:
      `the ${which} of the chunk at ${chunk.start} holds ${found} (${nameTag(found)}); ` +
      `expected ${tagOf(chunk)} (${nameTag(tagOf(chunk))}), as in its ${otherTag}`,
  };
}

function noGoodTag(words: Words, chunk: FoundChunk): Problem {
  const intact = intactChunkAt(words, chunk.start);
  if (intact !== null && chunk.size - intact.size === TAG_OVERHEAD) {
    const offset = endOf(intact);
    const message = `the ${TAG_OVERHEAD} bytes at ${offset} stand alone; expected them to stay in the chunk at ${chunk.start}, as no chunk is smaller than ${MIN_CHUNK}`;
    return { rule: 'bad-size', offset, message };
  }
  const header = words.get(chunk.start);
  const size = sizeInTag(header);
  const holds = `the header of the chunk at ${chunk.start} holds ${header} (${nameTag(header)})`;
  const extent = `nothing up to ${endOf(chunk)} can be read as a chunk`;
  if (!isChunkSize(size) || chunk.start + size > MAP_SIZE) {
    const expected = `a size that is a multiple of ${ALIGNMENT}, from ${MIN_CHUNK} to ${MAP_SIZE - chunk.start}`;
    return { rule: 'bad-size', offset: chunk.start, message: `${holds}; expected ${expected}; ${extent}` };
  }
  const footer = footerOf({ ...chunk, size });
  const conflict =
    words.get(footer) === header
      ? `its footer at ${footer} agrees, but it overlaps other chunks that are as likely`
      : `expected the same in its footer at ${footer}, found ${words.get(footer)}`;
  return { rule: 'tag-mismatch', offset: chunk.start, message: `${holds}; ${conflict}; ${extent}` };
}
