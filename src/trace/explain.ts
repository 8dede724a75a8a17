import { binOf, type Chunk, chunkAround, chunkSizeFor, endOf } from '../format/layout.js';
import { statsOf } from '../map/stats.js';
import type { Operation } from './parse.js';

/** The heap, and the address that an operation's id holds in it. */
export interface Moment {
  readonly chunks: readonly Chunk[];
  readonly address: number | null;
}

/** What one operation did, in a sentence: which chunk was chosen, split or merged. */
export function explain(
  { kind, id, size }: Operation,
  succeeded: boolean,
  before: Moment,
  after: Moment,
): string {
  const verb = {
    a: `Allocate ${size} bytes for id ${id}`,
    r: `Resize id ${id} to ${size} bytes`,
    f: `Free id ${id}`,
  }[kind];
  return `${verb}: ${succeeded ? outcome(size, before, after) : noRoom(before.chunks)}.`;
}

function outcome(size: number, before: Moment, after: Moment): string {
  const [old, now] = [chunkOf(before), chunkOf(after)];
  if (old === undefined)
    return now === undefined ? 'there is nothing to do' : taken(size, now, before.chunks);
  if (now === undefined) return freed(old, before.chunks, after.chunks);
  if (now.start === old.start) {
    if (now.size === old.size) return `the ${name(old)} stays as it is`;
    const how = now.size < old.size ? 'shrinks in place' : 'grows into the free chunk after it';
    return `the ${name(old)} ${how}, to ${now.size} bytes`;
  }
  if (now.start < old.start && endOf(now) > old.start) {
    return `nothing else fits, so the ${name(old)} slides down to ${now.start} and grows to ${now.size} bytes`;
  }
  return `it cannot grow in place, so it moves; ${taken(size, now, before.chunks)}; the old ${name(old)} is freed`;
}

function taken(request: number, chunk: Chunk, before: readonly Chunk[]): string {
  const source = chunkAround(before, chunk.start) as Chunk;
  const chosen = `the best fit for ${chunkSizeFor(request)} is the free ${name(source)}`;
  const rest = source.size - chunk.size;
  if (rest > 0) return `${chosen}, which is split, and the other ${rest} bytes go to bin ${binOf(rest)}`;
  return `${chosen}, ${chunk.size === chunkSizeFor(request) ? 'exactly' : 'taken whole as the rest is too small to split off'}`;
}

function freed(chunk: Chunk, before: readonly Chunk[], after: readonly Chunk[]): string {
  const merged = chunkAround(after, chunk.start) as Chunk;
  const neighbours = before.filter((other) => other !== chunk && chunkAround([merged], other.start));
  const filed = `goes to bin ${binOf(merged.size)}`;
  if (neighbours.length === 0) return `the ${name(chunk)} has no free neighbour, and ${filed}`;
  const others = neighbours.map((other) => `the free ${name(other)}`).join(' and ');
  return `the ${name(chunk)} merges with ${others}, and the result of ${merged.size} bytes ${filed}`;
}

function noRoom(chunks: readonly Chunk[]): string {
  return `no room, so nothing changes; the largest free chunk holds ${statsOf(chunks).largestRequest} bytes`;
}

const name = ({ start, size }: Chunk): string => `${size}-byte chunk at ${start}`;

const chunkOf = ({ chunks, address }: Moment): Chunk | undefined =>
  address === null ? undefined : chunkAround(chunks, address);
