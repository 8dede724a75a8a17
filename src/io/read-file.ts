import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from 'node:fs';
import { MAX_DIAGNOSED_BYTES, wrongSize } from '../check/file-size.js';
import { DamagedMapError } from '../check/problem.js';
import { MemMapError } from '../errors.js';
import { MAP_SIZE } from '../format/layout.js';
import { asFileError, withPathInErrors } from './file-error.js';

/** The start of a file, and the size of all of it. */
export interface FileHead {
  readonly bytes: Uint8Array;
  readonly size: number;
}

/** Reads up to `limit` bytes of a regular file. A device or pipe, which might never end, is refused. */
export function readHead(path: string, limit: number): FileHead {
  return withPathInErrors(path, () => {
    // Without O_NONBLOCK, opening a pipe that has no writer would wait for ever.
    const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    try {
      const stats = fstatSync(fd);
      requireRegularFile(stats);
      const bytes = new Uint8Array(limit);
      let length = 0;
      for (let count = -1; count !== 0 && length < limit; length += count) {
        count = readSync(fd, bytes, length, limit - length, null);
      }
      return {
        bytes: bytes.subarray(0, length),
        size: length < limit ? length : Math.max(length, stats.size),
      };
    } finally {
      closeSync(fd);
    }
  });
}

/** A whole map, or as much of a file of another size as tells what happened to it. */
export function readMapHead(path: string): FileHead {
  const { bytes, size } = readHead(path, MAX_DIAGNOSED_BYTES);
  // A copy, so that a loaded map's buffer holds the map and nothing else.
  return { bytes: bytes.slice(), size };
}

/** The bytes of a file that is the size of a map, valid or not. */
export function readMapBytes(path: string): Uint8Array {
  const { bytes, size } = readMapHead(path);
  if (size !== MAP_SIZE) throw asFileError(path, new DamagedMapError([wrongSize(bytes, size).problem]));
  return bytes;
}

export function requireRegularFile(stats: Stats): void {
  if (stats.isDirectory()) throw new MemMapError('is a folder, not a file');
  if (!stats.isFile()) throw new MemMapError('is a device or a pipe, not a regular file');
}
