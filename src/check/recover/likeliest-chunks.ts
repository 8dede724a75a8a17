/**
 * Divides a damaged heap into the chunks that contradict its tags and bins least.
 *
 * Any stretch could be a chunk, at a cost that says how unlikely that is. For example:
 *
 *   72        84        100
 *   [13 ..  0][ 0 .. 17][13 .. 13]
 *   |--- 1 --||--- 1 --|   as two chunks, each with one good tag
 *   |------ 32,000 ----|   as one untagged chunk, which overrules the 13 and the 17
 *
 * With offsets as nodes and chunks as edges, the division with the lowest total is a shortest path
 * from the start of the heap to its end. Every edge leads upwards, so one pass finds it.
 */
import { ALIGNMENT, endOf, HEAP_START, MAP_SIZE, MIN_CHUNK, WORD } from '../../format/layout.js';
import type { Words } from '../../format/words.js';
import { endByHeader, startByFooter } from '../walk.js';
import type { Candidate, Evidence } from './evidence.js';
import { type IntactTags, isConfirmed } from './intact-tags.js';

/** What is added up for a chunk. Only the order of these matters, and that two hidden tags outweigh an untagged chunk. */
const COST = {
  /** Next to nothing, so that a long run of chunks that all lack a footer is still followed. */
  oneGoodTag: 1,
  /**
   * For each intact tag that is taken for user data.
   *
   *   [ 0 ..  0][17 .. 17][ 0 ..  0]  three chunks, two of them untagged: 20,000
   *   [ 0 ..  0  17 .. 17   0 ..  0]  one untagged chunk that hides two tags: 22,000
   */
  hiddenTag: 6000,
  /** More than a hidden tag, so that the bins decide between two divisions. */
  freeInNoBin: 7000,
  untagged: 10_000,
  /**
   * For a tag that is rewritten though it gives a possible size, and is where a tag must be: beside an intact
   * one, or at an end of the heap. It is believed even if that leaves an untagged chunk.
   *
   *   [13 ..  0][ 0 ..  0]  the 13 is believed: 10,001
   *   [13 ..  0   0 ..  0]  the 13 is overruled: 21,000
   */
  overruledTag: 11_000,
};

/** The chunks of the whole heap, in address order. Each starts and ends at one of `boundaries`, which are in order too. */
export function likeliestChunks(
  boundaries: readonly number[],
  evidence: Evidence,
  intactTags: IntactTags,
): Candidate[] {
  const { words } = evidence;
  const costs = new ChunkCosts(words, intactTags);
  const paths = new ShortestPaths();
  const tryTagged = (start: number | null, end: number | null): void => {
    if (start === null || end === null) return;
    paths.tryChunk(start, end, paths.costTo(start) + costs.ofTagged(evidence.candidate(start, end)));
  };

  // An untagged chunk can join any two boundaries, and trying every pair would take quadratic time.
  // But its cost is one part for its start plus one for its end, so the best start so far serves every end.
  let bestStart = { offset: HEAP_START, cost: Infinity };
  let startsTried = 0;
  for (const boundary of boundaries) {
    while (boundaries[startsTried] + MIN_CHUNK <= boundary) {
      const offset = boundaries[startsTried++];
      const cost = paths.costTo(offset) + costs.ofUntaggedStart(offset);
      if (cost < bestStart.cost) bestStart = { offset, cost };
    }
    // The chunks that end here come first, so that the path to here is final before a chunk starts from it.
    tryTagged(startByFooter(words, boundary), boundary);
    paths.tryChunk(bestStart.offset, boundary, bestStart.cost + costs.ofUntaggedEnd(boundary));
    tryTagged(boundary, endByHeader(words, boundary));
  }

  const chunks: Candidate[] = [];
  for (let end = MAP_SIZE; end > HEAP_START; end = paths.lastStart(end)) {
    chunks.push(evidence.candidate(paths.lastStart(end), end));
  }
  return chunks.reverse();
}

/** What it costs to take a stretch as a chunk. */
class ChunkCosts {
  readonly #words: Words;
  readonly #intactTags: IntactTags;

  constructor(words: Words, intactTags: IntactTags) {
    this.#words = words;
    this.#intactTags = intactTags;
  }

  /** For a chunk with at least one good tag. */
  ofTagged(chunk: Candidate): number {
    const { start, used, inBin, goodHeader, goodFooter } = chunk;
    const hiddenTags = isConfirmed(chunk, this.#intactTags) ? 0 : this.#intactTags.countInside(chunk);
    return (
      (goodHeader && goodFooter ? 0 : COST.oneGoodTag) +
      (goodHeader ? 0 : this.#ofRewritingHeader(start)) +
      (goodFooter ? 0 : this.#ofRewritingFooter(endOf(chunk))) +
      (used || inBin ? 0 : COST.freeInNoBin) +
      COST.hiddenTag * hiddenTags
    );
  }

  /** The tags that a chunk hides are those before its footer less those before its data, so this part is negative. */
  ofUntaggedStart(start: number): number {
    return this.#ofRewritingHeader(start) - COST.hiddenTag * this.#intactTags.countBefore(start + WORD);
  }

  ofUntaggedEnd(end: number): number {
    return (
      COST.untagged + this.#ofRewritingFooter(end) + COST.hiddenTag * this.#intactTags.countBefore(end - WORD)
    );
  }

  #ofRewritingHeader(start: number): number {
    const isOverruled = this.#intactTags.isBoundary(start) && endByHeader(this.#words, start) !== null;
    return isOverruled ? COST.overruledTag : 0;
  }

  #ofRewritingFooter(end: number): number {
    const isOverruled = this.#intactTags.isBoundary(end) && startByFooter(this.#words, end) !== null;
    return isOverruled ? COST.overruledTag : 0;
  }
}

/** For each aligned offset, the cheapest known way to divide the heap up to it: its cost, and where its last chunk starts. */
class ShortestPaths {
  readonly #costs = new Float64Array(MAP_SIZE / ALIGNMENT + 1).fill(Infinity);
  readonly #lastStarts = new Uint16Array(MAP_SIZE / ALIGNMENT + 1);

  constructor() {
    this.#costs[HEAP_START / ALIGNMENT] = 0;
  }

  costTo(end: number): number {
    return this.#costs[end / ALIGNMENT];
  }

  lastStart(end: number): number {
    return this.#lastStarts[end / ALIGNMENT];
  }

  /**
   * Keeps a path that ends with this chunk, if its total is the lowest yet. A tie goes to the one tried first.
   * So 4 bytes that are too few for a chunk join the chunk before them, which keeps its address.
   */
  tryChunk(start: number, end: number, total: number): void {
    if (total >= this.costTo(end)) return;
    this.#costs[end / ALIGNMENT] = total;
    this.#lastStarts[end / ALIGNMENT] = start;
  }
}
