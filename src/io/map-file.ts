import { requireObject, requireThat } from '../errors.js';
import type { Dialect } from '../format/dialect.js';
import { MAP_SIZE } from '../format/layout.js';
import { MemoryMap } from '../map/memory-map.js';
import { counted } from '../syntax.js';
import { FileError, withPathInErrors } from './file-error.js';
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
      throw new FileError(
        path,
        `has ${counted(size, 'byte')}, so it is not a map; it is replaced only with --force`,
      );
    }
    return bytes;
  });
}

/**
 * Reads and validates a map file. What `dialect` leaves out is detected.
 * @throws FileError, whose `cause` is a DamagedMapError if the file breaks a rule.
 */
export function loadMap(file: string | URL, dialect: Partial<Dialect> = {}): MemoryMap {
  const path = pathOf(file);
  return withPathInErrors(path, () => MemoryMap.from(readMapBytes(path), dialect));
}

/** Saves a map atomically, in the dialect that it came in unless `options` names another. */
export function saveMap(file: string | URL, map: MemoryMap, options: SaveOptions = {}): void {
  const path = pathOf(file);
  // Not `instanceof`, which fails for a map from another copy of this package.
  requireThat(typeof map?.toBytes === 'function', 'the map', 'a MemoryMap', map);
  requireObject('the options', options);
  const force = options.force ?? false;
  requireThat(typeof force === 'boolean', 'force', 'true or false', force);
  writeMapBytes(path, map.toBytes(options), force);
}

/**
 * Loads, changes and saves a map as one step, with other writers locked out. Gives what `change` gives.
 * `change` must be synchronous. If it throws, nothing is saved; if it stalls for seconds, it may run again.
 */
export function updateMap<T>(
  file: string | URL,
  change: (map: MemoryMap) => T,
  dialect: Partial<Dialect> = {},
): T {
  const path = pathOf(file);
  requireThat(typeof change === 'function', 'the change', 'a function', change);
  let result!: T;
  replaceFile(path, () => {
    const map = loadMap(path, dialect);
    result = change(map);
    if (result instanceof Promise) throw new FileError(path, 'updateMap needs a synchronous function');
    return map.toBytes();
  });
  return result;
}

function pathOf(file: string | URL): string {
  if (file instanceof URL && file.protocol === 'file:') {
    return withPathInErrors(file.href, () => process.getBuiltinModule('node:url').fileURLToPath(file));
  }
  requireThat(typeof file === 'string', 'the path', 'a string or a file: URL', file);
  return file as string;
}
