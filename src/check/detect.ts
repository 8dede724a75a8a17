import { type Dialect, dialectsLike } from '../format/dialect.js';
import { MapImage } from '../format/image.js';
import { BIN_COUNT, BIN_HEADERS, DIRECTIONS, isBinHeader } from '../format/layout.js';
import { walkForward } from './walk.js';

/** The bytes, read in each dialect that agrees with `wanted`. */
export function readings(bytes: Uint8Array, wanted: Partial<Dialect>): MapImage[] {
  return dialectsLike(wanted).map((dialect) => new MapImage(bytes, dialect));
}

/** How many of the bin headers link to a node that links back. In a valid map, all do. */
export function soundHeaders(image: MapImage): number {
  return BIN_HEADERS.filter((header) => DIRECTIONS.every((way) => image.followMutual(header, way) !== null))
    .length;
}

/**
 * The reading of a damaged map that makes most sense; a tie goes to the first.
 * User data can sway a vote, but not the bin headers, so they decide as long as most of them are sound.
 */
export function likeliestReading(images: readonly MapImage[]): MapImage {
  const most = Math.max(...images.map(soundHeaders));
  const finalists = most > BIN_COUNT / 2 ? images.filter((image) => soundHeaders(image) === most) : images;
  const votes = finalists.map(votesFor);
  return finalists[votes.indexOf(Math.max(...votes))];
}

/** One vote for each intact chunk, each link that could name a node, and each link that is returned. */
function votesFor(image: MapImage): number {
  const chunks = walkForward(image.words);
  const freeChunks = chunks.filter((chunk) => !chunk.used).map((chunk) => chunk.start);
  let votes = chunks.length;
  for (const node of [...BIN_HEADERS, ...freeChunks]) {
    for (const direction of DIRECTIONS) {
      const target = image.follow(node, direction);
      // Wiped headers read as links to a header, so naming one earns a header nothing.
      if (target !== null && !(isBinHeader(node) && isBinHeader(target))) votes++;
      if (image.followMutual(node, direction) !== null) votes++;
    }
  }
  return votes;
}
