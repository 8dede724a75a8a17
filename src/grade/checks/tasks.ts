/**
 * A *task* is one part of an allocator's work, such as merging with the next chunk. A call needs several.
 * Each check names the tasks that it is about, and ../charge.ts goes by them.
 */
import {
  BIN_COUNT,
  binOf,
  type Chunk,
  chunkAround,
  endOf,
  HEAP_SIZE,
  HEAP_START,
  MAP_SIZE,
  MAX_REQUEST,
  MIN_CHUNK,
} from '../../format/layout.js';
import { allocationAt, bestFits, legalHeaps, needOf } from '../judge/legal.js';
import { type Call, changesHeap } from '../plans.js';

/** What a call asks of a program. It follows from the map and the rules, not from what the program did. */
export interface Situation {
  readonly call: Call;
  /** There are none if the file is not a whole map. */
  readonly chunks: readonly Chunk[];
  /** The free chunks before and after the call. */
  readonly wereFree: readonly Chunk[];
  readonly areFree: readonly Chunk[];
  /** The free chunks that leave their bins, and the one that joins a bin. */
  readonly unlinked: readonly Chunk[];
  readonly filed?: Chunk;
  /** For `-a`: the size of chunk that it needs, and the best fit. */
  readonly need?: number;
  readonly fit?: Chunk;
  /** For `-f`: the chunk in use at its address. */
  readonly freed?: Chunk;
}

/** Whether a call needs this task. */
export type Task = (situation: Situation) => boolean;

export function situationOf(call: Call, chunks: readonly Chunk[]): Situation {
  const after = changesHeap(call) ? legalHeaps(call, chunks)[0] : chunks;
  const wereFree = chunks.filter((chunk) => !chunk.used);
  const areFree = after.filter((chunk) => !chunk.used);
  const isRequest = call.kind === 'allocate' && call.size > 0 && chunks.length > 0;
  return {
    call,
    chunks,
    wereFree,
    areFree,
    unlinked: wereFree.filter((chunk) => !areFree.includes(chunk)),
    filed: areFree.find((chunk) => !wereFree.includes(chunk)),
    need: isRequest ? needOf(call.size) : undefined,
    fit: isRequest ? bestFits(call.size, chunks)[0] : undefined,
    freed: call.kind === 'free' ? allocationAt(call.address, chunks) : undefined,
  };
}

// Any call

export const anyCall: Task = () => true;

export const callOf =
  (...kinds: Call['kind'][]): Task =>
  ({ call }) =>
    kinds.includes(call.kind);

export const loadingAMap: Task = callOf('import', 'stats', 'allocate', 'free');

export const savingAMap: Task = (situation) =>
  callOf('create', 'export')(situation) || situation.fit !== undefined || situation.freed !== undefined;

export const savingOverAMap: Task = (situation) => savingAMap(situation) && situation.chunks.length > 0;

export const refusingTheFile: Task = (situation) => loadingAMap(situation) && situation.chunks.length === 0;

/** Half a map or more is negative in a `short`. */
export const readingALargeSize: Task = (situation) =>
  sizesRead(situation).some((size) => size >= MAP_SIZE / 2);

function sizesRead({ call, chunks, unlinked, filed, freed }: Situation): number[] {
  // To check an address, a program may walk the heap as far as the chunk after it. -s walks all of it.
  const walked = chunks.filter(({ start }) => call.kind === 'stats' || (freed && start <= endOf(freed)));
  return [...walked, ...unlinked, ...(filed ? [filed] : [])].map(({ size }) => size);
}

// Allocating

/** Rounding goes wrong for some sizes and not for others, and rounding to 8 is a common slip. */
export const roundingEachSize: readonly Task[] = [0, 1, 2, 3, 4, 5, 6, 7].map(
  (residue) =>
    ({ call }) =>
      call.kind === 'allocate' && call.size <= HEAP_SIZE && call.size % 8 === residue,
);

export const allocatingBesideOthers: Task = ({ call, chunks }) =>
  call.kind === 'allocate' && chunks.some(({ used }) => used);

export const requestOf =
  (least: number, most: number): Task =>
  ({ call }) =>
    call.kind === 'allocate' && call.size >= least && call.size <= most;

export const leavingRemainderOf =
  (least: number, most = least): Task =>
  ({ need = 0, fit }) =>
    fit !== undefined && fit.size - need >= least && fit.size - need <= most;

