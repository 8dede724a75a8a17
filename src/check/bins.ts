import { binOf } from '../format/layout.js';
import { nameBin, nameFreeChunk } from '../format/names.js';
import type { FoundChunk } from './found-chunk.js';
import type { Ring } from './links.js';
import type { FoundProblem, Problem } from './problem.js';

/** Compares the heap with the rings: every free chunk is in its own bin, in order of size. */
export function checkBins(chunks: readonly FoundChunk[], rings: readonly Ring[]): FoundProblem[] {
  const reached = new Set(rings.flatMap((ring) => ring.chunks));
  // A chunk behind a bad link is not lost on its own account.
  const lost = chunks.filter(
    (chunk) => !chunk.used && !chunk.uncertain && !reached.has(chunk) && rings[binOf(chunk.size)].closed,
  );
  return [...rings.flatMap(checkRing), ...lost.map(notInBin)];
}

function checkRing(ring: Ring, bin: number): FoundProblem[] {
  const problems: FoundProblem[] = [];
  let previous: FoundChunk | undefined;
  for (const chunk of ring.chunks) {
    if (binOf(chunk.size) !== bin) {
      const message = `${nameFreeChunk(chunk)} is in ${nameBin(bin)}; expected it in ${nameBin(binOf(chunk.size))}`;
      problems.push({ rule: 'wrong-bin', offset: chunk.start, message });
      continue;
    }
    if (previous !== undefined && previous.size > chunk.size) {
      const message = `in bin ${bin}, ${nameFreeChunk(chunk)} comes after ${nameFreeChunk(previous)}; expected increasing sizes`;
      problems.push({ rule: 'bin-order', offset: chunk.start, message, alsoAt: [previous.start] });
    }
    previous = chunk;
  }
  return problems;
}

function notInBin(chunk: FoundChunk): Problem {
  const message = `${nameFreeChunk(chunk)} is in no bin; expected it in ${nameBin(binOf(chunk.size))}`;
  return { rule: 'not-in-bin', offset: chunk.start, message };
}
