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
import { basename, dirname, join } from 'node:path';
import { BROKEN_LINK, ignoring, succeeds } from '../../io/file-error.js';
import { quote } from '../../syntax.js';
import { headOf } from '../run/program-file.js';
import {
  type EntryVisitor,
  isClutter,
  MAX_ENTRIES,
  MAX_UNPACKED_BYTES,
  PROGRAM_NAME,
  type Source,
  type SourceEntry,
  tooManyBytes,
  tooManyEntries,
} from './source-entry.js';

const COMPILED_NAME = /\.(o|obj|a|so|dylib|gch|pch|exe|class)$/i;
/** How ELF and Mach-O files begin, in hex. */
const COMPILED_MAGIC = /^(7f454c46|c[ef]faedfe|cafebabe)/;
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
  /** Whether a file was left out that the build may need. */
  isIncomplete = false;
  #entries = 0;
  #bytes = 0;
  readonly #folders = new Set(['.', '/']);
  readonly #abort: AbortSignal;
  readonly #note: (text: string) => void;

  constructor(abort: AbortSignal, note: (text: string) => void) {
    this.#abort = abort;
    this.#note = note;
  }

  /**
   * Copies into the new folder `root`, without anything that was built elsewhere. Owners, modes and times are not
   * kept, except that a script stays executable.
   */
  async copy(source: Source, root: string): Promise<void> {
    const files = new Set<string>();
    // Links are made last. While there are none on the disk, no write can go through one.
    const links: SymbolicLink[] = [];
    const write: EntryVisitor = (entry) => {
      this.#abort.throwIfAborted();
      if (isLeftOut(entry)) return undefined;
      this.#countTowardsLimits(entry);
      // Nothing is above `/`, so `../../x` and `/x` both become `root/x`.
      const path = join(root, join('/', entry.name));
      if (!this.#makeEmpty(entry, path)) return undefined;
      if (entry.kind === 'link') links.push({ path, name: entry.name, target: entry.target });
      if (entry.kind !== 'file') return undefined;
      files.add(path);
      return (bytes) => appendFileSync(path, bytes);
    };
    mkdirSync(root);
    await source(write);
    // With one time for all, what make does cannot depend on the order of the entries.
    const now = new Date();
    for (const file of files) {
      if (COMPILED_MAGIC.test(headOf(file).toString('hex', 0, 4))) unlinkSync(file);
      else utimesSync(file, now, now);
    }
    for (const { name } of makeLinks(links, root).slice(0, MOST_LINKS_NAMED)) {
      this.#note(`The link ${quote(name)} was left out, as it leads to nothing in the submission.`);
    }
  }

  /** It goes by the size that an entry states, so the entry that passes a limit is not written. */
  #countTowardsLimits(entry: SourceEntry): void {
    // One entry, such as a/b/c/d, can stand for many folders.
    for (let up = dirname(entry.name); !this.#folders.has(up); up = dirname(up)) this.#folders.add(up);
    if (++this.#entries > MAX_ENTRIES || this.#folders.size > MAX_ENTRIES) throw tooManyEntries();
    if (entry.kind === 'file') this.#bytes += entry.size;
    if (this.#bytes > MAX_UNPACKED_BYTES) throw tooManyBytes();
  }

  /** False if the disk refuses the name. */
  #makeEmpty(entry: SourceEntry, path: string): boolean {
    const isMade = succeeds(BAD_NAME, () => {
      mkdirSync(entry.kind === 'folder' ? path : dirname(path), { recursive: true });
      if (entry.kind === 'file') writeFileSync(path, '', { mode: entry.isExecutable ? 0o700 : 0o600 });
    });
    if (isMade) return true;
    if (!this.isIncomplete)
      this.#note(`${quote(entry.name)} was left out, as is any name that this disk cannot hold.`);
    this.isIncomplete = true;
    return false;
  }
}

function isLeftOut({ name, kind }: SourceEntry): boolean {
  const isBuilt = kind !== 'folder' && (PROGRAM_NAME.test(basename(name)) || COMPILED_NAME.test(name));
  return kind === 'other' || isBuilt || isClutter(name);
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
