import type { MapAnalysis } from '../check/check.js';
import type { FoundChunk } from '../check/found-chunk.js';
import {
  ALIGNMENT,
  binAt,
  binHeader,
  binOf,
  DIRECTIONS,
  type Direction,
  endOf,
  footerOf,
  linkField,
  MAP_SIZE,
  tagOf,
  WORD,
} from '../format/layout.js';

/** `node` is the chunk or bin header that has the word. */
export type TagRole = { readonly part: 'header' | 'footer'; readonly node: number; readonly tag: number };
export type LinkRole = { readonly part: Direction; readonly node: number; readonly ringHeader: number };
type BodyRole = { readonly part: 'data' | 'leftover'; readonly node: number };

/** What a word of a map is for. */
export type Role = TagRole | LinkRole | BodyRole;

export const isTag = (role: Role): role is TagRole => role.part === 'header' || role.part === 'footer';
export const isLink = (role: Role): role is LinkRole => role.part === 'forward' || role.part === 'backward';

/** The role of each word, in the heap that the checker found. */
export class WordRoles {
  /** The chunk around each aligned offset. The bin headers have none. */
  readonly #chunks = new Array<FoundChunk | undefined>(MAP_SIZE / ALIGNMENT);

  constructor({ chunks }: MapAnalysis) {
    for (const chunk of chunks) this.#chunks.fill(chunk, chunk.start / ALIGNMENT, endOf(chunk) / ALIGNMENT);
  }

  at(offset: number): Role {
    const chunk = this.#chunkAround(offset);
    const node = chunk?.start ?? binHeader(binAt(offset));
    const link = DIRECTIONS.find((direction) => linkField(node, direction) === offset);
    if (chunk === undefined) return { part: link as Direction, node, ringHeader: node };
    if (offset === node) return { part: 'header', node, tag: tagOf(chunk) };
    if (offset === footerOf(chunk)) return { part: 'footer', node, tag: tagOf(chunk) };
    if (chunk.used) return { part: 'data', node };
    if (link === undefined) return { part: 'leftover', node };
    return { part: link, node, ringHeader: binHeader(binOf(chunk.size)) };
  }

  /** Whether a word's role is a guess. An uncertain chunk's tag is none if it touches a chunk that is certain. */
  isGuess(offset: number): boolean {
    return [offset - WORD, offset + WORD].every((beside) => this.#chunkAround(beside)?.uncertain);
  }

  startsChunk(offset: number): boolean {
    return this.#chunkAround(offset)?.start === offset;
  }

  #chunkAround(offset: number): FoundChunk | undefined {
    return this.#chunks[Math.floor(offset / ALIGNMENT)];
  }
}
