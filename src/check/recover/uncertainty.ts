/**
 * Which chunks of a damaged heap are a guess. A repair keeps those in use.
 *
 * find-chunks.ts explains the diagrams. Here a ? marks a chunk that comes out as uncertain. A single bad tag
 * is settled without most of these rules, so take each heap to have more damage somewhere else.
 */
import { ALIGNMENT, type Chunk, endOf, footerOf, isUsedTag, MAP_SIZE } from '../../format/layout.js';
import type { Words } from '../../format/words.js';
import type { FoundChunk } from '../found-chunk.js';
import { endByHeader, startByFooter } from '../walk.js';
import type { Candidate, Evidence } from './evidence.js';
import {
  type IntactTags,
  isConfirmed,
  isFooterRepeated,
  isHeaderRepeated,
  plausibleChunkAt,
} from './intact-tags.js';

/** A chunk as the checker reports it, without the evidence. */
export const asFound = ({ start, size, used }: Chunk, uncertain: boolean): FoundChunk =>
  uncertain ? { start, size, used, uncertain } : { start, size, used };

/** The chunks of the whole heap, marked uncertain wherever another division could be the true one. */
export function markUncertain(
  candidates: readonly Candidate[],
  evidence: Evidence,
  intactTags: IntactTags,
): FoundChunk[] {
  const mayBeUserData = bytesThatMayBeUserData(candidates, evidence.words);
  const chunks = candidates.map((chunk) => discountRepeatedTags(chunk, evidence.words));

  // The first rule that applies decides. Each has its example below.
  const isUncertain = (chunk: Candidate, index: number): boolean => {
    const isFreeByTagsAlone = !chunk.used && !chunk.inBin;
    if (isFreeByTagsAlone && mayBeUserData[chunk.start] === 1) return true;
    if (isConfirmed(chunk, intactTags) && hasGoodTagBesideAnother(chunks, index)) return false;
    if (mayHideChunks(chunk, evidence)) return true;
    if (!chunk.inBin && coversIntactTag(chunk, intactTags)) return true;
    return !hasSureSize(chunks, index);
  };
  return chunks.map((chunk, index) => asFound(chunk, isUncertain(chunk, index)));
}

/**
 * A 1 for each byte where tags alone cannot show that a chunk is free, as they may be someone's data.
 * That is so from the first damaged chunk to the last. No bin has the chunk at 84:
 *
 *   72        84 ?      100
 *   [13 ..  0][16 .. 16][ 0 .. 13]
 *
 * It is also so under a bad tag that says "in use" and would span whole chunks. If the 41 is right after all,
 * then 72 to 112 is one allocation, whose footer is bad:
 *
 *   72        84 ?      100
 *   [41 .. 13][16 .. 16][13 .. 13]
 */
function bytesThatMayBeUserData(chunks: readonly Candidate[], words: Words): Uint8Array {
  const damaged = chunks.filter(({ goodHeader, goodFooter }) => !goodHeader || !goodFooter);
  const marks = new Uint8Array(MAP_SIZE);
  if (damaged.length > 0) marks.fill(1, damaged[0].start, endOf(damaged[damaged.length - 1]));

  const boundaries = new Set([...chunks.map(({ start }) => start), MAP_SIZE]);
  const markSpanOfTag = (tag: number, start: number | null, end: number | null): void => {
    if (start === null || end === null || !isUsedTag(tag)) return;
    if (boundaries.has(start) && boundaries.has(end)) marks.fill(1, start, end);
  };
  for (const chunk of damaged) {
    markSpanOfTag(words.get(chunk.start), chunk.start, endByHeader(words, chunk.start));
    markSpanOfTag(words.get(footerOf(chunk)), startByFooter(words, endOf(chunk)), endOf(chunk));
  }
  return marks;
}

/**
 * A tag in a run of equal words may give the right size by chance, so it is not good unless a bin agrees.
 *
 *   72        84 ?               96
 *   [13 .. 13][13 13 13 13 13 13][13 .. 13]
 */
