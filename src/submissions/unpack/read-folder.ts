import { accessSync, constants, createReadStream, realpathSync, statSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { BROKEN_LINK, DENIED, ignoring, succeeds } from '../../io/file-error.js';
import { asSubmissionError, unclear } from '../submission-error.js';
import { walk } from '../walk.js';
import {
  type EntryVisitor,
  hasExecuteBit,
  isClutter,
  type Source,
  type SourceEntry,
} from './source-entry.js';

const LISTABLE = constants.R_OK | constants.X_OK;

export interface LooseFile {
  /** What the copy is to be called. */
  readonly name: string;
  readonly path: string | Buffer;
}

export const folderAt =
  (path: string): Source =>
  (visit) => {
    const root = realpathSync(path);
    if (!succeeds(DENIED, () => accessSync(root, LISTABLE))) throw unclear('permission denied');
    return readEach(walk(root, isClutter), root, visit);
  };

/** Files that are read as if they were all that a folder held. */
export const looseFiles =
  (files: readonly LooseFile[]): Source =>
  (visit) =>
    readEach(files, '.', visit);

async function readEach(files: Iterable<LooseFile>, root: string, visit: EntryVisitor): Promise<void> {
  for (const file of files) {
    try {
      const entry = entryFor(file, root);
      if (entry.kind === 'folder') accessSync(file.path, LISTABLE);
      const sink = visit(entry);
      if (sink !== undefined) for await (const bytes of createReadStream(file.path)) sink(bytes);
    } catch (error) {
      throw asSubmissionError(error, (reason) => unclear(`${file.name} cannot be copied: ${reason}`));
    }
  }
}

/** A link to a file is read as that file, so a header kept elsewhere is found, and a build changes only the copy. */
function entryFor({ name, path }: LooseFile, root: string): SourceEntry {
  const stats = ignoring(BROKEN_LINK, () => statSync(path));
  if (stats?.isFile())
    return { name, kind: 'file', size: stats.size, isExecutable: hasExecuteBit(stats.mode) };
  if (!stats?.isDirectory()) return { name, kind: 'other' };
  const [here, target] = [join(root, name), realpathSync.native(path)];
  return target === here
    ? { name, kind: 'folder' }
    : { name, kind: 'link', target: relative(dirname(here), target) };
}
