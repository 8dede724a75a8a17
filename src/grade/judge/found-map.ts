import { isSameBytes } from '../../format/bytes.js';
import { type Change, differingFields, withFieldName } from '../../format/fields.js';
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
import { type Convention, counterpartOf, encodingIn } from '../convention/convention.js';

/** The 65,536 bytes that a program left, read in its own convention. They may hold anything. */
export class FoundMap {
  readonly bytes: Uint8Array;
  readonly words: Words;
  readonly encoding: Encoding;
  readonly #convention: Convention;
  readonly #given: Uint8Array | null;

  /** `given` is the map that the call started from, if there was one. */
  constructor(bytes: Uint8Array, convention: Convention, given: Uint8Array | null = null) {
    this.#given = given;
    this.bytes = bytes;
    this.words = new Words(bytes, convention.dialect.endian);
    this.encoding = encodingIn(convention);
    this.#convention = convention;
  }

  isChanged(): boolean {
    return !isSameBytes(this.#given, this.bytes);
  }

  /** Whether this word is there, and was not before the call. */
  wrote(offset: number, word: number): boolean {
    const old = this.#given && new Words(this.#given, this.#convention.dialect.endian).get(offset);
    return this.words.get(offset) === word && old !== word;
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

  /** The tags and links that differ from those in a right map of these chunks, each named as the program uses it. */
  differencesFrom(right: Uint8Array, chunks: readonly Chunk[]): Change[] {
    const rightWords = new Words(right, this.#convention.dialect.endian);
    return differingFields(rightWords, this.words, chunks).map((change) => {
      const { node, part } = change;
      const isTag = part === 'header' || part === 'footer';
      return withFieldName(isTag ? change : { ...change, part: counterpartOf(node, part, this.#convention) });
    });
  }

  /** Those of the `starts` that links lead to from a bin header, in the order met, each with that bin. */
  binsReaching(starts: readonly number[], direction: Direction): Map<number, number> {
    const startByLink = new Map(starts.map((start) => [this.encoding.link(start, direction), start]));
    const follow = (node: number): number | undefined =>
      startByLink.get(this.words.get(linkField(node, counterpartOf(node, direction, this.#convention))));
    const reached = new Map<number, number>();
    for (const header of BIN_HEADERS) {
      for (let node = follow(header); node !== undefined && !reached.has(node); node = follow(node)) {
        reached.set(node, binAt(header));
      }
    }
    return reached;
  }
}
