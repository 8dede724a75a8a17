import type { MapImage } from '../../format/image.js';
import {
  BIN_HEADERS,
  binAt,
  binOf,
  type Chunk,
  type Direction,
  isBinHeader,
  isUsedTag,
  sizeInTag,
  WORD,
} from '../../format/layout.js';
import type { Words } from '../../format/words.js';

/** A stretch of the heap taken as one chunk, and what speaks for it. */
export interface Candidate extends Chunk {
  /** Whether the header gives this size. */
  readonly byHeader: boolean;
  /** Whether the footer gives this size. */
  readonly byFooter: boolean;
  /** Whether the bins hold a chunk at this start, in the right bin for this size. */
  readonly filed: boolean;
}

/** What a damaged map's tags and bins say about a stretch of the heap. The bins are a witness independent of the tags. */
export class Evidence {
  readonly words: Words;
  /** The bin of every chunk that links tie to a bin header. */
  readonly #filed = new Map<number, number>();

  constructor(image: MapImage) {
    this.words = image.words;
    for (const header of BIN_HEADERS) {
      const forwardEnd = this.#fileRing(image, header, 'forward');
      const backwardEnd = this.#fileRing(image, header, 'backward');
      // An overrun wipes a chunk's own links, but both its neighbours on the ring still name it.
      if (forwardEnd !== null && forwardEnd === backwardEnd) this.#filed.set(forwardEnd, binAt(header));
    }
  }

  /** The stretch as one chunk. It is free if its good tags say so; where the two differ, the bins decide. */
  between(start: number, end: number): Candidate {
    const size = end - start;
    const header = this.words.get(start);
    const footer = this.words.get(end - WORD);
    const byHeader = sizeInTag(header) === size;
    const byFooter = sizeInTag(footer) === size;
    const filed = this.#filed.get(start) === binOf(size);
    const saysFree = (byHeader && !isUsedTag(header)) || (byFooter && !isUsedTag(footer));
    const saysUsed = (byHeader && isUsedTag(header)) || (byFooter && isUsedTag(footer));
    return { start, size, used: !saysFree || (saysUsed && !filed), byHeader, byFooter, filed };
  }

  /** Files a ring's chunks for as long as their links agree both ways. Gives the node that the last link names. */
  #fileRing(image: MapImage, header: number, direction: Direction): number | null {
    // No node has two mutual predecessors, so the path cannot run into a loop.
    for (let node = header; ; ) {
      const next = image.followMutual(node, direction);
      if (next === null || isBinHeader(next)) return image.follow(node, direction);
      this.#filed.set(next, binAt(header));
      node = next;
    }
  }
}
