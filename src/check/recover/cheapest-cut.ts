/**
 * Cuts a damaged heap into chunks so that the least has to be explained away.
 *
 * Any stretch could be a chunk, at a cost that says how unlikely that is. The cut with the lowest
 * total is then a shortest path from the start of the heap to its end, found in one pass.
 */

import { ALIGNMENT, endOf, HEAP_START, MAP_SIZE, MIN_CHUNK, SLOT_COUNT, WORD } from '../../format/layout.js';
import type { Words } from '../../format/words.js';
import { endByHeader, startByFooter } from '../walk.js';
import type { Candidate, Evidence } from './evidence.js';
import type { Landmarks } from './landmarks.js';

/** Only the order of these matters, and that two hidden tags outweigh a chunk with no tag. */
const COST = {
  /** Next to nothing, so that a long run of chunks that all lack a footer is still followed. */
  oneGoodTag: 1,
  /** For each tag of an intact chunk that is taken for user data. */
  hiddenTag: 6000,
  /** Dearer than a hidden tag, so that the bins decide between two readings. */
  freeInNoBin: 7000,
  noGoodTag: 10_000,
  /** For a tag that gives another possible size, at a sure boundary. It is believed even if that leaves a gap. */
  overruledTag: 11_000,
};

/** The chunks of the whole heap, in address order, cut at some of `boundaries`. */
export function cheapestCut(
  boundaries: readonly number[],
  evidence: Evidence,
  landmarks: Landmarks,
): Candidate[] {
  const { words } = evidence;
  const prices = new Prices(evidence, landmarks);
  const paths = new Paths();
  const offerTagged = (start: number | null, end: number | null): void => {
    if (start === null || end === null) return;
    paths.offer(start, end, paths.costTo(start) + prices.ofTagged(evidence.between(start, end)));
  };

  // A gap may start at any boundary. Its price has one part for each end, so only the best start so far is kept.
  let gapStart = HEAP_START;
  let gapCost = Infinity;
  let next = 0;
  for (const offset of boundaries) {
    for (; boundaries[next] + MIN_CHUNK <= offset; next++) {
      const cost = paths.costTo(boundaries[next]) + prices.ofGapFrom(boundaries[next]);
      if (cost < gapCost) [gapStart, gapCost] = [boundaries[next], cost];
    }
    offerTagged(startByFooter(words, offset), offset);
    paths.offer(gapStart, offset, gapCost + prices.ofGapTo(offset));
    offerTagged(offset, endByHeader(words, offset));
  }

  const chunks: Candidate[] = [];
  for (let end = MAP_SIZE; end > HEAP_START; end = paths.lastStart(end)) {
    chunks.push(evidence.between(paths.lastStart(end), end));
  }
  return chunks.reverse();
}

/** What it costs to take a stretch as a chunk. A *gap* is a chunk with no good tag. */
class Prices {
  readonly #words: Words;
  readonly #landmarks: Landmarks;

  constructor(evidence: Evidence, landmarks: Landmarks) {
    this.#words = evidence.words;
    this.#landmarks = landmarks;
  }

  ofTagged(chunk: Candidate): number {
    const { start, used, filed, byHeader, byFooter } = chunk;
    return (
      (byHeader && byFooter ? 0 : COST.oneGoodTag) +
      (byHeader ? 0 : this.#ofBadHeader(start)) +
      (byFooter ? 0 : this.#ofBadFooter(endOf(chunk))) +
      (used || filed ? 0 : COST.freeInNoBin) +
      (isWitnessedTwice(chunk, this.#landmarks) ? 0 : COST.hiddenTag * this.#landmarks.countInside(chunk))
    );
  }

  ofGapFrom(start: number): number {
    return this.#ofBadHeader(start) - COST.hiddenTag * this.#landmarks.countBefore(start + WORD);
  }

  ofGapTo(end: number): number {
    return COST.noGoodTag + this.#ofBadFooter(end) + COST.hiddenTag * this.#landmarks.countBefore(end - WORD);
  }

  #ofBadHeader(start: number): number {
    return this.#landmarks.isBoundary(start) && endByHeader(this.#words, start) !== null
      ? COST.overruledTag
      : 0;
  }

  #ofBadFooter(end: number): number {
    return this.#landmarks.isBoundary(end) && startByFooter(this.#words, end) !== null
      ? COST.overruledTag
      : 0;
  }
}

/**
 * Whether a chunk's footer is borne out by its header or, failing that, by the bins. It may then hold
 * anything: users' data can imitate tags, and many programs leave old tags inside a merged chunk.
 */
export function isWitnessedTwice(chunk: Candidate, landmarks: Landmarks): boolean {
  return chunk.byFooter && (landmarks.has(chunk.start) ? chunk.byHeader : chunk.filed && !chunk.used);
}

/** The cheapest known cut of the heap up to each offset. */
class Paths {
  readonly #costs = new Float64Array(SLOT_COUNT + 1).fill(Infinity);
  readonly #lastStarts = new Uint16Array(SLOT_COUNT + 1);

  constructor() {
    this.#costs[HEAP_START / ALIGNMENT] = 0;
  }

  costTo(end: number): number {
    return this.#costs[end / ALIGNMENT];
  }

  lastStart(end: number): number {
    return this.#lastStarts[end / ALIGNMENT];
  }

  /** A tie goes to the earlier offer. So a sliver joins the chunk before it, which keeps its address. */
  offer(start: number, end: number, cost: number): void {
    if (cost >= this.costTo(end)) return;
    this.#costs[end / ALIGNMENT] = cost;
    this.#lastStarts[end / ALIGNMENT] = start;
  }
}
