/**
 * Learns a program's own table of bins, by having it file chunks of chosen sizes. It starts with the sizes at the
 * assignment's limits. Wherever two neighbouring sizes go to different bins, it halves the gap until it has the limit.
 */
import {
  ALIGNMENT,
  BIN_COUNT,
  binOf,
  capacityOf,
  HEAP_SIZE,
  MAP_SIZE,
  MIN_CHUNK,
} from '../../format/layout.js';
import { type Case, free, REST, used } from '../checks/cases.js';
import type { Check } from '../checks/checks.js';
import type { FaultKind } from '../judge/faults.js';
import type { JudgedCall } from '../judge/judge.js';
import type { Examiner, Reproduction } from '../run/examiner.js';
import type { CaseResult } from '../run/run-cases.js';
import { ASSIGNED_LIMITS, EDGE_SIZES } from './bin-limits.js';
import type { Convention } from './convention.js';
import type { FoundReading } from './find.js';
import { eightExactBins, ownBins } from './readings.js';

/** What another table causes: a chunk is filed elsewhere, or is not found where the grader has filed it. */
const SIGNS: readonly FaultKind[] = ['wrong-bin', 'near-miss', 'choice'];

/** The two ways to leave one free chunk of any size: as the remainder of a new map, and by freeing it. */
const WAYS: readonly ((size: number) => Case)[] = [
  (size) => ({ heap: [free(REST)], allocate: capacityOf(HEAP_SIZE - size) }),
  (size) => ({ heap: [used(MIN_CHUNK), used(size), used(REST)], free: 1 }),
];
const LARGEST_SIZE = HEAP_SIZE - 2 * MIN_CHUNK;

const EIGHT_EXACT_LIMITS = [MIN_CHUNK - ALIGNMENT, ...ASSIGNED_LIMITS.slice(0, -2), MAP_SIZE];

export interface OwnBins {
  readonly limits: readonly number[];
  readonly reading: FoundReading;
}

/** Undefined if the program has the assignment's table, or none. It makes no call unless the cases hint at another. */
export async function learnBins(
  examiner: Examiner,
  convention: Convention,
  checks: readonly Check[],
  results: readonly CaseResult[],
): Promise<OwnBins | undefined> {
  const check = checks.find(({ judgesBinLimits }) => judgesBinLimits);
  const hasSigns = results.some(({ faults }) => faults.some(({ kind }) => SIGNS.includes(kind)));
  if (check === undefined || !hasSigns) return undefined;

  const asker = new BinAsker(examiner, convention);
  const limits = await limitsBy((size) => asker.binFor(size));
  if (limits === undefined || asker.misfiled.length === 0) return undefined;
  const report = limits.every((limit, bin) => limit === EIGHT_EXACT_LIMITS[bin]) ? eightExactBins : ownBins;
  return { limits, reading: { report, check, without: asker.misfiled } };
}

class BinAsker {
  /** A call for each size that the program puts into another bin than the assignment's. */
  readonly misfiled: Reproduction[] = [];
  readonly #examiner: Examiner;
  readonly #convention: Convention;
  /** A way that fails once may hang, so it is not tried again. */
  readonly #workingWays = new Set(WAYS);

  constructor(examiner: Examiner, convention: Convention) {
    this.#examiner = examiner;
    this.#convention = convention;
  }

  /**
   * If either way gives the assignment's bin, the other has a bug, and the table is not to blame. If they give
   * two other bins, that of `-f` counts, since a remainder may be left in the bin of the chunk that it came from.
   */
  async binFor(size: number): Promise<number | undefined> {
    let answer: { bin: number; run: Reproduction } | undefined;
    for (const way of this.#workingWays) {
      const run = await this.#examiner.tryCase(way(size), this.#convention);
      const bin = binOfOnlyFreeChunk(run.last);
      if (bin === binOf(size)) return bin;
      if (bin === undefined) this.#workingWays.delete(way);
      else answer = { bin, run };
    }
    if (answer !== undefined) this.misfiled.push(answer.run);
    return answer?.bin;
  }
}

function binOfOnlyFreeChunk({ comparison }: JudgedCall): number | undefined {
  const chunk = comparison?.legal.chunks.find(({ used }) => !used);
  if (!comparison?.hasRightTags || chunk === undefined) return undefined;
  return comparison.found.binsReaching([chunk.start], 'forward').get(chunk.start);
}

/** Undefined unless the answers make a table: a larger size never goes to an earlier bin, and most bins are used. */
async function limitsBy(
  binFor: (size: number) => Promise<number | undefined>,
): Promise<number[] | undefined> {
  const limits: number[] = [];
  const pending = [...EDGE_SIZES, LARGEST_SIZE];
  const bins = new Map<number, number | undefined>();
  // The sizes up to this one are settled. They go to the bins up to number `limits.length`.
  let settled = MIN_CHUNK - ALIGNMENT;
  while (pending.length > 0) {
    const [size] = pending;
    const bin = bins.get(size) ?? (await binFor(size));
    bins.set(size, bin);
    if (bin === undefined || bin < limits.length) return undefined;
    if (bin > limits.length && size > settled + ALIGNMENT) {
      pending.unshift(halfway(settled, size));
    } else {
      while (limits.length < bin) limits.push(settled);
      settled = size;
      pending.shift();
    }
  }
  while (limits.length < BIN_COUNT) limits.push(MAP_SIZE);
  return new Set(bins.values()).size > BIN_COUNT / 2 ? limits : undefined;
}

const halfway = (low: number, high: number): number =>
  low + Math.floor((high - low) / 2 / ALIGNMENT) * ALIGNMENT;
