import type { Dialect } from '../../format/dialect.js';
import { type Encoding, encodingOf, writeStructure } from '../../format/image.js';
import {
  BIN_COUNT,
  binAt,
  binOf,
  type Chunk,
  type Direction,
  isBinHeader,
  MAP_SIZE,
  startOf,
  TAG_OVERHEAD,
  tagOf,
} from '../../format/layout.js';
import { Words } from '../../format/words.js';
import { type Call, flagOf } from '../plans.js';

/**
 * How one program understands the assignment. The grader speaks to it, writes maps for it and reads its
 * maps in this way, so that a misreading does not hide its other faults.
 */
export interface Convention {
  readonly dialect: Dialect;
  /** It uses the high end of a chunk that it splits. Either end is legal, so this only guides what it is shown. */
  readonly splitsHigh?: boolean;
  readonly addressIsStart?: boolean;
  readonly hexAddress?: boolean;
  readonly sizeIncludesTags?: boolean;
  readonly eightExactBins?: boolean;
  readonly footerWithoutFlag?: boolean;
  /** What a link to each bin's header holds. */
  readonly headerLinks?: Readonly<Record<Direction, readonly number[]>>;
  /** The name that it uses in place of the one that it is given. */
  readonly otherFile?: string;
  /** The length of the files that it saves, and of those that it will load, where that is not 65,536. */
  readonly savedLength?: number;
  readonly loadedLength?: number;
}

export function argumentsOf(call: Call, convention: Convention): string[] {
  const mode = [flagOf(call), call.file];
  switch (call.kind) {
    case 'allocate':
      return [...mode, '-b', String(sizeFor(call.size, convention))];
    case 'free':
      return [...mode, '-p', addressFor(call.address, convention).toString(convention.hexAddress ? 16 : 10)];
    case 'export':
      return call.from === undefined ? mode : ['-i', call.from, ...mode];
    default:
      return mode;
  }
}

/** What the program must be told, to allocate this many bytes of user data. A size that is meant to be bad stays as it is. */
export function sizeFor(request: number, { sizeIncludesTags }: Convention): number {
  const isUsual = request > 0 && request < MAP_SIZE - TAG_OVERHEAD;
  return sizeIncludesTags && isUsual ? request + TAG_OVERHEAD : request;
}

/** What the program calls the allocation whose user data is at this offset. */
export const addressFor = (address: number, { addressIsStart }: Convention): number =>
  addressIsStart ? startOf(address) : address;

export function encodingIn(convention: Convention): Encoding {
  const { dialect, eightExactBins, footerWithoutFlag, headerLinks } = convention;
  const standard = encodingOf(dialect.links);
  return {
    footer: (chunk) => (footerWithoutFlag ? chunk.size : tagOf(chunk)),
    bin: (size) => Math.min(binOf(size) + (eightExactBins ? 1 : 0), BIN_COUNT - 1),
    link: (target, direction) =>
      headerLinks && isBinHeader(target)
        ? headerLinks[direction][binAt(target)]
        : standard.link(target, direction),
  };
}

/** A copy of `background`, or of zeros, with the tags and links of these chunks. Equal sizes are filed in the order given. */
export function encodeHeap(
  chunks: readonly Chunk[],
  convention: Convention,
  background?: Uint8Array | null,
): Uint8Array {
  const bytes = background?.slice() ?? new Uint8Array(MAP_SIZE);
  writeStructure(new Words(bytes, convention.dialect.endian), chunks, encodingIn(convention));
  return bytes;
}

/** A map as the file that the program will load. */
export function fileFor(map: Uint8Array, { loadedLength }: Convention): Uint8Array {
  if (loadedLength === undefined || map.length !== MAP_SIZE) return map;
  const file = new Uint8Array(loadedLength);
  file.set(map.subarray(0, loadedLength));
  return file;
}
