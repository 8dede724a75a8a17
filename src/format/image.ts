import { type Dialect, decodeLink, encodeLink, type Links } from './dialect.js';
import {
  BIN_HEADERS,
  binOf,
  type Chunk,
  type Direction,
  footerOf,
  linkField,
  opposite,
  tagOf,
} from './layout.js';
import { Words } from './words.js';

/** A map's bytes, read and written in one dialect. It assumes nothing about their being valid. */
export class MapImage {
  readonly bytes: Uint8Array;
  readonly dialect: Dialect;
  readonly words: Words;

  constructor(bytes: Uint8Array, dialect: Dialect) {
    this.bytes = bytes;
    this.dialect = dialect;
    this.words = new Words(bytes, dialect.endian);
  }

  /** The node that a link of `node` names, or null when its word names none. */
  follow(node: number, direction: Direction): number | null {
    return decodeLink(this.words.get(linkField(node, direction)), direction, this.dialect.links);
  }

  /** Like `follow`, but null too unless the node at the other end links back. */
  followMutual(node: number, direction: Direction): number | null {
    const target = this.follow(node, direction);
    return target !== null && this.follow(target, opposite(direction)) === node ? target : null;
  }

  writeStructure(chunks: readonly Chunk[]): void {
    writeStructure(this.words, chunks, encodingOf(this.dialect.links));
  }
}

/** How a heap is put into words. The grader has its own, for programs that follow no dialect. */
export interface Encoding {
  footer(chunk: Chunk): number;
  bin(size: number): number;
  link(target: number, direction: Direction): number;
}

export const encodingOf = (links: Links): Encoding => ({
  footer: tagOf,
  bin: binOf,
  link: (target, direction) => encodeLink(target, direction, links),
});

/** Writes every tag and link of a heap. Free chunks of equal size are filed in the order given. */
export function writeStructure(words: Words, chunks: readonly Chunk[], encoding: Encoding): void {
  const rings = BIN_HEADERS.map((header) => [header]);
  for (const chunk of chunks.toSorted((a, b) => a.size - b.size)) {
    words.set(chunk.start, tagOf(chunk));
    words.set(footerOf(chunk), encoding.footer(chunk));
    if (!chunk.used) rings[encoding.bin(chunk.size)].push(chunk.start);
  }
  for (const ring of rings) {
    ring.forEach((node, index) => {
      const next = ring[(index + 1) % ring.length];
      words.set(linkField(node, 'forward'), encoding.link(next, 'forward'));
      words.set(linkField(next, 'backward'), encoding.link(node, 'backward'));
    });
  }
}
