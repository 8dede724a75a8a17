import type { Chunk } from '../format/layout.js';

/** A chunk as the checker makes it out, in a map that may be damaged. */
export interface FoundChunk extends Chunk {
  /** Set when the damage leaves its size or status open. A repair keeps such a chunk in use. */
  readonly uncertain?: boolean;
}
