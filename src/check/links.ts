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
import type { FoundProblem, Problem, Rule } from './problem.js';

/** The chunks that a bin's links lead to, in order. */
export interface Ring {
  readonly chunks: readonly FoundChunk[];
  /** False when the walk could not get back to the header, so that more chunks may belong here. */
  readonly closed: boolean;
}

/** What is wrong with the target of a link. */
interface BadTarget {
  readonly rule: Rule;
  /** For the message, such as "leads to no chunk or bin header". */
  readonly description: string;
}

/** With more bad bin headers than this, they are reported as one problem. */
const MOST_BAD_HEADERS = 4;

/** Follows every bin's ring, and reports each bad link once. */
export function checkLinks(
  image: MapImage,
  chunks: readonly FoundChunk[],
): { rings: Ring[]; problems: FoundProblem[] } {
  const walker = new RingWalker(image, chunks);
  const rings = BIN_HEADERS.map((header) => walker.walk(header));
  return { rings, problems: foldHeaderProblems(walker.problems) };
}

function foldHeaderProblems(problems: Problem[]): FoundProblem[] {
  const inHeaders = problems.filter(({ offset }) => offset < HEAP_START);
  const count = new Set(inHeaders.map(({ offset }) => binAt(offset))).size;
  if (count <= MOST_BAD_HEADERS) return problems;
  const [{ offset, message: first }, ...others] = inHeaders;
  const message = `${count} bin headers have bad links, as if never set up or overwritten; the first: ${first}`;
  return [
    { rule: 'bin-headers', offset, message, alsoAt: others.map((other) => other.offset) },
    ...problems.filter((problem) => problem.offset >= HEAP_START),
  ];
}

/**
 * Walks rings by their forward links. Where one is bad, the backward links tell where it should
 * have led, and the walk goes on from there: one bad link makes one problem, not a lost bin.
 *
 * The diagrams show a node as its offset, a forward link as -->, a backward link as <--, and both as <->.
 */
class RingWalker {
  readonly problems: Problem[] = [];
  readonly #image: MapImage;
  readonly #chunks: Map<number, FoundChunk>;
  /** The stretches that bad tags have made unreadable. */
  readonly #unreadable: FoundChunk[];
  /** For a node, the node whose backward link names it. */
  readonly #linksBack = new Map<number | null, number>();
  /** For each chunk reached, the header that it was reached from. */
  readonly #reachedFrom = new Map<number, number>();

  constructor(image: MapImage, chunks: readonly FoundChunk[]) {
    this.#image = image;
    this.#chunks = new Map(chunks.map((chunk) => [chunk.start, chunk]));
    this.#unreadable = chunks.filter((chunk) => chunk.used && chunk.uncertain);
    for (const node of [...BIN_HEADERS, ...this.#chunks.keys()]) {
      if (this.#isNode(node)) this.#linksBack.set(image.follow(node, 'backward'), node);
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
    if (target === null || !this.#mayFollow(target, header))
      return this.#afterBadTarget(node, target, header);
    const back = this.#image.follow(target, 'backward');
    return back === node ? target : this.#afterDisagreement(node, target, back, header);
  }

  /**
   * The forward link of `node` leads where none may. The ring goes on with the node that links back to `node`,
   * or else with the one that links back to the target, which was then allocated but never unlinked:
   *
   *   72 --> nowhere     72 <-- 120
   *   72 --> 96, in use  96 <-- 120
   */
  #afterBadTarget(node: number, target: number | null, header: number): number | null {
    const next =
      this.#linkingBackTo(node, header) ?? (target === null ? null : this.#linkingBackTo(target, header));
    this.#report(node, 'forward', this.#whyBad(target, header), next);
    return next;
  }

  /**
   * `node` links forward to `target`, which links back to `back` instead. The backward link is to blame,
   * unless the other links all agree without the forward one:
   *
   *   72 --> 168         72 <-- 120 <-> 168
   */
  #afterDisagreement(node: number, target: number, back: number | null, header: number): number {
    const next = this.#linkingBackTo(node, header);
    if (next !== null && this.#isNode(back) && this.#image.follow(back, 'forward') === target) {
      this.#report(
        node,
        'forward',
        { rule: 'forward-link', description: `leads to ${nameNode(target)}` },
        next,
      );
      return next;
    }
    const badTarget: BadTarget = this.#isNode(back)
      ? { rule: 'backward-link', description: `leads to ${nameNode(back)}` }
      : this.#whyBad(back, header);
    this.#report(target, 'backward', badTarget, node);
    return target;
  }

  #isNode(node: number | null): node is number {
    return node !== null && (isBinHeader(node) || this.#chunks.get(node)?.used === false);
  }

  /** Whether `node` may come next on the ring of `header`. */
  #mayFollow(node: number, header: number): boolean {
    return isBinHeader(node) ? node === header : this.#isNode(node) && !this.#reachedFrom.has(node);
  }

  /** The node whose backward link names `node`, if the ring of `header` may go on with it. */
  #linkingBackTo(node: number, header: number): number | null {
    const next = this.#linksBack.get(node);
    return next !== undefined && this.#mayFollow(next, header) ? next : null;
  }

  /** Why a link in the ring of `header` may not lead to `target`. */
  #whyBad(target: number | null, header: number): BadTarget {
    if (target !== null && isBinHeader(target)) {
      return { rule: 'forward-link', description: `leads out of its ring, to ${nameNode(target)}` };
    }
    const chunk = target === null ? undefined : this.#chunks.get(target);
    if (chunk === undefined) return { rule: 'link-nowhere', description: 'leads to no chunk or bin header' };
    const name = nameNode(chunk.start);
    if (chunk.used) return { rule: 'link-to-used', description: `leads to ${name}, which is in use` };
    return this.#reachedFrom.get(chunk.start) === header
      ? { rule: 'loop', description: `leads back to ${name}, so the ring never returns to its header` }
      : { rule: 'forward-link', description: `leads to ${name}, which is in another bin` };
  }

  #report(
    node: number,
    direction: Direction,
    { rule, description }: BadTarget,
    rightTarget: number | null,
  ): void {
    // A link into an unreadable stretch may well be right, and the tags there are reported already.
    const target = this.#image.follow(node, direction);
    if (target !== null && chunkAround(this.#unreadable, target) !== undefined) return;
    const offset = linkField(node, direction);
    const expected =
      rightTarget === null
        ? "a link to a free chunk or to the ring's own header"
        : `${encodeLink(rightTarget, direction, this.#image.dialect.links)}, for ${nameNode(rightTarget)}`;
    const found = `the ${direction} link of ${nameNode(node)} holds ${this.#image.words.get(offset)}`;
    this.problems.push({ rule, offset, message: `${found} and ${description}; expected ${expected}` });
  }
}
