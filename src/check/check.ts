import { InvalidArgumentError, isBytes } from '../errors.js';
import type { Dialect } from '../format/dialect.js';
import type { MapImage } from '../format/image.js';
import { BIN_COUNT, MAP_SIZE } from '../format/layout.js';
import { nameDialect } from '../format/names.js';
import { likeliestReading, readings, soundHeaders } from './detect.js';
import type { FoundChunk } from './evidence.js';
import { checkFiling } from './filing.js';
import { findChunks } from './find-chunks.js';
import { checkLinks, type Ring } from './links.js';
import { DamagedMapError, type Problem } from './problem.js';
import { checkMerging, checkTags } from './tags.js';

/** All that can be read from a map, valid or not. */
export interface Survey {
  readonly image: MapImage;
  /** The whole heap, in address order. */
  readonly chunks: readonly FoundChunk[];
  readonly rings: readonly Ring[];
  /** Causes before their effects: tags, then links, then where chunks are filed. */
  readonly problems: readonly Problem[];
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
  requireBytes(bytes);
  if (bytes.length !== MAP_SIZE) return { ok: false, dialect: null, problems: [wrongSize(bytes.length)] };
  const { image, problems } = survey(bytes, dialect);
  return { ok: problems.length === 0, dialect: image.dialect, problems };
}

/** Reads 65,536 bytes as a map, in time linear in their number, trusting no tag or link. */
export function survey(bytes: Uint8Array, wanted: Partial<Dialect> = {}): Survey {
  requireBytes(bytes);
  if (bytes.length !== MAP_SIZE) throw new DamagedMapError([wrongSize(bytes.length)]);
  const candidates = readings(bytes, wanted);
  const valid = firstValid(candidates);
  if (valid !== undefined) return valid;

  const likeliest = likeliestReading(candidates);
  const other = firstValid(readings(bytes, {}));
  if (other === undefined) return surveyImage(likeliest);
  const message = `the map is valid with ${nameDialect(other.image.dialect)}; expected ${nameDialect(likeliest.dialect)}`;
  return { ...other, problems: [{ rule: 'dialect', offset: 0, message }] };
}

/** Like `survey`, but throws unless the map is valid. */
export function surveyValid(bytes: Uint8Array, wanted: Partial<Dialect> = {}): Survey {
  const result = survey(bytes, wanted);
  if (result.problems.length > 0) throw new DamagedMapError(result.problems);
  return result;
}

/** The chunks in the order that `MapImage.writeStructure` needs to rebuild the same rings. */
export function inFilingOrder({ chunks, rings }: Survey): FoundChunk[] {
  return [...new Set([...rings.flatMap((ring) => ring.chunks), ...chunks])];
}

export function wrongSize(size: number): Problem {
  return { rule: 'file-size', offset: 0, message: `not a map: it has ${size} bytes; expected ${MAP_SIZE}` };
}

function firstValid(images: readonly MapImage[]): Survey | undefined {
  for (const image of images) {
    const result = soundHeaders(image) === BIN_COUNT ? surveyImage(image) : undefined;
    if (result?.problems.length === 0) return result;
  }
  return undefined;
}

function surveyImage(image: MapImage): Survey {
  const chunks = findChunks(image);
  const { rings, problems: badLinks } = checkLinks(image, chunks);
  const problems = [
    ...checkTags(image.words, chunks),
    ...badLinks,
    ...checkMerging(chunks),
    ...checkFiling(chunks, rings),
  ];
  return { image, chunks, rings, problems };
}

function requireBytes(bytes: Uint8Array): void {
  if (!isBytes(bytes)) throw new InvalidArgumentError('a map must be given as a Uint8Array');
}
