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

/**
 * A stretch of the heap taken as one chunk, and what speaks for that. A tag is *good* if it gives the
 * stretch's size. For a stretch of 16 bytes:
 *
 *   [17 .. 17]  both tags are good
 *   [17 .. 13]  only the header is
 *   [ 0 ..  0]  neither is: the chunk is *untagged*
 */
export interface Candidate extends Chunk {
  readonly goodHeader: boolean;
  readonly goodFooter: boolean;
  /** Whether the bin for this size has a chunk with this start. */
  readonly inBin: boolean;
}

/** What a damaged map's tags and bins say about a stretch of the heap. Damage to the one often spares the other. */
export class Evidence {
  readonly words: Words;
  /** By a chunk's start: the bin whose links lead to it. */
  readonly #bins = new Map<number, number>();

  constructor(image: MapImage) {
    this.words = image.words;
    for (const header of BIN_HEADERS) {
      const forwardEnd = this.#recordRing(image, header, 'forward');
      const backwardEnd = this.#recordRing(image, header, 'backward');
      // An overrun wipes a chunk's own links, but both its neighbours on the ring still name it, as they do 120 here:
      //
      //   header <-> 72 --> 120 <-- 168 <-> header
      if (forwardEnd !== null && forwardEnd === backwardEnd) this.#bins.set(forwardEnd, binAt(header));
    }
  }

  /**
   * The stretch as one chunk. It is free only if a good tag says so:
   *
   *   [16 ..  0]  free
   *   [16 .. 17]  free if it is in its bin, and else in use
   *   [ 0 ..  0]  in use
   */
  candidate(start: number, end: number): Candidate {
    const size = end - start;
    const header = this.words.get(start);
    const footer = this.words.get(end - WORD);
    const goodHeader = sizeInTag(header) === size;
    const goodFooter = sizeInTag(footer) === size;
    const inBin = this.#bins.get(start) === binOf(size);
    const saysFree = (goodHeader && !isUsedTag(header)) || (goodFooter && !isUsedTag(footer));
    const saysUsed = (goodHeader && isUsedTag(header)) || (goodFooter && isUsedTag(footer));
    const isFree = saysFree && (inBin || !saysUsed);
    return { start, size, used: !isFree, goodHeader, goodFooter, inBin };
  }

  /** Records a ring's chunks for as long as their links agree both ways. Gives the node that the last link names. */
  #recordRing(image: MapImage, header: number, direction: Direction): number | null {
    let node = header;
    let next = image.followMutual(node, direction);
    // A node links back to just one other, so this cannot run into a loop.
    while (next !== null && !isBinHeader(next)) {
      this.#bins.set(next, binAt(header));
      node = next;
      next = image.followMutual(node, direction);
    }
    return image.follow(node, direction);
  }
}
