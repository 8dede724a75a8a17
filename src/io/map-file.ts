import type { Dialect } from '../format/dialect.js';
import { MAP_SIZE } from '../format/layout.js';
import { MemoryMap } from '../map/memory-map.js';
import { aboutFile, FileError } from './file-error.js';
import { readMapBytes } from './read-file.js';
import { replaceFile } from './replace-file.js';

export interface SaveOptions extends Partial<Dialect> {
  /** Replace the file even if it is not the size of a map. */
  readonly force?: boolean;
}

/**
 * Writes a map's bytes. Without `force`, a non-empty file of another size is left alone.
 * `mayReplace` runs under the lock if there is a map already, and throws to keep it.
 */
export function writeMapBytes(
  path: string,
  bytes: Uint8Array,
  force: boolean,
  mayReplace?: () => void,
): void {
  replaceFile(path, (existing) => {
    const size = existing?.size ?? 0;
    if (size === MAP_SIZE) mayReplace?.();
    else if (size !== 0 && !force) {
      throw new FileError(path, `has ${size} bytes, so it is not a map; it is replaced only with --force`);
    }
    return bytes;
  });
}

/**
 * Reads and validates a map file. What `dialect` leaves out is detected.
 * @throws FileError, whose `cause` is a DamagedMapError if the file breaks a rule.
 */
export function loadMap(path: string, dialect: Partial<Dialect> = {}): MemoryMap {
  return aboutFile(path, () => MemoryMap.from(readMapBytes(path), dialect));
}

/** Saves a map atomically, in the dialect that it came in unless `options` names another. */
export function saveMap(path: string, map: MemoryMap, options: SaveOptions = {}): void {
  writeMapBytes(path, map.toBytes(options), options.force ?? false);
}

/**
 * Loads, changes and saves a map as one step, with other writers locked out. Gives what `change` gives.
 * `change` must be synchronous. If it throws, nothing is saved; if it stalls for seconds, it may run again.
 */
export function updateMap<T>(path: string, change: (map: MemoryMap) => T, dialect: Partial<Dialect> = {}): T {
  let result!: T;
  replaceFile(path, () => {
    const map = loadMap(path, dialect);
    result = change(map);
    if (result instanceof Promise) throw new FileError(path, 'updateMap needs a synchronous function');
    return map.toBytes();
  });
  return result;
}
