import { inFilingOrder, type Survey, survey } from '../check/check.js';
import type { FoundChunk } from '../check/evidence.js';
import type { Problem } from '../check/problem.js';
import type { Dialect } from '../format/dialect.js';
import { MapImage } from '../format/image.js';
import { BIN_HEADERS, type Chunk, DIRECTIONS, footerOf, linkField, mergeFree } from '../format/layout.js';
import { nameNode } from '../format/names.js';

/** One word that a repair rewrote. */
export interface Change {
  readonly offset: number;
  readonly before: number;
  readonly after: number;
  /** Which word it is, such as "the footer of the chunk at 72". */
  readonly field: string;
}

/** A repaired map, and how it came about. */
export interface Repair {
  /** A valid map, in the dialect of the damaged one. */
  readonly bytes: Uint8Array;
  readonly dialect: Dialect;
  /** What was wrong. */
  readonly problems: readonly Problem[];
  readonly changes: readonly Change[];
  /** The chunks kept in use because the damage left their size or status open. */
  readonly uncertain: readonly Chunk[];
}

/**
 * Makes a valid copy of a map: bad tags are restored from their twins, free neighbours are merged,
 * and the bins are rebuilt. Only tags and links are written. A valid map comes back as it is.
 */
export function repairMap(bytes: Uint8Array): Repair {
  const damaged = survey(bytes);
  const { dialect } = damaged.image;
  const chunks = settle(damaged);
  const repaired = new MapImage(new Uint8Array(bytes), dialect);
  repaired.writeStructure(chunks);

  const changes = [...fieldsOf(chunks)]
    .map(([offset, field]) => ({
      offset,
      before: damaged.image.words.get(offset),
      after: repaired.words.get(offset),
      field,
    }))
    .filter(({ before, after }) => before !== after)
    .sort((a, b) => a.offset - b.offset);
  const uncertain = damaged.chunks.filter((chunk) => chunk.uncertain).map(keptInUse);
  return { bytes: repaired.bytes, dialect, problems: damaged.problems, changes, uncertain };
}

const keptInUse = ({ start, size }: FoundChunk): Chunk => ({ start, size, used: true });

/** The chunks of the repaired heap, with those of equal size in the order that the bins had them. */
function settle(damaged: Survey): Chunk[] {
  const settled = mergeFree(damaged.chunks.map((chunk) => (chunk.uncertain ? keptInUse(chunk) : chunk)));
  const place = new Map(inFilingOrder(damaged).map((chunk, index) => [chunk, index]));
  return settled.sort((a, b) => (place.get(a) ?? place.size) - (place.get(b) ?? place.size));
}

/** The offset and name of every tag and link of a heap. */
function* fieldsOf(chunks: readonly Chunk[]): Generator<[number, string]> {
  const linksOf = (node: number): [number, string][] =>
    DIRECTIONS.map((direction) => [linkField(node, direction), `the ${direction} link of ${nameNode(node)}`]);
  yield* BIN_HEADERS.flatMap(linksOf);
  for (const chunk of chunks) {
    yield [chunk.start, `the header of ${nameNode(chunk.start)}`];
    yield [footerOf(chunk), `the footer of ${nameNode(chunk.start)}`];
    if (!chunk.used) yield* linksOf(chunk.start);
  }
}
