/**
 * Says what a program did, when it left the right tags and some wrong links. A chunk that grows may stay where it
 * was filed, so a sentence says where a chunk was left, and not that it was put there.
 */
import { type Chunk, DIRECTIONS } from '../../format/layout.js';
import { nameFreeChunk } from '../../format/names.js';
import type { Fault } from './faults.js';
import type { FoundMap } from './found-map.js';

export function linkFault(before: readonly Chunk[], after: readonly Chunk[], found: FoundMap): Fault {
  const wereFree = before.filter((chunk) => !chunk.used);
  const areFree = after.filter((chunk) => !chunk.used);
  const starts = [...wereFree, ...areFree].map(({ start }) => start);
  const [forward, backward] = DIRECTIONS.map((direction) => found.binsReaching(starts, direction));

  const gone = wereFree.filter((old) => !areFree.some(({ start }) => start === old.start));
  const stale = gone.find(({ start }) => forward.has(start) && backward.has(start));
  if (stale !== undefined) {
    return { kind: 'still-filed', did: `left ${nameFreeChunk(stale)} in bin ${forward.get(stale.start)}` };
  }

  const made = areFree.find(
    ({ start, size }) => !wereFree.some((old) => old.start === start && old.size === size),
  );
  if (made !== undefined) {
    const bin = forward.get(made.start) ?? backward.get(made.start);
    if (bin === undefined) {
      return { kind: 'unfiled', did: `left no bin whose links lead to ${nameFreeChunk(made)}` };
    }
    if (bin !== found.encoding.bin(made.size)) {
      return { kind: 'wrong-bin', did: `left ${nameFreeChunk(made)} in bin ${bin}` };
    }
  }

  const inRingOrder = [...forward.keys()].flatMap((start) =>
    areFree.filter((chunk) => chunk.start === start),
  );
  for (const [index, second] of inRingOrder.entries()) {
    const first = inRingOrder[index - 1];
    const bin = forward.get(second.start);
    if (index > 0 && forward.get(first.start) === bin && first.size > second.size) {
      return { kind: 'ring', did: disorderIn(bin, first, second, made) };
    }
  }
  return { kind: 'ring', did: 'left the right tags, but not the right links' };
}

/** `larger` comes just before `smaller` in the bin. The call has filed no chunk but `made`. */
function disorderIn(bin: number | undefined, larger: Chunk, smaller: Chunk, made?: Chunk): string {
  if (made === smaller) return `left ${nameFreeChunk(smaller)} behind a larger one`;
  if (made === larger) return `left ${nameFreeChunk(larger)} in front of a smaller one`;
  return `left bin ${bin} out of order, with ${nameFreeChunk(larger)} in front of a smaller one`;
}
