/**
 * Says what a program did, when the tags that it left are those of no legal result. A wrong word may be one that the
 * program never wrote, so a sentence names an action only where a word has changed to show it.
 */
import { type Chunk, endOf, footerOf, isUsedTag, MIN_CHUNK, sizeInTag, WORD } from '../../format/layout.js';
import { nameFreeChunk, nameNode } from '../../format/names.js';
import type { Call } from '../plans.js';
import type { Fault } from './faults.js';
import type { FoundMap } from './found-map.js';
import { allocationAt, bestFits, needOf } from './legal.js';
import type { Comparison } from './nearest.js';

/** A slip in rounding, or in counting the tags, is off by at most this many bytes. */
const NEAR = 8;
const WRONG_TAGS: Fault = { kind: 'tags', did: 'left wrong tags' };

export function tagFault(call: Call, before: readonly Chunk[], { legal, found }: Comparison): Fault {
  const after = legal.chunks;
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
  if (found.hasTags(before)) return { kind: 'tags', did: withTheOldTags(found) };
  return mergeFault(freed, before, found) ?? WRONG_TAGS;
}

const withTheOldTags = (found: FoundMap): string =>
  found.isChanged() ? 'changed the map, but left every tag as it was' : 'left every chunk as it was';

function allocationFault(request: number, before: readonly Chunk[], found: FoundMap): Fault {
  const need = needOf(request);
  const fits = bestFits(request, before);
  const touched = before.filter((chunk) => !found.hasTags([chunk]));
  const fit = touched.find((chunk) => fits.includes(chunk));
  if (fit !== undefined) return cutFault(fit, need, found);

  const isNear = (chunk?: Chunk): boolean => chunk !== undefined && Math.abs(chunk.size - need) <= NEAR;
  if (touched.length === 0)
    return { kind: isNear(fits[0]) ? 'near-miss' : 'refusal', did: withTheOldTags(found) };

  const taken = touched.find((chunk) => !chunk.used && tagsOf(chunk, found).some(isUsedTag));
  if (taken === undefined) return WRONG_TAGS;
  // A stray write can make a tag odd too.
  const holdsItsSize = (tag: number): boolean =>
    isUsedTag(tag) && [taken.size, need].some((size) => Math.abs(sizeInTag(tag) - size) <= NEAR);
  const did = tagsOf(taken, found).some(holdsItsSize)
    ? `took ${nameFreeChunk(taken)}${fits.length > 0 ? ' instead' : ''}`
    : `changed a tag of ${nameFreeChunk(taken)}, which it should have left alone`;
  if (isNear(fits[0]) || isNear(taken)) return { kind: 'near-miss', did };
  return { kind: fits.length > 0 ? 'choice' : 'tags', did };
}

/** The words that stand where a chunk has its header and its footer. */
const tagsOf = (chunk: Chunk, found: FoundMap): number[] =>
  [chunk.start, footerOf(chunk)].map((offset) => found.words.get(offset));

/** The right chunk was taken, and cut wrongly. */
function cutFault(fit: Chunk, need: number, found: FoundMap): Fault {
  const rest = fit.size - need;
  const madeAtEitherEnd = (size: number): boolean =>
    size > 0 &&
    size <= fit.size &&
    [fit.start, endOf(fit) - size].some((start) => found.hasTags([{ start, size, used: true }]));

  // A remainder begins behind an allocation at the low end, and ends in front of one at the high end.
  const wroteARemainderTag = [fit.start + need, fit.start + rest - WORD].some(
    (offset) => rest > 0 && found.wrote(offset, rest),
  );

  if (rest >= MIN_CHUNK && madeAtEitherEnd(fit.size)) {
    const did = wroteARemainderTag
      ? "wrote a remainder's tag, but gave the allocation the size of the whole chunk"
      : 'took the whole chunk, and split nothing off';
    return { kind: 'split', did };
  }
  if (rest >= MIN_CHUNK && madeAtEitherEnd(need))
    return { kind: 'tags', did: 'left the remainder with wrong tags' };
  if (rest > 0 && madeAtEitherEnd(need)) {
    const did = wroteARemainderTag
      ? `made a chunk of just ${need}, and split off the remainder of ${rest}`
      : `wrote ${need} in the tags, and not ${fit.size}, so the other ${rest} bytes belong to no chunk`;
    return { kind: 'split', did };
  }
  const made = tagsOf(fit, found).map(sizeInTag).find(madeAtEitherEnd);
  if (made === undefined) return { kind: 'tags', did: `left wrong tags in the chunk at ${fit.start}` };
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
