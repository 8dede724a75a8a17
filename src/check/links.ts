import { encodeLink } from '../format/dialect.js';
import type { MapImage } from '../format/image.js';
import {
  BIN_HEADERS,
  binAt,
  chunkAround,
  type Direction,
  HEAP_START,
  isBinHeader,
  linkField,
} from '../format/layout.js';
import { nameNode } from '../format/names.js';
import type { FoundChunk } from './found-chunk.js';
import type { Problem, Rule } from './problem.js';

/** The chunks that a bin's links lead to, in order. */
export interface Ring {
  readonly chunks: readonly FoundChunk[];
  /** False when the walk could not get back to the header, so that more chunks may belong here. */
  readonly closed: boolean;
}

interface Fault {
  readonly rule: Rule;
  /** Where the link leads, to complete "it ...". */
  readonly leads: string;
}

/** With more bad bin headers than this, they are reported as one fault. */
const MOST_BAD_HEADERS = 4;

/** Follows every bin's ring, and reports each bad link once. */
export function checkLinks(
  image: MapImage,
  chunks: readonly FoundChunk[],
): { rings: Ring[]; problems: Problem[] } {
  const walker = new RingWalker(image, chunks);
  const rings = BIN_HEADERS.map((header) => walker.walk(header));
  return { rings, problems: foldHeaderProblems(walker.problems) };
}

function foldHeaderProblems(problems: Problem[]): Problem[] {
  const inHeaders = problems.filter(({ offset }) => offset < HEAP_START);
  const count = new Set(inHeaders.map(({ offset }) => binAt(offset))).size;
  if (count <= MOST_BAD_HEADERS) return problems;
  const [{ offset, message: first }] = inHeaders;
  const message = `${count} bin headers have bad links, as if never set up or overwritten; the first: ${first}`;
  return [
    { rule: 'bin-headers', offset, message },
    ...problems.filter((problem) => problem.offset >= HEAP_START),
  ];
}

/**
 * Walks rings by their forward links. Where one is bad, the backward links tell where it should
 * have led, and the walk goes on from there: one bad link makes one problem, not a lost bin.
 */
class RingWalker {
  readonly problems: Problem[] = [];
  readonly #image: MapImage;
  readonly #chunks: Map<number, FoundChunk>;
  /** The stretches that bad tags have made unreadable. */
  readonly #unreadable: FoundChunk[];
  /** For a node, the node whose backward link names it. */
  readonly #heirs = new Map<number | null, number>();
  /** For each chunk reached, the header that it was reached from. */
  readonly #reachedFrom = new Map<number, number>();

  constructor(image: MapImage, chunks: readonly FoundChunk[]) {
    this.#image = image;
    this.#chunks = new Map(chunks.map((chunk) => [chunk.start, chunk]));
    this.#unreadable = chunks.filter((chunk) => chunk.used && chunk.uncertain);
    for (const node of [...BIN_HEADERS, ...this.#chunks.keys()]) {
      if (this.#isNode(node)) this.#heirs.set(image.follow(node, 'backward'), node);
    }
  }

  walk(header: number): Ring {
    const chunks: FoundChunk[] = [];
    for (let node = this.#next(header, header); node !== header; node = this.#next(node, header)) {
      if (node === null) return { chunks, closed: false };
      this.#reachedFrom.set(node, header);
      chunks.push(this.#chunks.get(node) as FoundChunk);
    }
    return { chunks, closed: true };
  }

  /** The node after `node`: the ring's own header, a free chunk not yet reached, or null. */
  #next(node: number, header: number): number | null {
    const target = this.#image.follow(node, 'forward');
    if (target === null || !this.#mayFollow(target, header)) {
      // The heir of a chunk in use is the way on, when that chunk was never unlinked.
      const heir = this.#heirOf(node, header) ?? (target === null ? null : this.#heirOf(target, header));
      this.#report(node, 'forward', this.#faultOf(target, header), heir);
      return heir;
    }

    const back = this.#image.follow(target, 'backward');
    if (back === node) return target;

    // The two links disagree. The forward one is to blame if its target is well linked to another node.
    const heir = this.#heirOf(node, header);
    if (heir !== null && this.#isNode(back) && this.#image.follow(back, 'forward') === target) {
      this.#report(node, 'forward', { rule: 'forward-link', leads: `leads to ${nameNode(target)}` }, heir);
      return heir;
    }
    const fault = this.#isNode(back)
      ? { rule: 'backward-link' as const, leads: `leads to ${nameNode(back)}` }
      : this.#faultOf(back, header);
    this.#report(target, 'backward', fault, node);
    return target;
  }

  #isNode(node: number | null): node is number {
    return node !== null && (isBinHeader(node) || this.#chunks.get(node)?.used === false);
  }

  #mayFollow(node: number, header: number): boolean {
    return isBinHeader(node) ? node === header : this.#isNode(node) && !this.#reachedFrom.has(node);
  }

  #heirOf(node: number, header: number): number | null {
    const heir = this.#heirs.get(node);
    return heir !== undefined && this.#mayFollow(heir, header) ? heir : null;
  }

  /** Why a link in the ring of `header` may not lead to `target`. */
  #faultOf(target: number | null, header: number): Fault {
    if (target !== null && isBinHeader(target)) {
      return { rule: 'forward-link', leads: `leads out of its ring, to ${nameNode(target)}` };
    }
    const chunk = target === null ? undefined : this.#chunks.get(target);
    if (chunk === undefined) return { rule: 'link-nowhere', leads: 'leads to no chunk or bin header' };
    const name = nameNode(chunk.start);
    if (chunk.used) return { rule: 'link-to-used', leads: `leads to ${name}, which is in use` };
    return this.#reachedFrom.get(chunk.start) === header
      ? { rule: 'loop', leads: `leads back to ${name}, so the ring never returns to its header` }
      : { rule: 'forward-link', leads: `leads to ${name}, which is in another bin` };
  }

  #report(node: number, direction: Direction, { rule, leads }: Fault, rightTarget: number | null): void {
    // A link into an unreadable stretch may well be right, and the tags there are reported already.
    const target = this.#image.follow(node, direction);
    if (target !== null && chunkAround(this.#unreadable, target) !== undefined) return;
    const offset = linkField(node, direction);
    const expected =
      rightTarget === null
        ? "a link to a free chunk or to the ring's own header"
        : `${encodeLink(rightTarget, direction, this.#image.dialect.links)}, for ${nameNode(rightTarget)}`;
    const found = `the ${direction} link of ${nameNode(node)} holds ${this.#image.words.get(offset)}`;
    this.problems.push({ rule, offset, message: `${found} and ${leads}; expected ${expected}` });
  }
}