export const splitting: Task = leavingRemainderOf(MIN_CHUNK, MAX_REQUEST);

export const refusingTheRequest: Task = ({ call, chunks, fit }) =>
  call.kind === 'allocate' && chunks.length > 0 && fit === undefined;

/** The search must pass over some other free chunk of which this is true. */
const passingOver =
  (isSuch: (other: Chunk, fit: Chunk, need: number) => boolean): Task =>
  ({ wereFree, fit, need = 0 }) =>
    fit !== undefined && wereFree.some((other) => isSuch(other, fit, need));

export const passingAnEarlierFit: Task = passingOver(
  (other, fit) => other.start < fit.start && other.size > fit.size,
);
export const passingALargerOneInItsBin: Task = passingOver(
  (other, fit) => binOf(other.size) === binOf(fit.size) && other.size > fit.size,
);
export const passingASmallerOneInItsBin: Task = passingOver(
  (other, fit) => binOf(other.size) === binOf(fit.size) && other.size < fit.size,
);
export const passingTheRequestsOwnBin: Task = passingOver(
  (other, fit, need) => binOf(other.size) === binOf(need) && binOf(fit.size) > binOf(need),
);

/** The best fit is at least this many bins after the request's own. */
export const searchingBinsAhead =
  (bins: number): Task =>
  ({ fit, need = 0 }) =>
    fit !== undefined && binOf(fit.size) >= binOf(need) + bins;

/** The best fit is neither in the request's own bin nor in the last, where an empty map has its chunk. */
export const searchingAMiddleBin: Task = ({ fit, need = 0 }) =>
  fit !== undefined && binOf(fit.size) > binOf(need) && binOf(fit.size) < BIN_COUNT - 1;

// Freeing

export const freeingTheFirstChunk: Task = ({ freed }) => freed?.start === HEAP_START;
export const freeingTheLastChunk: Task = ({ freed }) => freed !== undefined && endOf(freed) === MAP_SIZE;

export const mergingWithPrevious: Task = ({ freed, chunks }) =>
  freed !== undefined && chunkAround(chunks, freed.start - 1)?.used === false;
export const mergingWithNext: Task = ({ freed, chunks }) =>
  freed !== undefined && chunkAround(chunks, endOf(freed))?.used === false;
export const merging: Task = (situation) => mergingWithPrevious(situation) || mergingWithNext(situation);

export const refusingTheAddress: Task = ({ call, chunks, freed }) =>
  call.kind === 'free' && chunks.length > 0 && freed === undefined;

// The bins

export const filing: Task = ({ filed }) => filed !== undefined;
export const unlinking: Task = ({ unlinked }) => unlinked.length > 0;

/** The program must work out that a size belongs in this bin: to file a chunk there, or to find one. */
export const choosingBin =
  (bin: number): Task =>
  ({ filed, fit, need = 0 }) =>
    (filed !== undefined && binOf(filed.size) === bin) ||
    (fit !== undefined && binOf(fit.size) === bin && binOf(need) === bin);

export const PLACES = ['alone', 'head', 'middle', 'tail', 'beside an equal'] as const;
type Place = (typeof PLACES)[number];

export const filingAt =
  (place: Place): Task =>
  ({ filed, areFree }) =>
    filed !== undefined && placeInRing(filed, areFree) === place;

export const unlinkingAt =
  (place: Place): Task =>
  ({ unlinked, wereFree }) =>
    unlinked.some((chunk) => placeInRing(chunk, wereFree) === place);

function placeInRing(chunk: Chunk, freeChunks: readonly Chunk[]): Place {
  const others = freeChunks.filter((other) => other !== chunk && binOf(other.size) === binOf(chunk.size));
  if (others.length === 0) return 'alone';
  if (others.some(({ size }) => size === chunk.size)) return 'beside an equal';
  if (others.every(({ size }) => size > chunk.size)) return 'head';
  return others.every(({ size }) => size < chunk.size) ? 'tail' : 'middle';
}

/** A task that only calls with all of these have. */
export const together =
  (...tasks: Task[]): Task =>
  (situation) =>
    tasks.every((task) => task(situation));

/** A task that calls with any of these have. */
export const either =
  (...tasks: Task[]): Task =>
  (situation) =>
    tasks.some((task) => task(situation));
