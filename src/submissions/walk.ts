import { lstatSync, readdirSync, type Stats } from 'node:fs';
import { ignoring } from '../io/file-error.js';

export interface FolderEntry {
  /** From the root of the walk, such as `A2/main.c`. */
  readonly name: string;
  /** As bytes, because a name that a faulty program or an old system wrote may not be UTF-8. */
  readonly path: Buffer;
  readonly stats: Stats;
}

const OUT_OF_REACH = ['ENOENT', 'ENOTDIR', 'EACCES', 'ENAMETOOLONG'];
const SLASH = Buffer.from('/');

/** What a folder holds, sorted. Anything that has gone, or is closed to this user, is left out. */
export function entriesOf(folder: string | Buffer, prefix = ''): FolderEntry[] {
  const names = ignoring(OUT_OF_REACH, () => readdirSync(folder, 'buffer')) ?? [];
  return names.sort(Buffer.compare).flatMap((name) => {
    const path = Buffer.concat([Buffer.from(folder), SLASH, name]);
    const stats = ignoring(OUT_OF_REACH, () => lstatSync(path));
    return stats === undefined ? [] : [{ name: prefix + name, path, stats }];
  });
}

/** Everything under `root`, the topmost first. It follows no links. */
export function* walk(root: string, skips = (_name: string): boolean => false): Generator<FolderEntry> {
  const folders: [path: string | Buffer, prefix: string][] = [[root, '']];
  for (const [folder, prefix] of folders) {
    for (const entry of entriesOf(folder, prefix)) {
      if (skips(entry.name)) continue;
      yield entry;
      if (entry.stats.isDirectory()) folders.push([entry.path, `${entry.name}/`]);
    }
  }
}
