/** Opens the layers of a submission, such as a tar file in a zip file in a folder, until it reaches the sources. */
import { existsSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { SubmissionError } from '../submission-error.js';
import { entriesOf, walk } from '../walk.js';
import type { SourceCopier } from './copy-sources.js';
import { findWork, isAssignment } from './find-work.js';
import { archiveAt } from './read-archive.js';
import { type Source, unreadable } from './source-entry.js';

const MOST_INNER_ARCHIVES = 3;
const NAMES_THAT_MAKE_READS = ['GNUmakefile', 'makefile', 'Makefile'];
const C_SOURCE = /\.(c|cc|cpp)$/i;

export interface UnpackSettings {
  /** The submission's temporary folder. */
  readonly folder: string;
  readonly copier: SourceCopier;
  readonly buildCommand?: string;
  readonly note: (text: string) => void;
}

/** Gives the top of the innermost layer's copy, and the folder in it in which to build. */
export async function unpack(
  source: Source,
  settings: UnpackSettings,
  depth = 0,
): Promise<{ root: string; cwd: string }> {
  const { folder, copier, note } = settings;
  const needsMakefile = settings.buildCommand === undefined;
  const root = join(folder, `layer-${depth}`);
  await copier.copy(source, root);
  // A teacher's command may need only the sources, and then an archive beside them is just data.
  const mayBeInArchive = needsMakefile || ![...walk(root)].some(({ name }) => C_SOURCE.test(name));
  const work = findWork(root, mayBeInArchive, note);
  if (work === undefined) {
    if (needsMakefile) throw new SubmissionError('has no makefile');
    return { root, cwd: sourceFolder(root) };
  }
  const path = join(root, work.name);
  if (work.isMakefile) return { root, cwd: folderOfMakefile(path) };
  if (depth === MOST_INNER_ARCHIVES) throw unreadable(`its archives are nested more than ${depth} deep`);
  return unpack(archiveAt(path) as Source, settings, depth + 1);
}

/** A Mac ignores letter case, so its make also reads a MakeFile. Here such a file needs a new name. */
function folderOfMakefile(makefile: string): string {
  const folder = dirname(makefile);
  if (!NAMES_THAT_MAKE_READS.some((name) => existsSync(join(folder, name)))) {
    renameSync(makefile, join(folder, 'Makefile'));
  }
  return folder;
}

/** For a build that needs no makefile: A2, or else the first folder that is more than a wrapper round another. */
function sourceFolder(root: string): string {
  const entries = entriesOf(root);
  const inner = entries.length === 1 ? entries[0] : entries.find(({ name }) => isAssignment(name));
  return inner?.stats.isDirectory() ? sourceFolder(join(root, inner.name)) : root;
}