function discountRepeatedTags(chunk: Candidate, words: Words): Candidate {
  if (chunk.inBin) return chunk;
  const goodHeader = chunk.goodHeader && !isHeaderRepeated(words, chunk);
  const goodFooter = chunk.goodFooter && !isFooterRepeated(words, chunk);
  return { ...chunk, goodHeader, goodFooter };
}

/**
 * Whether a good tag of the chunk touches a neighbour's good tag, or an end of the heap. Next to a bad one,
 * it may be part of the same overrun, as the 17 may be here:
 *
 *   72        84 ?      100
 *   [13 ..  0][17 ..  0][13 .. 13]
 */
function hasGoodTagBesideAnother(chunks: readonly Candidate[], index: number): boolean {
  const { goodHeader, goodFooter } = chunks[index];
  return (goodHeader && hasGoodFooter(chunks[index - 1])) || (goodFooter && hasGoodHeader(chunks[index + 1]));
}

/** Beyond an end of the heap there is no chunk, and no damage either. */
const hasGoodHeader = (chunk: Candidate | undefined): boolean => chunk?.goodHeader ?? true;
const hasGoodFooter = (chunk: Candidate | undefined): boolean => chunk?.goodFooter ?? true;
const isUntagged = (chunk: Candidate | undefined): boolean => !hasGoodHeader(chunk) && !hasGoodFooter(chunk);

/**
 * Whether words within a chunk could be the tags of real chunks.
 *
 *   72 ?
 *   [29 .. 13 17 ..  0]        a footer and a header, of two chunks that would just fill it
 *   [41 .. 13 .. 13 ..  0]     a matching header and footer
 */
export function mayHideChunks(chunk: Chunk, evidence: Evidence): boolean {
  const { words } = evidence;
  const end = endOf(chunk);
  for (let offset = chunk.start; offset < end; offset += ALIGNMENT) {
    const couldDivideHere =
      startByFooter(words, offset) === chunk.start && endByHeader(words, offset) === end;
    if (couldDivideHere) return true;

    const other = plausibleChunkAt(words, offset);
    if (other === null || other.size === chunk.size) continue;
    const competes = offset === chunk.start || endOf(other) <= end;
    // Inside a free chunk, free tags that no bin confirms were merely left behind by a merge.
    const isLeftover = !chunk.used && !other.used && !evidence.candidate(offset, endOf(other)).inBin;
    if (competes && !isLeftover) return true;
  }
  return false;
}

/**
 * Whether an intact tag is taken for this chunk's data, or is to be rewritten as its footer. Its match may lie
 * outside the chunk. The two 25s here would make a chunk of 24 bytes:
 *
 *   72 ?            88
 *   [17 .. 25 ..  0][21 .. 25 .. 21]
 */
const coversIntactTag = (chunk: Candidate, intactTags: IntactTags): boolean =>
  intactTags.countInside(chunk) > 0 || (!chunk.goodFooter && intactTags.has(footerOf(chunk)));

/**
 * Whether the chunk's own tags settle its size. Two good tags do, and so does a good footer with a bin.
 * Otherwise its one good tag must be trustworthy, and must not have an untagged chunk at its other end with
 * which the damage stops. In the first heap, the 13 may be bad too, and 72 to 100 a single chunk:
 *
 *   72 ?      84 ?      100
 *   [13 ..  0][ 0 ..  0][13 .. 13]
 *
 * In the second, one overrun explains all four zeros, so the tags on either side of it are believed:
 *
 *   72        84 ?      100
 *   [13 ..  0][ 0 ..  0][ 0 .. 13]
 */
function hasSureSize(chunks: readonly Candidate[], index: number): boolean {
  const { goodHeader, goodFooter, inBin } = chunks[index];
  if (goodFooter && (goodHeader || inBin)) return true;
  if (goodHeader) {
    const mayIncludeNext = isUntagged(chunks[index + 1]) && hasGoodHeader(chunks[index + 2]);
    return (inBin || hasGoodTagBesideAnother(chunks, index)) && !mayIncludeNext;
  }
  const mayIncludePrevious = isUntagged(chunks[index - 1]) && hasGoodFooter(chunks[index - 2]);
  return hasGoodTagBesideAnother(chunks, index) && !mayIncludePrevious;
}
