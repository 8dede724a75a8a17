import type { MapImage } from '../../format/image.js';
import { type Chunk, endOf, HEAP_SIZE, totalSize } from '../../format/layout.js';
import type { FoundChunk } from '../found-chunk.js';
import { bridgeBetween, possibleBoundaries, walkBackward, walkForward } from '../walk.js';
import { cheapestCut } from './cheapest-cut.js';
import { markDoubts, marked, mayHideChunks } from './doubts.js';
import { Evidence } from './evidence.js';
import { Landmarks } from './landmarks.js';

/** Cuts the whole heap into chunks, whatever state its tags are in, and marks those that are a guess. */
export function findChunks(image: MapImage): FoundChunk[] {
  const front = walkForward(image.words);
  if (totalSize(front) === HEAP_SIZE) return front;

  const evidence = new Evidence(image);
  return withOneBadTag(evidence, front) ?? withAnyDamage(evidence);
}

/** The heap, if a single bad tag accounts for all that the tags and bins say. No user data can outweigh that. */
function withOneBadTag(evidence: Evidence, front: Chunk[]): FoundChunk[] | null {
  const { words } = evidence;
  const back = walkBackward(words);
  const bridge = bridgeBetween(words, front, back);
  if (bridge === null) return null;
  const chunk = evidence.between(bridge.start, bridge.end);
  // A free chunk that the bins confirm may well hold the old tags of what was merged into it.
  const chunks = [...front, marked(chunk, chunk.used && mayHideChunks(chunk, evidence)), ...back];
  return chunks.every((each) => each.used || evidence.between(each.start, endOf(each)).filed) ? chunks : null;
}

function withAnyDamage(evidence: Evidence): FoundChunk[] {
  const boundaries = possibleBoundaries(evidence.words);
  const landmarks = new Landmarks(evidence.words, boundaries);
  return markDoubts(cheapestCut(boundaries, evidence, landmarks), evidence, landmarks);
}
