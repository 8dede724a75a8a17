/** What messages call the parts of a map. */
import type { Dialect } from './dialect.js';
import {
  ALIGNMENT,
  binAt,
  binLimit,
  type Chunk,
  isBinHeader,
  isChunkSize,
  isUsedTag,
  MIN_CHUNK,
  sizeInTag,
} from './layout.js';

/** What a map's file is called when the user has not named it. */
export const MAP_NAME = 'map.bin';

export const nameDialect = ({ links, endian }: Dialect): string => `${links} links, ${endian}-endian`;

export const nameNode = (node: number): string =>
  isBinHeader(node) ? `the header of bin ${binAt(node)}` : `the chunk at ${node}`;

export const nameFreeChunk = ({ start, size }: Chunk): string => `the free chunk at ${start} (${size} bytes)`;

export const nameStatus = (used: boolean): string => (used ? 'in use' : 'free');

/** What a tag says, such as "20 bytes, in use". */
export const nameTag = (tag: number): string =>
  isChunkSize(sizeInTag(tag)) ? `${sizeInTag(tag)} bytes, ${nameStatus(isUsedTag(tag))}` : 'no possible size';

/** The sizes that a bin holds, such as "12" or "36-64". */
export function nameBinSizes(bin: number): string {
  const smallest = bin === 0 ? MIN_CHUNK : binLimit(bin - 1) + ALIGNMENT;
  return smallest === binLimit(bin) ? `${smallest}` : `${smallest}-${binLimit(bin)}`;
}

export const nameBin = (bin: number): string => `bin ${bin} (${nameBinSizes(bin)} bytes)`;
