import { InvalidArgumentError, shown } from '../errors.js';
import {
  ALIGNMENT,
  addressOf,
  type Direction,
  isBinHeader,
  linkField,
  MAP_SIZE,
  MIN_CHUNK,
  opposite,
} from './layout.js';
import type { Endian } from './words.js';

/** What a link points at: a chunk's start, its user data, or its opposite link. */
export type Links = 'chunk' | 'data' | 'field';

/** The two things that the assignment leaves open, and on which programs differ. */
export interface Dialect {
  readonly links: Links;
  readonly endian: Endian;
}

export const LINK_STYLES: readonly Links[] = ['chunk', 'data', 'field'];
export const ENDIANS: readonly Endian[] = ['little', 'big'];

/** The dialect that the allocator works in. */
export const NATIVE: Dialect = Object.freeze({ links: 'chunk', endian: 'little' });

export const isSameDialect = (a: Dialect, b: Dialect): boolean =>
  a.links === b.links && a.endian === b.endian;

/** The dialects that agree with `wanted`, the native one first. */
export function dialectsLike(wanted: Partial<Dialect>): Dialect[] {
  if (typeof wanted !== 'object' || wanted === null) {
    throw new InvalidArgumentError(
      `a dialect must be like { links: 'data', endian: 'big' }, not ${shown(wanted)}`,
    );
  }
  const links = narrow('links', LINK_STYLES, wanted.links);
  return narrow('endian', ENDIANS, wanted.endian).flatMap((endian) =>
    links.map((links) => ({ links, endian })),
  );
}

/** `base`, with whatever `changes` gives in its place. */
export function dialectWith(base: Dialect, changes: Partial<Dialect>): Dialect {
  const candidates = dialectsLike(changes);
  const { links = base.links, endian = base.endian } = changes;
  return candidates.find((dialect) => dialect.links === links && dialect.endian === endian) as Dialect;
}

function narrow<T extends string>(what: string, all: readonly T[], wanted: T | undefined): readonly T[] {
  if (wanted === undefined) return all;
  if (all.includes(wanted)) return [wanted];
  throw new InvalidArgumentError(`${what} must be one of ${all.join(', ')}, not ${shown(wanted)}`);
}

/** The word that a link to `node` holds. */
export function encodeLink(node: number, direction: Direction, links: Links): number {
  if (links === 'field') return linkField(node, opposite(direction));
  return links === 'data' && !isBinHeader(node) ? addressOf(node) : node;
}

/** The node that a link's word names, or null when no node could have that word. */
export function decodeLink(word: number, direction: Direction, links: Links): number | null {
  const aligned = word - (word % ALIGNMENT);
  for (const node of [aligned, aligned - ALIGNMENT]) {
    const inMap = node >= 0 && node <= MAP_SIZE - MIN_CHUNK;
    if (inMap && encodeLink(node, direction, links) === word) return node;
  }
  return null;
}
