import { type Dialect, dialectsLike } from '../format/dialect.js';
import { MapImage } from '../format/image.js';
import { BIN_COUNT, BIN_HEADERS, DIRECTIONS, HEAP_SIZE, isBinHeader, totalSize } from '../format/layout.js';
import { stretchWithOneTag, walkBackward, walkForward } from './walk.js';

/** The bytes, read in each dialect that agrees with `wanted`. */
export function inEachDialect(bytes: Uint8Array, wanted: Partial<Dialect>): MapImage[] {
  return dialectsLike(wanted).map((dialect) => new MapImage(bytes, dialect));
}

/** How many of the bin headers link to a node that links back. In a valid map, all do. */
export function countLinkedHeaders(image: MapImage): number {
  return BIN_HEADERS.filter((header) => DIRECTIONS.every((way) => image.followMutual(header, way) !== null))
    .length;
}

/**
 * A damaged map in the dialect that makes most sense of it. Each measure settles what those before it
 * leave tied, and a last tie goes to the first image. Those that user data could sway come last.
 */
export function inLikeliestDialect(images: readonly MapImage[]): MapImage {
  const measures = [tagsSpanHeap, mostHeadersLinked, intactChunks, linkVotes];
  return measures.reduce(bestBy, images)[0];
}

function bestBy(images: readonly MapImage[], measure: (image: MapImage) => number): readonly MapImage[] {
  if (images.length === 1) return images;
  const scores = images.map(measure);
  return images.filter((_, index) => scores[index] === Math.max(...scores));
}

/** 2 if matching tags cover the whole heap, 1 if they would but for one bad tag, else 0. */
function tagsSpanHeap({ words }: MapImage): number {
  const front = walkForward(words);
  if (totalSize(front) === HEAP_SIZE) return 2;
  return stretchWithOneTag(words, front, walkBackward(words)) === null ? 0 : 1;
}

/** A few headers can be linked by chance, so they count only when most are. */
function mostHeadersLinked(image: MapImage): number {
  const linked = countLinkedHeaders(image);
  return linked > BIN_COUNT / 2 ? linked : 0;
}

const intactChunks = ({ words }: MapImage): number => walkForward(words).length + walkBackward(words).length;

/** Two votes for each link that is returned, and one for any other that could name a node. */
function linkVotes(image: MapImage): number {
  const freeChunks = walkForward(image.words).filter((chunk) => !chunk.used);
  let votes = 0;
  for (const node of [...BIN_HEADERS, ...freeChunks.map((chunk) => chunk.start)]) {
    for (const direction of DIRECTIONS) {
      const target = image.follow(node, direction);
      // Wiped headers read as links to the header at 0, which even returns its own.
      if (target === null || (isBinHeader(node) && target === 0)) continue;
      if (image.followMutual(node, direction) !== null) votes += 2;
      else if (!(isBinHeader(node) && isBinHeader(target))) votes++;
    }
  }
  return votes;
}
