/** Says what a program did, when the tags that it left are those of no legal result. */
import { type Chunk, endOf, footerOf, isUsedTag, MIN_CHUNK, sizeInTag } from '../../format/layout.js';
import { nameFreeChunk, nameNode } from '../../format/names.js';
import type { Call } from '../plans.js';
import type { Fault } from './faults.js';
import type { FoundMap } from './found-map.js';
import { allocationAt, bestFits, needOf } from './legal.js';

/** A slip in rounding, or in counting the tags, is off by at most this many bytes. */
const NEAR = 8;
const WRONG_TAGS: Fault = { kind: 'tags', did: 'wrote wrong tags' };
const DID_NOTHING = 'left every chunk as it was';

/** `after` is the nearest legal result. */
export function tagFault(
  call: Call,
  before: readonly Chunk[],
  after: readonly Chunk[],
  found: FoundMap,
): Fault {
  const made = after.filter((chunk) => !before.includes(chunk));
  const spoilt = after.find((chunk) => !found.hasTags([chunk]));
  if (spoilt !== undefined && made.length > 0 && found.hasTags(made)) {
    return {
      kind: 'other-tag',
      did: `changed a tag of ${nameNode(spoilt.start)}, which it should have left alone`,
    };
  }
  if (call.kind === 'allocate') return allocationFault(call.size, before, found);
  const freed = call.kind === 'free' ? allocationAt(call.address, before) : undefined;
  if (freed === undefined) return WRONG_TAGS;
  if (found.hasTags(before)) return { kind: 'tags', did: DID_NOTHING };
  return mergeFault(freed, before, found) ?? WRONG_TAGS;
}

function allocationFault(request: number, before: readonly Chunk[], found: FoundMap): Fault {
  const need = needOf(request);
  const fits = bestFits(request, before);
  const touched = before.filter((chunk) => !found.hasTags([chunk]));
  const fit = touched.find((chunk) => fits.includes(chunk));
  if (fit !== undefined) return cutFault(fit, need, found);

  const isNear = (chunk?: Chunk): boolean => chunk !== undefined && Math.abs(chunk.size - need) <= NEAR;
  if (touched.length === 0) return { kind: isNear(fits[0]) ? 'near-miss' : 'refusal', did: DID_NOTHING };

  const isTaken = (chunk: Chunk): boolean =>
    [chunk.start, footerOf(chunk)].some((offset) => isUsedTag(found.words.get(offset)));
  const taken = touched.find((chunk) => !chunk.used && isTaken(chunk));
  if (taken === undefined) return WRONG_TAGS;
  const did = `took ${nameFreeChunk(taken)}${fits.length > 0 ? ' instead' : ''}`;
  if (isNear(fits[0]) || isNear(taken)) return { kind: 'near-miss', did };
  return { kind: fits.length > 0 ? 'choice' : 'tags', did };
}

/** The right chunk was taken, and cut wrongly. */
function cutFault(fit: Chunk, need: number, found: FoundMap): Fault {
  const rest = fit.size - need;
  const [header, footer] = [fit.start, footerOf(fit)].map((offset) => found.words.get(offset));
  const madeAtEitherEnd = (size: number): boolean =>
    size > 0 &&
    size <= fit.size &&
    [fit.start, endOf(fit) - size].some((start) => found.hasTags([{ start, size, used: true }]));

  if (rest >= MIN_CHUNK && madeAtEitherEnd(fit.size)) {
    const hasRemainderHeader = found.words.get(fit.start + need) === rest;
    const did = hasRemainderHeader
      ? "wrote a remainder's header, but gave the allocation the size of the whole chunk"
      : 'took the whole chunk, and split nothing off';
    return { kind: 'split', did };
  }
  if (rest >= MIN_CHUNK && madeAtEitherEnd(need))
    return { kind: 'tags', did: 'gave the remainder wrong tags' };
  if (rest > 0 && madeAtEitherEnd(need)) {
    return { kind: 'split', did: `made a chunk of just ${need}, and split off the remainder of ${rest}` };
  }
  const made = [header, footer].map(sizeInTag).find(madeAtEitherEnd);
  if (made === undefined) return { kind: 'tags', did: 'gave the new chunk wrong tags' };
  return { kind: 'size', did: `made a chunk of ${made}, not ${rest < MIN_CHUNK ? fit.size : need}` };
}

/** If a free has made a sound chunk, but out of the wrong neighbours: which they are. */
function mergeFault(freed: Chunk, before: readonly Chunk[], found: FoundMap): Fault | undefined {
  const index = before.indexOf(freed);
  const [previous, next] = [before[index - 1], before[index + 1]];
  for (const first of [previous ?? freed, freed]) {
    for (const last of [next ?? freed, freed]) {
      if (!found.hasTags([{ start: first.start, size: endOf(last) - first.start, used: false }])) continue;
      const sides = [
        { side: 'before', neighbour: previous, isMerged: first !== freed },
        { side: 'after', neighbour: next, isMerged: last !== freed },
      ];
      // A merge that misses a tag can leave the freed chunk's own two standing. The neighbour's then show it.
      const leftAlone = sides.flatMap(({ neighbour, isMerged }) => (isMerged ? [] : (neighbour ?? [])));
      if (!found.hasTags(leftAlone)) continue;
      const wrongSides = sides.filter(({ neighbour, isMerged }) => {
        const mustMerge = neighbour?.used === false;
        return isMerged !== mustMerge;
      });
      if (wrongSides.length === 0) return undefined;
      const slips = wrongSides.map(({ side, isMerged }) =>
        isMerged ? `merged with the chunk in use ${side} it` : `did not merge with the free chunk ${side} it`,
      );
      const kind = wrongSides.some(({ isMerged }) => isMerged) ? 'tags' : 'missed-merge';
      return { kind, did: slips.join(', and ') };
    }
  }
  return undefined;
}
