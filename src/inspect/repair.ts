import { analyseAnySize, inRingOrder, type MapAnalysis } from '../check/check.js';
import type { FoundChunk } from '../check/found-chunk.js';
import type { Problem } from '../check/problem.js';
import type { Dialect } from '../format/dialect.js';
import { type Change, changedFields } from '../format/fields.js';
import { MapImage } from '../format/image.js';
import { type Chunk, mergeFree } from '../format/layout.js';
import type { OwnBytes } from '../format/words.js';

/** A repaired map, and how it came about. */
export interface Repair {
  /** A valid map, in the dialect of the damaged one. */
  readonly bytes: OwnBytes;
  readonly dialect: Dialect;
  /** What was wrong. */
  readonly problems: readonly Problem[];
  readonly changes: readonly Change[];
  /** The chunks kept in use because the damage left their size or status open, or cut off their data. */
  readonly uncertain: readonly Chunk[];
  /** What was taken for granted, if the bytes were not the size of a map. */
  readonly assumed?: string;
}

/**
 * Makes a valid copy of a map: a bad tag is restored from its chunk's other tag, free neighbours are merged,
 * and the bins are rebuilt. Only tags and links are written. A valid map comes back as it is.
 * Bytes that were cut short, have some to spare or were written in text mode are first brought to size.
 * @throws DamagedMapError if they are another size and no map at all, such as text.
 */
export function repairMap(bytes: Uint8Array): Repair {
  return repairAnalysed(analyseAnySize(bytes));
}

/** Writes down the heap that the checker found. */
export function repairAnalysed(damaged: MapAnalysis): Repair {
  const { problems, assumed } = damaged;
  const { bytes, dialect } = damaged.image;
  const chunks = repairedChunks(damaged);
  const copy = new Uint8Array(bytes);
  const repaired = new MapImage(copy, dialect);
  repaired.writeStructure(chunks);

  const changes = changedFields(damaged.image.words, repaired.words, chunks);
  const uncertain = damaged.chunks.filter((chunk) => chunk.uncertain).map(keptInUse);
  return { bytes: copy, dialect, problems, changes, uncertain, ...(assumed && { assumed }) };
}

const keptInUse = ({ start, size }: FoundChunk): Chunk => ({ start, size, used: true });

/** The chunks of the repaired heap, with those of equal size in the order that the bins had them. */
function repairedChunks(damaged: MapAnalysis): Chunk[] {
  const merged = mergeFree(damaged.chunks.map((chunk) => (chunk.uncertain ? keptInUse(chunk) : chunk)));
  const place = new Map(inRingOrder(damaged).map((chunk, index) => [chunk, index]));
  return merged.sort((a, b) => (place.get(a) ?? place.size) - (place.get(b) ?? place.size));
}
