import { accessSync, constants, createReadStream, realpathSync, statSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { BROKEN_LINK, DENIED, ignoring, succeeds } from '../../io/file-error.js';
import { isFolder } from '../../io/file-kind.js';
import type { LooseFile } from '../sites/upload-names.js';
import { asSubmissionError, unclear } from '../submission-error.js';
import { walk } from '../walk.js';
import { type EntryVisitor, hasExecuteBit, isClutter, type SourceEntry } from './source-entry.js';

const LISTABLE = constants.R_OK | constants.X_OK;
const MAKE_READABLE = 'Grade it again when you can read every file in it.';

interface FileOnDisk {
  readonly name: string;
  readonly path: string | Buffer;
}

/** Reads files and folders as if they were all that one folder held. */
export async function readLooseFiles(files: readonly LooseFile[], visit: EntryVisitor): Promise<void> {
  for (const file of files) {
    if (isFolder(file.path)) await readFolder(file, visit);
    else await readEach([file], '.', visit);
  }
}

function readFolder({ name, path }: LooseFile, visit: EntryVisitor): Promise<void> {
  const root = realpathSync(path);
  if (!succeeds(DENIED, () => accessSync(root, LISTABLE))) throw unclear('permission denied', MAKE_READABLE);
  return readEach(walk(root, isClutter), root, (entry) => visit({ ...entry, name: join(name, entry.name) }));
}

async function readEach(files: Iterable<FileOnDisk>, root: string, visit: EntryVisitor): Promise<void> {
  for (const file of files) {
    try {
      const entry = entryFor(file, root);
      if (entry.kind === 'folder') accessSync(file.path, LISTABLE);
      const sink = visit(entry);
      if (sink !== undefined) for await (const bytes of createReadStream(file.path)) sink(bytes);
    } catch (error) {
      throw asSubmissionError(error, (reason) =>
        unclear(`${file.name} cannot be copied: ${reason}`, MAKE_READABLE),
      );
    }
  }
}

/** A link to a file is read as that file, so a header kept elsewhere is found, and a build changes only the copy. */
function entryFor({ name, path }: FileOnDisk, root: string): SourceEntry {
  const stats = ignoring(BROKEN_LINK, () => statSync(path));
  if (stats?.isFile())
    return { name, kind: 'file', size: stats.size, isExecutable: hasExecuteBit(stats.mode) };
  if (!stats?.isDirectory()) return { name, kind: 'other' };
  const [here, target] = [join(root, name), realpathSync.native(path)];
  return target === here
    ? { name, kind: 'folder' }
    : { name, kind: 'link', target: relative(dirname(here), target) };
}
