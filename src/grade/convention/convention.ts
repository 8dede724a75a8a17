import type { Dialect } from '../../format/dialect.js';
import { type Encoding, encodingOf, writeStructure } from '../../format/image.js';
import {
  BIN_HEADERS,
  binAt,
  binOf,
  type Chunk,
  type Direction,
  isBinHeader,
  linkField,
  MAP_SIZE,
  opposite,
  startOf,
  TAG_OVERHEAD,
  tagOf,
} from '../../format/layout.js';
import { Words } from '../../format/words.js';
import { type Call, numberFlagOf, typedFlagOf } from '../plans.js';
import { binIn } from './bin-limits.js';
import type { OtherName } from './other-name.js';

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
  /** The largest size in each of its bins, where that table is not the assignment's. */
  readonly binLimits?: readonly number[];
  /** The nodes in which it stores the backward link first. */
  readonly swappedLinks?: 'chunks' | 'headers' | 'both';
  readonly footerWithoutFlag?: boolean;
  /** What a link to each bin's header holds. */
  readonly headerLinks?: Readonly<Record<Direction, readonly number[]>>;
  /** The name that it uses in place of the one that it is given. */
  readonly otherFile?: OtherName;
  /** The length of the files that it saves, and of those that it will load, where that is not 65,536. */
  readonly savedLength?: number;
  readonly loadedLength?: number;
}

export function argumentsOf(call: Call, convention: Convention): string[] {
  const {
    number = numberOf(call, convention),
    isNumberFirst,
    areValuesAttached,
    more = [],
  } = call.spelling ?? {};
  const pairs = [[typedFlagOf(call), call.file]];
  if (call.kind === 'export' && call.from !== undefined) pairs.unshift(['-i', call.from]);
  if (number !== undefined) pairs.push([numberFlagOf(call), number]);
  if (isNumberFirst) pairs.reverse();
  return [...pairs.flatMap((pair) => (areValuesAttached ? pair.join('') : pair)), ...more];
}

/** The number after `-b` or `-p`, as the program wants to be told it. */
function numberOf(call: Call, convention: Convention): string | undefined {
  if (call.kind === 'allocate') return String(sizeFor(call.size, convention));
  return call.kind === 'free' ? addressText(call.address, convention) : undefined;
}

/** What `-p` must be given, to free the allocation at this address. */
export const addressText = (address: number, convention: Convention): string =>
  addressFor(address, convention).toString(convention.hexAddress ? 16 : 10);

/** What the program must be told, to allocate this many bytes of user data. A size that is meant to be bad stays as it is. */
export function sizeFor(request: number, { sizeIncludesTags }: Convention): number {
  const isUsual = request > 0 && request < MAP_SIZE - TAG_OVERHEAD;
  return sizeIncludesTags && isUsual ? request + TAG_OVERHEAD : request;
}

/** What the program calls the allocation whose user data is at this offset. */
export const addressFor = (address: number, { addressIsStart }: Convention): number =>
  addressIsStart ? startOf(address) : address;

const isSwapped = (node: number, { swappedLinks }: Convention): boolean =>
  swappedLinks === 'both' || swappedLinks === (isBinHeader(node) ? 'headers' : 'chunks');

/** The link of ours in whose place the program stores this link of a node, and so also the other way round. */
export const counterpartOf = (node: number, direction: Direction, convention: Convention): Direction =>
  isSwapped(node, convention) ? opposite(direction) : direction;

export function encodingIn(convention: Convention): Encoding {
  const { dialect, binLimits, footerWithoutFlag, headerLinks } = convention;
  const standard = encodingOf(dialect.links);
  return {
    footer: (chunk) => (footerWithoutFlag ? chunk.size : tagOf(chunk)),
    bin: binLimits ? (size) => binIn(binLimits, size) : binOf,
    link(target, direction) {
      // A link that points at the target's opposite link must follow that to where it is stored.
      const stored = counterpartOf(target, direction, convention);
      return headerLinks && isBinHeader(target)
        ? headerLinks[stored][binAt(target)]
        : standard.link(target, stored);
    },
  };
}

/** A copy of `background`, or of zeros, with the tags and links of these chunks. Equal sizes are filed in the order given. */
export function encodeHeap(
  chunks: readonly Chunk[],
  convention: Convention,
  background?: Uint8Array | null,
): Uint8Array {
  const bytes = background?.slice() ?? new Uint8Array(MAP_SIZE);
  const words = new Words(bytes, convention.dialect.endian);
  writeStructure(words, chunks, encodingIn(convention));
  if (convention.swappedLinks === undefined) return bytes;
  const nodes = [...BIN_HEADERS, ...chunks.filter(({ used }) => !used).map(({ start }) => start)];
  for (const node of nodes) if (isSwapped(node, convention)) swapLinks(words, node);
  return bytes;
}

function swapLinks(words: Words, node: number): void {
  const [first, second] = [linkField(node, 'forward'), linkField(node, 'backward')];
  const forward = words.get(first);
  words.set(first, words.get(second));
  words.set(second, forward);
}

/** A map as the file that the program will load. */
export function fileFor(map: Uint8Array, { loadedLength }: Convention): Uint8Array {
  if (loadedLength === undefined || map.length !== MAP_SIZE) return map;
  const file = new Uint8Array(loadedLength);
  file.set(map.subarray(0, loadedLength));
  return file;
}
