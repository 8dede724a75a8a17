import { type Chunk, endOf, footerOf, HEAP_START, MAP_SIZE, WORD } from '../../format/layout.js';
import type { Words } from '../../format/words.js';
import { intactChunkAt } from '../walk.js';

/** Whether a tag's value goes on into its chunk. Memory filled with one value matches itself everywhere. */
export const isFiller = (words: Words, tag: number, inwards: number): boolean =>
  words.get(tag + inwards) === words.get(tag);

/** The chunk at `start`, if it is intact and its tags are not filler. */
export function landmarkAt(words: Words, start: number): Chunk | null {
  const chunk = intactChunkAt(words, start);
  return chunk === null || isFiller(words, start, WORD) || isFiller(words, footerOf(chunk), -WORD)
    ? null
    : chunk;
}

/**
 * The tags of all intact chunks, wherever they lie, even between two faults where no walk reaches.
 * Some may be user data that happens to match, so they are evidence and not proof.
 */
export class Landmarks {
  /** For each word, how many of these tags lie before it. */
  readonly #counts = new Uint16Array(MAP_SIZE / WORD + 1);

  constructor(words: Words, boundaries: readonly number[]) {
    const counts = this.#counts;
    for (const start of boundaries) {
      const chunk = landmarkAt(words, start);
      if (chunk === null) continue;
      counts[start / WORD + 1] = 1;
      counts[endOf(chunk) / WORD] = 1;
    }
    for (let word = 1; word < counts.length; word++) counts[word] += counts[word - 1];
  }

  countBefore(offset: number): number {
    return this.#counts[offset / WORD];
  }

  has(offset: number): boolean {
    return this.countBefore(offset + WORD) > this.countBefore(offset);
  }

  /** How many lie between a chunk's own tags. */
  countInside(chunk: Chunk): number {
    return this.countBefore(footerOf(chunk)) - this.countBefore(chunk.start + WORD);
  }

  /** Whether the heap or an intact chunk starts or ends here. */
  isBoundary(offset: number): boolean {
    return offset === HEAP_START || offset === MAP_SIZE || this.has(offset) || this.has(offset - WORD);
  }
}
