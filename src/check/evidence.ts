import type { MapImage } from '../format/image.js';
import {
  ALIGNMENT,
  BIN_COUNT,
  binHeader,
  binOf,
  type Chunk,
  DIRECTIONS,
  endOf,
  footerOf,
  isBinHeader,
  isUsedTag,
  sizeInTag,
} from '../format/layout.js';
import type { Words } from '../format/words.js';
import { intactChunkAt } from './walk.js';

/** A chunk as the checker makes it out, in a map that may be damaged. */
export interface FoundChunk extends Chunk {
  /** Set when the damage leaves its size or status open. A repair keeps such a chunk in use. */
  readonly uncertain?: boolean;
}

/** What a damaged map's tags and bins say about a stretch of the heap. The bins are a witness independent of the tags. */
export class Evidence {
  readonly words: Words;
  /** The bin of every chunk that links, agreeing both ways, tie to a bin header. */
  readonly #filed = new Map<number, number>();

  constructor(image: MapImage) {
    this.words = image.words;
    for (let bin = 0; bin < BIN_COUNT; bin++) {
      for (const direction of DIRECTIONS) {
        // No node has two mutual predecessors, so the path cannot run into a loop.
        let node = image.followMutual(binHeader(bin), direction);
        for (; node !== null && !isBinHeader(node); node = image.followMutual(node, direction)) {
          this.#filed.set(node, bin);
        }
      }
    }
  }

  /** Whether the bins hold a chunk at this start, in the right bin for this size. */
  isFiled({ start, size }: Pick<Chunk, 'start' | 'size'>): boolean {
    return this.#filed.get(start) === binOf(size);
  }

  /** The stretch from `start` to `end` as one chunk. It is free for certain only if a tag and the bins both say so. */
  chunkBetween(start: number, end: number): FoundChunk {
    const chunk = { start, size: end - start, used: true };
    const tags = [start, footerOf(chunk)]
      .map((offset) => this.words.get(offset))
      .filter((tag) => sizeInTag(tag) === chunk.size);
    if (tags.length === 0) return { ...chunk, uncertain: true };
    if (tags.every(isUsedTag)) return chunk;
    if (this.isFiled(chunk)) return { ...chunk, used: false };
    return tags.some(isUsedTag) ? chunk : { ...chunk, used: false, uncertain: true };
  }

  /** Like `chunkBetween`, for bounds that are a guess: a free chunk is uncertain if it might hide one in use. */
  guessBetween(start: number, end: number): FoundChunk {
    const chunk = this.chunkBetween(start, end);
    if (chunk.used) return chunk;
    for (let offset = start; offset < end; offset += ALIGNMENT) {
      const inner = intactChunkAt(this.words, offset);
      if (inner?.used && endOf(inner) <= end) return { ...chunk, uncertain: true };
    }
    return chunk;
  }
}
