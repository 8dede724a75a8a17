/**
 * Works out where the chunks of a damaged heap are. Read this file first, and then:
 *
 *   evidence.ts          what the tags and the bins say about one stretch of the heap
 *   intact-tags.ts       where a header and a footer still match
 *   likeliest-chunks.ts  the division into chunks that contradicts them least
 *   uncertainty.ts       which of those chunks are a guess
 *
 * The diagrams in this folder show a chunk as [header .. footer], with its offset above it. An odd tag is
 * a chunk in use, so 13 is 12 bytes in use, and 16 is 16 bytes free. A 0 is a tag that was overwritten,
 * and a number among the dots is user data. test/check/recover.test.ts runs the examples.
 */
import type { MapImage } from '../../format/image.js';
import { type Chunk, endOf, HEAP_SIZE, totalSize } from '../../format/layout.js';
import type { FoundChunk } from '../found-chunk.js';
import { possibleBoundaries, stretchWithOneTag, walkBackward, walkForward } from '../walk.js';
import { Evidence } from './evidence.js';
import { IntactTags } from './intact-tags.js';
import { likeliestChunks } from './likeliest-chunks.js';
import { asFound, markUncertain, mayHideChunks } from './uncertainty.js';

/** Divides the whole heap into chunks, whatever state its tags are in, and marks those that are a guess. */
export function findChunks(image: MapImage): FoundChunk[] {
  const front = walkForward(image.words);
  if (totalSize(front) === HEAP_SIZE) return front;

  const evidence = new Evidence(image);
  return withOneBadTag(evidence, front) ?? withAnyDamage(evidence);
}

/**
 * The heap, if a single bad tag accounts for all that the tags and bins say. No user data can outweigh that.
 * The walks from the two ends then stop on either side of one chunk, whose other tag spans it:
 *
 *   72        84        100
 *   [13 .. 13][17 ..  0][13 .. 13] ...
 *   --front-->          <--back-------
 */
function withOneBadTag(evidence: Evidence, front: Chunk[]): FoundChunk[] | null {
  const back = walkBackward(evidence.words);
  const stretch = stretchWithOneTag(evidence.words, front, back);
  if (stretch === null) return null;
  const damaged = evidence.candidate(stretch.start, stretch.end);
  // A free chunk that the bins confirm may well hold the old tags of what was merged into it.
  const isUncertain = damaged.used && mayHideChunks(damaged, evidence);
  const chunks = [...front, asFound(damaged, isUncertain), ...back];
  const binsAgree = chunks.every(
    (chunk) => chunk.used || evidence.candidate(chunk.start, endOf(chunk)).inBin,
  );
  return binsAgree ? chunks : null;
}

function withAnyDamage(evidence: Evidence): FoundChunk[] {
  const boundaries = possibleBoundaries(evidence.words);
  const intactTags = new IntactTags(evidence.words, boundaries);
  return markUncertain(likeliestChunks(boundaries, evidence, intactTags), evidence, intactTags);
}
