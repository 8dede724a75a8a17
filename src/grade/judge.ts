import type { Survey } from '../check/check.js';
import type { Problem } from '../check/problem.js';
import {
  addressOf,
  type Chunk,
  chunkSizeFor,
  endOf,
  HEAP_SIZE,
  HEAP_START,
  MAX_REQUEST,
  MIN_CHUNK,
  mergeFree,
} from '../format/layout.js';
import { nameFreeChunk } from '../format/names.js';
import { diffChunks, diffData } from '../inspect/diff.js';
import { counted } from '../syntax.js';

/** One call of the program under test. */
export type Call =
  | { readonly kind: 'create' }
  | { readonly kind: 'allocate'; readonly size: number }
  | { readonly kind: 'free'; readonly address: number };

/** The ways in which a program can fail. The names are stable. */
export type GradeRule =
  | 'crash'
  | 'hang'
  | 'no-map'
  | 'damaged-map'
  | 'missed-merge'
  | 'refused-with-room'
  | 'not-best-fit'
  | 'wrong-split'
  | 'wrong-chunks'
  | 'lost-data';

export interface Fault {
  readonly rule: GradeRule;
  readonly message: string;
  /** The rules of the format that the resulting map breaks. */
  readonly problems?: readonly Problem[];
}

/** Every heap that the rules allow after a call, ours first: any free chunk of the best size, used from either end. */
export function legalOutcomes(call: Call, before: readonly Chunk[]): (readonly Chunk[])[] {
  if (call.kind === 'create') return [[{ start: HEAP_START, size: HEAP_SIZE, used: false }]];
  if (call.kind === 'free') {
    return [mergeFree(before.map((c) => (addressOf(c.start) === call.address ? { ...c, used: false } : c)))];
  }
  const fits = bestFits(call.size, before);
  if (fits.length === 0) return [before];
  return fits.flatMap((fit) =>
    splitsOf(fit, chunkSizeFor(call.size)).map((pieces) => before.flatMap((c) => (c === fit ? pieces : c))),
  );
}

/** What is wrong with the map that a call left, given the valid one that it found; null if nothing. */
export function judge(call: Call, before: Survey | null, after: Survey): Fault | null {
  const { problems } = after;
  if (problems.length > 0) {
    return problems[0].rule === 'unmerged'
      ? { rule: 'missed-merge', message: 'free neighbours were left unmerged', problems }
      : { rule: 'damaged-map', message: 'the map breaks the rules of the format', problems };
  }
  const chunksBefore = before?.chunks ?? [];
  if (!legalOutcomes(call, chunksBefore).some((legal) => diffChunks(legal, after.chunks).length === 0)) {
    return call.kind === 'allocate'
      ? wrongAllocation(call.size, chunksBefore, after.chunks)
      : { rule: 'wrong-chunks', message: WRONG_CHUNKS[call.kind] };
  }
  const [lost] = before === null ? [] : diffData(before.image, after.image, before.chunks, after.chunks);
  if (lost === undefined) return null;
  const where = `${counted(lost.count, 'byte')}, first at offset ${lost.offset}`;
  return { rule: 'lost-data', message: `the user data at address ${lost.address} was changed in ${where}` };
}

const WRONG_CHUNKS = {
  create: 'a new map must be one free chunk',
  allocate: 'an allocation must change one free chunk, and nothing else',
  free: 'a free must free that chunk, merge it with its free neighbours, and change nothing else',
};

function wrongAllocation(request: number, before: readonly Chunk[], after: readonly Chunk[]): Fault {
  const [best] = bestFits(request, before);
  if (best === undefined) {
    return { rule: 'wrong-chunks', message: `${request} bytes fit no free chunk, so nothing may change` };
  }
  const differences = diffChunks(before, after);
  if (differences.length === 0) {
    return {
      rule: 'refused-with-room',
      message: `nothing was allocated, although ${nameFreeChunk(best)} has room`,
    };
  }
  const [taken, ...others] = differences.flatMap(({ a }) => a);
  if (taken.used || others.length > 0) return { rule: 'wrong-chunks', message: WRONG_CHUNKS.allocate };
  const need = chunkSizeFor(request);
  const needs = `a request of ${request} needs a chunk of ${need}`;
  if (taken.size !== best.size) {
    return {
      rule: 'not-best-fit',
      message: `${needs}, which ${nameFreeChunk(best)} fits best; ${nameFreeChunk(taken)} was taken`,
    };
  }
  const rest = taken.size - need;
  const fate = rest < MIN_CHUNK ? 'must stay in the chunk' : 'must become one free chunk';
  return {
    rule: 'wrong-split',
    message: `${needs}; the other ${rest} bytes of ${nameFreeChunk(taken)} ${fate}`,
  };
}

function bestFits(request: number, chunks: readonly Chunk[]): Chunk[] {
  if (request > MAX_REQUEST) return [];
  const fitting = chunks.filter((chunk) => !chunk.used && chunk.size >= chunkSizeFor(request));
  const best = Math.min(...fitting.map((chunk) => chunk.size));
  return fitting.filter((chunk) => chunk.size === best);
}

function splitsOf(chunk: Chunk, need: number): Chunk[][] {
  const { start } = chunk;
  const rest = chunk.size - need;
  if (rest < MIN_CHUNK) return [[{ ...chunk, used: true }]];
  return [
    [
      { start, size: need, used: true },
      { start: start + need, size: rest, used: false },
    ],
    [
      { start, size: rest, used: false },
      { start: endOf(chunk) - need, size: need, used: true },
    ],
  ];
}
