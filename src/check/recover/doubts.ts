/** Which chunks of a damaged heap are a guess. */
import { ALIGNMENT, type Chunk, endOf, footerOf, isUsedTag, MAP_SIZE, WORD } from '../../format/layout.js';
import type { FoundChunk } from '../found-chunk.js';
import { endByHeader, startByFooter } from '../walk.js';
import { isWitnessedTwice } from './cheapest-cut.js';
import type { Candidate, Evidence } from './evidence.js';
import { isFiller, type Landmarks, landmarkAt } from './landmarks.js';

export const marked = ({ start, size, used }: Chunk, uncertain: boolean): FoundChunk =>
  uncertain ? { start, size, used, uncertain } : { start, size, used };

/** The chunks of a cut, marked uncertain wherever another reading could be the true one. */
export function markDoubts(
  cut: readonly Candidate[],
  evidence: Evidence,
  landmarks: Landmarks,
): FoundChunk[] {
  const disputed = disputedBytes(cut, evidence);
  const chunks = cut.map((chunk) => withoutFiller(chunk, evidence));
  return chunks.map((chunk, index) => {
    if (!chunk.used && !chunk.filed && disputed[chunk.start] === 1) return marked(chunk, true);
    if (isWitnessedTwice(chunk, landmarks) && isAnchored(chunks, index)) return marked(chunk, false);
    const overrules = mayHideChunks(chunk, evidence) || (!chunk.filed && takesLandmarkTag(chunk, landmarks));
    return marked(chunk, overrules || !hasSureBounds(chunks, index));
  });
}

/** Whether tags within a chunk could be those of real chunks: an intact one, or two that would just fill it. */
export function mayHideChunks(chunk: Chunk, evidence: Evidence): boolean {
  const { words } = evidence;
  const end = endOf(chunk);
  for (let offset = chunk.start; offset < end; offset += ALIGNMENT) {
    if (startByFooter(words, offset) === chunk.start && endByHeader(words, offset) === end) return true;
    const inner = landmarkAt(words, offset);
    const isOther =
      inner !== null && inner.size !== chunk.size && (offset === chunk.start || endOf(inner) <= end);
    // Inside a free chunk, free tags that no bin confirms are leftovers.
    if (isOther && (chunk.used || inner.used || evidence.between(offset, endOf(inner)).filed)) return true;
  }
  return false;
}

/** Whether a tag of some intact chunk is taken for this one's data, or is rewritten as its footer. */
const takesLandmarkTag = (chunk: Candidate, landmarks: Landmarks): boolean =>
  landmarks.countInside(chunk) > 0 || (!chunk.byFooter && landmarks.has(footerOf(chunk)));

/** A tag that is one of a run of equal words may be the right size by chance. */
function withoutFiller(chunk: Candidate, { words }: Evidence): Candidate {
  if (chunk.filed) return chunk;
  const byHeader = chunk.byHeader && !isFiller(words, chunk.start, WORD);
  const byFooter = chunk.byFooter && !isFiller(words, footerOf(chunk), -WORD);
  return { ...chunk, byHeader, byFooter };
}

/** Whether a good tag of the chunk has a good one beside it. Next to a bad one, it may be part of the same overrun. */
function isAnchored(cut: readonly Candidate[], index: number): boolean {
  const soundBefore = cut[index - 1]?.byFooter ?? true;
  const soundAfter = cut[index + 1]?.byHeader ?? true;
  return (cut[index].byHeader && soundBefore) || (cut[index].byFooter && soundAfter);
}

function hasSureBounds(cut: readonly Candidate[], index: number): boolean {
  const { byHeader, byFooter, filed } = cut[index];
  if (byFooter && (byHeader || filed)) return true;
  if (byHeader)
    return (filed || isAnchored(cut, index)) && !isLoneGap(cut[index + 1], cut[index + 2]?.byHeader);
  return isAnchored(cut, index) && !isLoneGap(cut[index - 1], cut[index - 2]?.byFooter);
}

/** Whether a neighbour has no good tag, and the damage ends with it. The two could as well be one chunk. */
function isLoneGap(neighbour: Candidate | undefined, soundBeyond = true): boolean {
  return neighbour !== undefined && !neighbour.byHeader && !neighbour.byFooter && soundBeyond;
}

/**
 * A 1 for each byte where tags alone cannot show that a chunk is free, as they may be someone's data:
 * from the first damaged chunk to the last, and under an overruled tag that says "in use" and spans whole chunks.
 */
function disputedBytes(cut: readonly Candidate[], { words }: Evidence): Uint8Array {
  const damaged = cut.filter(({ byHeader, byFooter }) => !byHeader || !byFooter);
  const disputed = new Uint8Array(MAP_SIZE);
  if (damaged.length > 0) disputed.fill(1, damaged[0].start, endOf(damaged[damaged.length - 1]));

  const boundaries = new Set([...cut.map(({ start }) => start), MAP_SIZE]);
  const claim = (tagOffset: number, start: number | null, end: number | null): void => {
    if (start === null || end === null || !isUsedTag(words.get(tagOffset))) return;
    if (boundaries.has(start) && boundaries.has(end)) disputed.fill(1, start, end);
  };
  for (const chunk of damaged) {
    claim(chunk.start, chunk.start, endByHeader(words, chunk.start));
    claim(footerOf(chunk), startByFooter(words, endOf(chunk)), endOf(chunk));
  }
  return disputed;
}
