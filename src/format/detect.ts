import { type Dialect, dialectsLike } from './dialect.js';
import { MapImage } from './image.js';
import { BIN_HEADERS, DIRECTIONS } from './layout.js';
import { walkForward } from './walk.js';

/** The bytes, read in each dialect that agrees with `wanted`. */
export function readings(bytes: Uint8Array, wanted: Partial<Dialect>): MapImage[] {
  return dialectsLike(wanted).map((dialect) => new MapImage(bytes, dialect));
}

/** Whether every bin header's forward link is returned. A valid map's are. */
export function hasSoundHeaders(image: MapImage): boolean {
  return BIN_HEADERS.every((header) => image.followMutual(header, 'forward') !== null);
}

/** The reading that makes most sense. It is a vote, so it works on a damaged map too. A tie goes to the first. */
export function likeliestReading(images: readonly MapImage[]): MapImage {
  const votes = images.map(votesFor);
  return images[votes.indexOf(Math.max(...votes))];
}

/** One vote for each intact chunk, each link that names a node, and each link that is returned. */
function votesFor(image: MapImage): number {
  const chunks = walkForward(image.words);
  const freeChunks = chunks.filter((chunk) => !chunk.used).map((chunk) => chunk.start);
  let votes = chunks.length;
  for (const node of [...BIN_HEADERS, ...freeChunks]) {
    for (const direction of DIRECTIONS) {
      if (image.follow(node, direction) !== null) votes++;
      if (image.followMutual(node, direction) !== null) votes++;
    }
  }
  return votes;
}
