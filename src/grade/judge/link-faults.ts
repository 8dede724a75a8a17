/** Says what a program did, when it left the right tags and some wrong links. */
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
  if (stale !== undefined) return { kind: 'still-filed', did: `left ${nameFreeChunk(stale)} in its bin` };

  const made = areFree.find(
    ({ start, size }) => !wereFree.some((old) => old.start === start && old.size === size),
  );
  if (made !== undefined) {
    const bin = forward.get(made.start) ?? backward.get(made.start);
    if (bin === undefined) return { kind: 'unfiled', did: `put ${nameFreeChunk(made)} in no bin` };
    if (bin !== found.encoding.bin(made.size)) {
      return { kind: 'wrong-bin', did: `put ${nameFreeChunk(made)} in bin ${bin}` };
    }
  }

  const inRingOrder = [...forward.keys()].flatMap((start) =>
    areFree.filter((chunk) => chunk.start === start),
  );
  const unsorted = inRingOrder.find((chunk, index) => {
    const previous = inRingOrder[index - 1];
    return (
      index > 0 && forward.get(previous.start) === forward.get(chunk.start) && previous.size > chunk.size
    );
  });
  if (unsorted !== undefined)
    return { kind: 'ring', did: `put ${nameFreeChunk(unsorted)} behind a larger one` };
  return { kind: 'ring', did: 'wrote the right tags, but not the right links' };
}
