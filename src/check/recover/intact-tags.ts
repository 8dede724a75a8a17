import { type Chunk, endOf, footerOf, HEAP_START, MAP_SIZE, WORD } from '../../format/layout.js';
import type { Words } from '../../format/words.js';
import { intactChunkAt } from '../walk.js';
import type { Candidate } from './evidence.js';

/**
 * A tag is *repeated* if the word beside it, inside the chunk, is the same. It proves nothing then, because
 * memory that is filled with one value has a matching header and footer everywhere:
 *
 *   [13 13 13 13 13 13]
 */
export const isHeaderRepeated = (words: Words, { start }: Chunk): boolean =>
  words.get(start + WORD) === words.get(start);

export const isFooterRepeated = (words: Words, chunk: Chunk): boolean =>
  words.get(footerOf(chunk) - WORD) === words.get(footerOf(chunk));

/** The chunk at `start`, if its header and footer match and neither is repeated. */
export function plausibleChunkAt(words: Words, start: number): Chunk | null {
  const chunk = intactChunkAt(words, start);
  return chunk === null || isHeaderRepeated(words, chunk) || isFooterRepeated(words, chunk) ? null : chunk;
}

/**
 * The tags of all plausible chunks, wherever they lie. No walk from an end of the heap reaches the two 17s here:
 *
 *   72        84        100
 *   [ 0 ..  0][17 .. 17][ 0 ..  0]
 *
 * Some may be user data that happens to match, so they are evidence and not proof.
 */
export class IntactTags {
  /** For each word of the map, how many of these tags lie before it. So any stretch is counted by one subtraction. */
  readonly #countsBefore = new Uint16Array(MAP_SIZE / WORD + 1);

  constructor(words: Words, boundaries: readonly number[]) {
    const counts = this.#countsBefore;
    for (const start of boundaries) {
      const chunk = plausibleChunkAt(words, start);
      if (chunk === null) continue;
      // A tag first counts for the word after it.
      counts[(start + WORD) / WORD] = 1;
      counts[endOf(chunk) / WORD] = 1;
    }
    for (let word = 1; word < counts.length; word++) counts[word] += counts[word - 1];
  }

  countBefore(offset: number): number {
    return this.#countsBefore[offset / WORD];
  }

  has(offset: number): boolean {
    return this.countBefore(offset + WORD) > this.countBefore(offset);
  }

  /** How many lie between a chunk's own tags. */
  countInside(chunk: Chunk): number {
    return this.countBefore(footerOf(chunk)) - this.countBefore(chunk.start + WORD);
  }

  /** Whether the heap or a plausible chunk starts or ends here. */
  isBoundary(offset: number): boolean {
    return offset === HEAP_START || offset === MAP_SIZE || this.has(offset) || this.has(offset - WORD);
  }
}

/**
 * Whether a chunk has a good footer, and something else bears it out. What lies inside it then does not count
 * against it: users' data can imitate tags, and many programs leave old tags inside a merged chunk.
 *
 *   [41 .. 13 .. 13 .. 41]  its header matches
 *   [ 0 .. 13 .. 13 .. 40]  it is free, and the bin for 40 has it
 */
export function isConfirmed(chunk: Candidate, intactTags: IntactTags): boolean {
  if (!chunk.goodFooter) return false;
  // An intact header belongs to this chunk or to another that starts here, and then no bin can overrule it.
  if (intactTags.has(chunk.start)) return chunk.goodHeader;
  return chunk.inBin && !chunk.used;
}
