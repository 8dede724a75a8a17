import { isBytes, requireThat } from '../errors.js';
import { type Dialect, dialectsLike } from '../format/dialect.js';
import type { MapImage } from '../format/image.js';
import { BIN_COUNT, footerOf, MAP_SIZE } from '../format/layout.js';
import { nameDialect } from '../format/names.js';
import { checkBins } from './bins.js';
import { countLinkedHeaders, inEachDialect, inLikeliestDialect } from './detect-dialect.js';
import { wrongSize } from './file-size.js';
import type { FoundChunk } from './found-chunk.js';
import { checkLinks, type Ring } from './links.js';
import { DamagedMapError, type FoundProblem, isDamage, type Problem } from './problem.js';
import { findChunks } from './recover/find-chunks.js';
import { checkMerging, checkTags } from './tags.js';

/** All that can be read from a map, valid or not. */
export interface MapAnalysis {
  readonly image: MapImage;
  /** The whole heap, in address order. */
  readonly chunks: readonly FoundChunk[];
  readonly rings: readonly Ring[];
  /** Causes before their effects: tags, then links, then which bin each chunk is in. */
  readonly problems: readonly Problem[];
  /** The other words that some of them cover. A `Problem` has none, since users get it as it is. */
  readonly alsoAt: ReadonlyMap<Problem, readonly number[]>;
  /** What was taken for granted to get a map out of a file of the wrong size. */
  readonly assumed?: string;
  /** For such a file, how many of the map's bytes it gave. Zeros stand for the rest. */
  readonly knownBytes?: number;
}

/** The verdict on a map. */
export interface CheckReport {
  readonly ok: boolean;
  /** The dialect that it was read in; null when the bytes are not the size of a map. */
  readonly dialect: Dialect | null;
  /** Every broken rule, the root cause first. */
  readonly problems: readonly Problem[];
}

/** Finds every rule that the bytes break, without changing them. What `dialect` leaves out is detected. */
export function checkMap(bytes: Uint8Array, dialect: Partial<Dialect> = {}): CheckReport {
  requireArguments(bytes, dialect);
  if (bytes.length !== MAP_SIZE) return { ok: false, dialect: null, problems: [wrongSize(bytes).problem] };
  const { image, problems } = analyseMap(bytes, dialect);
  return { ok: problems.length === 0, dialect: image.dialect, problems };
}

/** Reads 65,536 bytes as a map, in time linear in their number, trusting no tag or link. */
export function analyseMap(bytes: Uint8Array, wanted: Partial<Dialect> = {}): MapAnalysis {
  requireArguments(bytes, wanted);
  if (bytes.length !== MAP_SIZE) throw new DamagedMapError([wrongSize(bytes).problem]);
  const candidates = inEachDialect(bytes, wanted);
  const valid = firstValid(candidates);
  if (valid !== undefined) return valid;

  const likeliest = inLikeliestDialect(candidates);
  const other = firstValid(inEachDialect(bytes, {}));
  if (other === undefined) return analyseImage(likeliest);
  const message = `the map is valid with ${nameDialect(other.image.dialect)}; expected ${nameDialect(likeliest.dialect)}`;
  return { ...other, problems: [{ rule: 'dialect', offset: 0, message }] };
}

/** Like `analyseMap`, but throws unless the map is valid. */
export function analyseValidMap(bytes: Uint8Array, wanted: Partial<Dialect> = {}): MapAnalysis {
  const result = analyseMap(bytes, wanted);
  if (result.problems.length > 0) throw new DamagedMapError(result.problems);
  return result;
}

/**
 * Like `analyseMap`, but makes what it can of a file of the wrong size, and throws only if that is no map at all.
 * Given the `size` of a long file, it needs only the first `MAX_DIAGNOSED_BYTES`.
 */
export function analyseAnySize(bytes: Uint8Array, wanted: Partial<Dialect> = {}, size?: number): MapAnalysis {
  requireArguments(bytes, wanted);
  if (bytes.length === MAP_SIZE) return analyseMap(bytes, wanted);
  const { problem, resized } = wrongSize(bytes, size);
  if (resized === undefined) throw new DamagedMapError([problem]);
  const { assumed, knownBytes } = resized;
  const found = analyseMap(resized.bytes, wanted);
  const lostData = (chunk: FoundChunk): boolean => chunk.used && footerOf(chunk) > knownBytes;
  const chunks = found.chunks.map((chunk) => (lostData(chunk) ? { ...chunk, uncertain: true } : chunk));
  return { ...found, chunks, problems: [problem, ...found.problems], assumed, knownBytes };
}

/** The chunks in the order that `MapImage.writeStructure` needs to rebuild the same rings. */
export function inRingOrder({ chunks, rings }: MapAnalysis): FoundChunk[] {
  return [...new Set([...rings.flatMap((ring) => ring.chunks), ...chunks])];
}

/** The offset of each word that a problem covers. */
export const wordsOf = (problem: Problem, { alsoAt }: MapAnalysis): number[] => [
  ...new Set([problem.offset, ...(alsoAt.get(problem) ?? [])]),
];

/** The offset of each word that is damaged. A wrong size or dialect is the fault of no word. */
export const damagedWords = (analysis: MapAnalysis): number[] =>
  analysis.problems.filter(isDamage).flatMap((problem) => wordsOf(problem, analysis));

function firstValid(images: readonly MapImage[]): MapAnalysis | undefined {
  for (const image of images) {
    const result = countLinkedHeaders(image) === BIN_COUNT ? analyseImage(image) : undefined;
    if (result?.problems.length === 0) return result;
  }
  return undefined;
}

function analyseImage(image: MapImage): MapAnalysis {
  const chunks = findChunks(image);
  const { rings, problems: badLinks } = checkLinks(image, chunks);
  const found: FoundProblem[] = [
    ...checkTags(image.words, chunks),
    ...badLinks,
    ...checkMerging(chunks),
    ...checkBins(chunks, rings),
  ];
  const alsoAt = new Map(found.map(({ alsoAt = [], ...problem }) => [problem, alsoAt]));
  return { image, chunks, rings, problems: [...alsoAt.keys()], alsoAt };
}

function requireArguments(bytes: Uint8Array, dialect: Partial<Dialect>): void {
  requireThat(isBytes(bytes), 'a map', 'given as a Uint8Array', bytes);
  dialectsLike(dialect);
}
