/** Writes a submission's sources into a temporary folder, and nowhere else. */

import {
  appendFileSync,
  mkdirSync,
  realpathSync,
  symlinkSync,
  unlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { BROKEN_LINK, ignoring, succeeds } from '../../io/file-error.js';
import { quote } from '../../syntax.js';
import { isCompiled } from '../binary.js';
import { isProgramName } from '../file-names.js';
import { walk } from '../walk.js';
import { cmakeRecordOn, isGeneratedMakefile } from './cmake.js';
import type { Layer, Origin } from './layer.js';
import { readArchive } from './read-archive.js';
import { readLooseFiles } from './read-folder.js';
import {
  type EntryVisitor,
  isClutter,
  MAX_ENTRIES,
  MAX_UNPACKED_BYTES,
  type SourceEntry,
  tooManyBytes,
  tooManyEntries,
} from './source-entry.js';

const COMPILED_NAME = /\.(o|obj|a|so|dylib|gch|pch|exe|class)$/i;
const MOST_LINKS_NAMED = 3;
/** How a disk refuses a name: as too long, or as not UTF-8. */
const BAD_NAME = ['ENAMETOOLONG', 'EILSEQ'];

interface SymbolicLink {
  readonly path: string;
  readonly name: string;
  readonly target: string;
}

/** Copies the layers of one submission, such as a folder and the archive in it. They share the limits. */
export class SourceCopier {
  #layers = 0;
  #entries = 0;
  #bytes = 0;
  readonly #folders = new Set(['.', '/']);
  readonly #folder: string;
  readonly #abort: AbortSignal;

  /** The copies go into `folder`. */
  constructor(folder: string, abort: AbortSignal) {
    this.#folder = folder;
    this.#abort = abort;
  }

  /**
   * Copies one layer into a new folder, without anything that was built elsewhere. Owners, modes and times are not
   * kept, except that a script stays executable.
   */
  async copy(origin: Origin, outer?: Layer, parts: readonly string[] = []): Promise<Layer> {
    const root = join(this.#folder, `layer-${this.#layers++}`);
    const [written, compiled, refused] = [new Set<string>(), new Set<string>(), new Set<string>()];
    const generated = new Set<string>();
    // Links are made last. While there are none on the disk, no write can go through one.
    const links: SymbolicLink[] = [];
    const write: EntryVisitor = (entry) => {
      this.#abort.throwIfAborted();
      if (entry.kind === 'other' || isClutter(dirname(entry.name))) return undefined;
      // Nothing is above `/`, so `../../x` and `/x` both become `root/x`.
      const path = join(root, join('/', entry.name));
      const cmakeRecord = cmakeRecordOn(relative(root, path));
      if (cmakeRecord !== undefined) {
        generated.add(cmakeRecord);
        return undefined;
      }
      this.#countFoldersAbove(entry.name);
      if (isClutter(entry.name) || hasCompiledName(entry)) {
        if (!isClutter(entry.name)) compiled.add(path);
        // A makefile may write into `obj/`, and a zip file need not have an entry for that folder.
        makeEmpty({ name: dirname(entry.name), kind: 'folder' }, dirname(path));
        return undefined;
      }
      this.#countTowardsLimits(entry);
      if (!makeEmpty(entry, path)) {
        refused.add(entry.name);
        return undefined;
      }
      if (entry.kind === 'link') links.push({ path, name: entry.name, target: entry.target });
      if (entry.kind !== 'file') return undefined;
      written.add(path);
      return (bytes) => appendFileSync(path, bytes);
    };
    mkdirSync(root);
    await ('archive' in origin ? readArchive(origin.archive, write) : readLooseFiles(origin.files, write));
    // With one time for all, what make does cannot depend on the order of the entries.
    const now = new Date();
    for (const file of written) {
      if (isCompiled(file)) {
        unlinkSync(file);
        compiled.add(file);
      } else if (isGeneratedMakefile(file)) {
        unlinkSync(file);
        generated.add(relative(root, file));
      } else utimesSync(file, now, now);
    }
    const notes = notesOn([...refused], makeLinks(links, root));
    const files = [...walk(root)].flatMap(({ name, stats }) => (stats.isDirectory() ? [] : name));
    return {
      origin,
      outer,
      parts,
      root,
      files,
      compiled: [...compiled].map((path) => relative(root, path)),
      generated: [...generated],
      isIncomplete: refused.size > 0,
      notes,
    };
  }

  /** One entry, such as a/b/c/d, can stand for many folders. */
  #countFoldersAbove(name: string): void {
    for (let up = dirname(name); !this.#folders.has(up); up = dirname(up)) this.#folders.add(up);
    if (this.#folders.size > MAX_ENTRIES) throw tooManyEntries();
  }

  /** It goes by the size that an entry states, so the entry that passes a limit is not written. */
  #countTowardsLimits(entry: SourceEntry): void {
    if (++this.#entries > MAX_ENTRIES) throw tooManyEntries();
    if (entry.kind === 'file') this.#bytes += entry.size;
    if (this.#bytes > MAX_UNPACKED_BYTES) throw tooManyBytes();
  }
}

const hasCompiledName = ({ name, kind }: SourceEntry): boolean =>
  kind !== 'folder' && (isProgramName(basename(name)) || COMPILED_NAME.test(name));

/** False if the disk refuses the name. */
function makeEmpty(entry: SourceEntry, path: string): boolean {
  return succeeds(BAD_NAME, () => {
    mkdirSync(entry.kind === 'folder' ? path : dirname(path), { recursive: true });
    if (entry.kind === 'file') writeFileSync(path, '', { mode: entry.isExecutable ? 0o700 : 0o600 });
  });
}

function notesOn(refusedNames: readonly string[], danglingLinks: readonly SymbolicLink[]): string[] {
  return [
    ...refusedNames
      .slice(0, 1)
      .map((name) => `${quote(name)} was left out, as is any name that this disk cannot hold.`),
    ...danglingLinks
      .slice(0, MOST_LINKS_NAMED)
      .map(({ name }) => `The link ${quote(name)} was left out, as it leads to nothing in the submission.`),
  ];
}

/** Makes the links that lead to something inside `root`, and gives the others. */
function makeLinks(links: readonly SymbolicLink[], root: string): SymbolicLink[] {
  // A name that a file or folder has taken stays theirs, so the path to a link never goes through another.
  const made = links.filter(({ path, target }) =>
    succeeds(['EEXIST', 'ENOENT', ...BAD_NAME], () => symlinkSync(target, path)),
  );
  const leadsInside = ({ path }: SymbolicLink): boolean => {
    const end = ignoring(BROKEN_LINK, () => realpathSync.native(path));
    return `${end}/`.startsWith(`${root}/`);
  };
  const dangling = made.filter((link) => !leadsInside(link));
  for (const { path } of dangling) unlinkSync(path);
  return dangling;
}
