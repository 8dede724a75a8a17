import type { Dialect } from '../format/dialect.js';
import { type Spelling, spellingOf, writeStructure } from '../format/image.js';
import {
  BIN_COUNT,
  BIN_HEADERS,
  binAt,
  binOf,
  type Chunk,
  type Direction,
  isBinHeader,
  linkField,
  MAP_SIZE,
  startOf,
  TAG_OVERHEAD,
  tagOf,
} from '../format/layout.js';
import { MAP_NAME } from '../format/names.js';
import { Words } from '../format/words.js';
import type { Call } from './plans.js';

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
  /** The name that it saves under. */
  readonly otherFile?: string;
}

export function argumentsOf(call: Call, convention: Convention): string[] {
  if (call.kind === 'allocate') {
    const isCounted = convention.sizeIncludesTags && call.size > 0 && call.size < MAP_SIZE - TAG_OVERHEAD;
    return ['-a', MAP_NAME, '-b', String(isCounted ? call.size + TAG_OVERHEAD : call.size)];
  }
  if (call.kind !== 'free') return [`-${call.kind[0]}`, MAP_NAME];
  const address = convention.addressIsStart ? startOf(call.address) : call.address;
  return ['-f', MAP_NAME, '-p', address.toString(convention.hexAddress ? 16 : 10)];
}

export function spellingIn({
  dialect,
  eightExactBins,
  footerWithoutFlag,
  headerLinks,
}: Convention): Spelling {
  const standard = spellingOf(dialect.links);
  return {
    footer: (chunk) => (footerWithoutFlag ? chunk.size : tagOf(chunk)),
    bin: (size) => Math.min(binOf(size) + (eightExactBins ? 1 : 0), BIN_COUNT - 1),
    link: (target, direction) =>
      headerLinks && isBinHeader(target)
        ? headerLinks[direction][binAt(target)]
        : standard.link(target, direction),
  };
}

export const wordsIn = (bytes: Uint8Array, { dialect }: Convention): Words =>
  new Words(bytes, dialect.endian);

/** A copy of `background` with the tags and links of these chunks. Equal sizes are filed in the order given. */
export function spell(chunks: readonly Chunk[], convention: Convention, background?: Uint8Array): Uint8Array {
  const bytes = background?.slice() ?? new Uint8Array(MAP_SIZE);
  writeStructure(wordsIn(bytes, convention), chunks, spellingIn(convention));
  return bytes;
}

/** Those of the `starts` that links lead to from a bin header, in the order met, each with that bin. Any map will do. */
export function reachable(
  words: Words,
  starts: readonly number[],
  direction: Direction,
  convention: Convention,
): Map<number, number> {
  const { link } = spellingIn(convention);
  const named = new Map(starts.map((start) => [link(start, direction), start]));
  const reached = new Map<number, number>();
  for (const header of BIN_HEADERS) {
    let node = named.get(words.get(linkField(header, direction)));
    for (
      ;
      node !== undefined && !reached.has(node);
      node = named.get(words.get(linkField(node, direction)))
    ) {
      reached.set(node, binAt(header));
    }
  }
  return reached;
}
