import type { Encoding } from '../../format/image.js';
import {
  BIN_HEADERS,
  binAt,
  type Chunk,
  type Direction,
  footerOf,
  linkField,
  tagOf,
} from '../../format/layout.js';
import { Words } from '../../format/words.js';
import { type Convention, encodingIn } from '../convention/convention.js';

/** The 65,536 bytes that a program left, read in its own convention. They may hold anything. */
export class FoundMap {
  readonly bytes: Uint8Array;
  readonly words: Words;
  readonly encoding: Encoding;

  constructor(bytes: Uint8Array, convention: Convention) {
    this.bytes = bytes;
    this.words = new Words(bytes, convention.dialect.endian);
    this.encoding = encodingIn(convention);
  }

  /** How many of the tags of these chunks are not there. */
  wrongTags(chunks: readonly Chunk[]): number {
    const { words, encoding } = this;
    const wrongHeaders = chunks.filter((chunk) => words.get(chunk.start) !== tagOf(chunk));
    const wrongFooters = chunks.filter((chunk) => words.get(footerOf(chunk)) !== encoding.footer(chunk));
    return wrongHeaders.length + wrongFooters.length;
  }

  hasTags(chunks: readonly Chunk[]): boolean {
    return this.wrongTags(chunks) === 0;
  }

  /** Those of the `starts` that links lead to from a bin header, in the order met, each with that bin. */
  binsReaching(starts: readonly number[], direction: Direction): Map<number, number> {
    const startByLink = new Map(starts.map((start) => [this.encoding.link(start, direction), start]));
    const follow = (node: number): number | undefined =>
      startByLink.get(this.words.get(linkField(node, direction)));
    const reached = new Map<number, number>();
    for (const header of BIN_HEADERS) {
      for (let node = follow(header); node !== undefined && !reached.has(node); node = follow(node)) {
        reached.set(node, binAt(header));
      }
    }
    return reached;
  }
}
