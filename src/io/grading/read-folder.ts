import { accessSync, constants, createReadStream, realpathSync, statSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { ignoring } from '../file-error.js';
import { type EntryVisitor, hasExecuteBit, isClutter, type SourceEntry } from './source-entry.js';
import { asSubmissionError } from './submission-error.js';
import { type FolderEntry, walk } from './walk.js';

const LISTABLE = constants.R_OK | constants.X_OK;
const BROKEN_LINK = ['ENOENT', 'ENOTDIR', 'ELOOP', 'EACCES'];

export async function readFolder(path: string, visit: EntryVisitor): Promise<void> {
  const root = realpathSync(path);
  accessSync(root, LISTABLE);
  for (const found of walk(root, isClutter)) {
    try {
      if (found.stats.isDirectory()) accessSync(found.path, LISTABLE);
      const sink = visit(entryFor(found, root));
      if (sink !== undefined) for await (const bytes of createReadStream(found.path)) sink(bytes);
    } catch (error) {
      throw asSubmissionError(error, `${found.name} cannot be copied: `);
    }
  }
}

/** A link to a file is read as that file, so a header kept elsewhere is found, and a build changes only the copy. */
function entryFor({ name, path }: FolderEntry, root: string): SourceEntry {
  const stats = ignoring(BROKEN_LINK, () => statSync(path));
  if (stats?.isFile())
    return { name, kind: 'file', size: stats.size, isExecutable: hasExecuteBit(stats.mode) };
  if (!stats?.isDirectory()) return { name, kind: 'other' };
  const [here, target] = [join(root, name), realpathSync.native(path)];
  return target === here
    ? { name, kind: 'folder' }
    : { name, kind: 'link', target: relative(dirname(here), target) };
}
