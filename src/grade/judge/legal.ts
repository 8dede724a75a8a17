/** The chunks that the rules allow a call to leave. They follow from the map before the call, never from a damaged one. */
import {
  addressOf,
  type Chunk,
  chunkSizeFor,
  EMPTY_HEAP,
  MAX_REQUEST,
  MIN_CHUNK,
  mergeFree,
} from '../../format/layout.js';
import type { Call } from '../plans.js';

/** Every heap that a call may leave if a split uses this end, the most usual first. A chunk that stays is the same object. */
export function legalHeaps(call: Call, before: readonly Chunk[], splitsHigh = false): (readonly Chunk[])[] {
  switch (call.kind) {
    case 'create':
      return before.length === 0 ? [EMPTY_HEAP] : [EMPTY_HEAP, before];
    case 'export':
      return [EMPTY_HEAP];
    case 'free': {
      const freed = allocationAt(call.address, before);
      return [mergeFree(before.map((chunk) => (chunk === freed ? { ...chunk, used: false } : chunk)))];
    }
    case 'allocate': {
      const heaps = bestFits(call.size, before).map((fit) =>
        before.flatMap((chunk) => (chunk === fit ? take(fit, needOf(call.size), splitsHigh) : chunk)),
      );
      // A request of 0 may be refused, or be given the smallest chunk.
      return heaps.length === 0 || call.size === 0 ? [before, ...heaps] : heaps;
    }
    default:
      return [before];
  }
}

export const allocationAt = (address: number, chunks: readonly Chunk[]): Chunk | undefined =>
  chunks.find(({ start, used }) => used && addressOf(start) === address);

/** The size of the chunk that a request needs. */
export const needOf = (request: number): number => Math.max(MIN_CHUNK, chunkSizeFor(request));

/** The smallest free chunks that hold a request. Any of them will do. */
export function bestFits(request: number, chunks: readonly Chunk[]): Chunk[] {
  if (request < 0 || request > MAX_REQUEST) return [];
  const fitting = chunks.filter((chunk) => !chunk.used && chunk.size >= needOf(request));
  const best = Math.min(...fitting.map((chunk) => chunk.size));
  return fitting.filter((chunk) => chunk.size === best);
}

function take({ start, size }: Chunk, need: number, splitsHigh: boolean): Chunk[] {
  if (size - need < MIN_CHUNK) return [{ start, size, used: true }];
  const lowSize = splitsHigh ? size - need : need;
  return [
    { start, size: lowSize, used: !splitsHigh },
    { start: start + lowSize, size: size - lowSize, used: splitsHigh },
  ];
}
