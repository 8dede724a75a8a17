/** What one call does to a heap, in a sentence. The grader, `--explain` and the page all say it this way. */

import {
  binOf,
  type Chunk,
  chunkAround,
  chunkSizeFor,
  endOf,
  HEAP_START,
  MAP_SIZE,
} from '../format/layout.js';
import { nameBin } from '../format/names.js';
import { statsOf } from '../map/stats.js';

export type HeapCall =
  | { readonly kind: 'allocate'; readonly size: number }
  | { readonly kind: 'free'; readonly address: number }
  | { readonly kind: 'resize'; readonly address: number; readonly size: number };

/**
 * `after` may be any result that the rules allow, not only ours. Its free chunks of equal size must come in the
 * order in which their bin has them.
 */
export function describeCall(call: HeapCall, before: readonly Chunk[], after: readonly Chunk[]): string {
  const made = chunkMade(before, after);
  if (call.kind === 'allocate') {
    const outcome =
      made === undefined ? describeNoRoom(before) : describeAllocation(call.size, made, before, after);
    return `A request of ${call.size} needs a chunk of ${needFor(call.size)}, tags included; ${outcome}.`;
  }
  const old = chunkAround(before, call.address) as Chunk;
  if (call.kind === 'free') return `Address ${call.address} is freed: ${describeFree(old, before, after)}.`;
  const needs = `Resizing address ${call.address} to ${call.size} needs a chunk of ${needFor(call.size)}`;
  return `${needs}; ${describeResize(call.size, old, made, before, after)}.`;
}

/** The chunk in use that a call has made or resized, if any. */
export function chunkMade(before: readonly Chunk[], after: readonly Chunk[]): Chunk | undefined {
  const oldSizes = new Map(before.filter(({ used }) => used).map(({ start, size }) => [start, size]));
  return after.find(({ start, size, used }) => used && oldSizes.get(start) !== size);
}

function describeAllocation(
  request: number,
  chunk: Chunk,
  before: readonly Chunk[],
  after: readonly Chunk[],
): string {
  const need = chunkSizeFor(request);
  const source = chunkAround(before, chunk.start) as Chunk;
  const ownBin = binOf(need);
  const isPassedOver = binOf(source.size) > ownBin && chunksInBin(ownBin, before).length > 0;
  const search = isPassedOver ? `every chunk in its own bin, ${ownBin}, is too small, so ` : '';
  const chosen = `${search}the best fit is the free ${nameChunk(source)}`;
  const rest = source.size - need;
  if (rest === 0) return `${chosen}, which fits exactly and leaves no remainder`;
  if (chunk.size === source.size) {
    return `${chosen}, which is taken whole, as a remainder of ${rest} bytes is too small to split off`;
  }
  const remainder = chunkAround(after, chunk.start === source.start ? endOf(chunk) : source.start) as Chunk;
  return `${chosen}, which is split, and the remainder of ${rest} bytes ${describePlaceInBin(remainder, after)}`;
}

function describeFree(chunk: Chunk, before: readonly Chunk[], after: readonly Chunk[]): string {
  const merged = chunkAround(after, chunk.start) as Chunk;
  const [previous, next] = [chunk.start - 1, endOf(chunk)].map((offset) => chunkAround(before, offset));
  const neighbours = [
    ...(previous?.used === false ? [`the free ${nameChunk(previous)} before it`] : []),
    ...(next?.used === false ? [`the free ${nameChunk(next)} after it`] : []),
  ];
  const subject = `the ${nameChunk(chunk)}${describeEdge(chunk)}`;
  if (neighbours.length === 0)
    return `${subject} has no free neighbour, and ${describePlaceInBin(merged, after)}`;
  return `${subject} merges with ${neighbours.join(' and ')}, and the result of ${merged.size} bytes ${describePlaceInBin(merged, after)}`;
}

function describeResize(
  request: number,
  old: Chunk,
  now: Chunk | undefined,
  before: readonly Chunk[],
  after: readonly Chunk[],
): string {
  if (now === undefined) {
    return needFor(request) <= old.size
      ? `the ${nameChunk(old)} stays as it is`
      : `the ${nameChunk(old)} can neither grow nor move, so there is no room, and nothing changes`;
  }
  if (now.start === old.start) {
    const how = now.size < old.size ? 'shrinks in place' : 'grows into the free chunk after it';
    return `the ${nameChunk(old)} ${how}, to ${now.size} bytes`;
  }
  if (now.start < old.start && endOf(now) > old.start) {
    return `nothing else fits, so the ${nameChunk(old)} slides down to ${now.start} and grows to ${now.size} bytes`;
  }
  const source = chunkAround(before, now.start) as Chunk;
  const left = chunkAround(after, old.start) as Chunk;
  return (
    `the ${nameChunk(old)} cannot grow in place, so it moves to the best fit, the free ${nameChunk(source)}; ` +
    `its old place is now ${left.size > old.size ? 'part of ' : ''}the free ${nameChunk(left)}, which ${describePlaceInBin(left, after)}`
  );
}

/** The bin of a free chunk, and its two neighbours on that bin's ring. */
function describePlaceInBin(chunk: Chunk, heap: readonly Chunk[]): string {
  const { size } = chunk;
  const ring = chunksInBin(binOf(size), heap).sort((a, b) => a.size - b.size);
  const [previous, next] = [ring[ring.indexOf(chunk) - 1], ring[ring.indexOf(chunk) + 1]];
  const place = [
    previous && `behind the ${nameChunk(previous)}`,
    next && `in front of the ${nameChunk(next)}`,
  ];
  return [`goes to ${nameBin(binOf(size))}`, place.filter(Boolean).join(' and ')].filter(Boolean).join(', ');
}

function describeEdge(chunk: Chunk): string {
  const [isFirst, isLast] = [chunk.start === HEAP_START, endOf(chunk) === MAP_SIZE];
  if (isFirst && isLast) return ', which is the whole heap,';
  return isFirst || isLast ? `, which is the ${isFirst ? 'first' : 'last'} of the heap,` : '';
}

function describeNoRoom(chunks: readonly Chunk[]): string {
  return `there is no room, so nothing changes; the largest request that would fit is ${statsOf(chunks).largestRequest}`;
}

/** Like `chunkSizeFor`, for a request of any size. */
const needFor = (request: number): number =>
  request - (request % MAP_SIZE) + chunkSizeFor(request % MAP_SIZE);

const chunksInBin = (bin: number, heap: readonly Chunk[]): Chunk[] =>
  heap.filter(({ size, used }) => !used && binOf(size) === bin);

const nameChunk = ({ start, size }: Chunk): string => `${size}-byte chunk at ${start}`;
