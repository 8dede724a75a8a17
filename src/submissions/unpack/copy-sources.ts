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
import { ignoring } from '../../io/file-error.js';
import { quote } from '../../syntax.js';
import { headOf } from '../run/program-file.js';
import { asSubmissionError } from '../submission-error.js';
import {
  isClutter,
  MAX_ENTRIES,
  MAX_UNPACKED_BYTES,
  PROGRAM_NAME,
  type Source,
  type SourceEntry,
  tooManyBytes,
  tooManyEntries,
  unreadable,
} from './source-entry.js';

const COMPILED_NAME = /\.(o|obj|a|so|dylib|gch|pch|exe|class)$/i;
/** How ELF and Mach-O files begin, in hex. */
const COMPILED_MAGIC = /^(7f454c46|c[ef]faedfe|cafebabe)/;
const MOST_NAMED_IN_NOTES = 3;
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
    try {
      await this.#verifyLimits(source);
      const { files, links, badNames } = await this.#writeFiles(source, root);
      // With one time for all, what make does cannot depend on the order of the entries.
      const now = new Date();
      for (const file of files) {
        if (COMPILED_MAGIC.test(headOf(file).toString('hex', 0, 4))) unlinkSync(file);
        else utimesSync(file, now, now);
      }
      for (const { name } of makeLinks(links, root).slice(0, MOST_NAMED_IN_NOTES)) {
        this.#note(`The link ${quote(name)} was left out, as it leads to nothing in the submission.`);
      }
      for (const name of badNames.slice(0, MOST_NAMED_IN_NOTES)) {
        this.#note(`${quote(name)} was left out, as this disk cannot hold a file of that name.`);
        this.isIncomplete = true;
      }
    } catch (error) {
      throw asSubmissionError(error, unreadable);
    }
  }

  /** A reading of its own, so that nothing of a layer past the limits is written. */
  #verifyLimits(source: Source): Promise<void> {
    // One entry, such as a/b/c/d, can stand for many folders.
    const folders = new Set(['.', '/']);
    return source((entry) => {
      this.#abort.throwIfAborted();
      if (isLeftOut(entry)) return undefined;
      for (let up = dirname(entry.name); !folders.has(up); up = dirname(up)) folders.add(up);
      if (++this.#entries > MAX_ENTRIES || folders.size > MAX_ENTRIES) throw tooManyEntries();
      if (entry.kind === 'file') this.#bytes += entry.size;
      if (this.#bytes > MAX_UNPACKED_BYTES) throw tooManyBytes();
      return undefined;
    });
  }

  /** Links are only listed. While there are none on the disk, no write can go through one. */
  async #writeFiles(
    source: Source,
    root: string,
  ): Promise<{ files: Set<string>; links: SymbolicLink[]; badNames: string[] }> {
    const files = new Set<string>();
    const links: SymbolicLink[] = [];
    const badNames: string[] = [];
    mkdirSync(root);
    await source((entry) => {
      this.#abort.throwIfAborted();
      if (isLeftOut(entry)) return undefined;
      // Nothing is above `/`, so `../../x` and `/x` both become `root/x`.
      const path = join(root, join('/', entry.name));
      const isMade = ignoring(BAD_NAME, () => makeEmpty(entry, path) ?? true);
      if (!isMade) badNames.push(entry.name);
      else if (entry.kind === 'link') links.push({ path, name: entry.name, target: entry.target });
      else if (entry.kind === 'file') {
        files.add(path);
        return (bytes) => appendFileSync(path, bytes);
      }
      return undefined;
    });
    return { files, links, badNames };
  }
}

function isLeftOut({ name, kind }: SourceEntry): boolean {
  const isBuilt = kind !== 'folder' && (PROGRAM_NAME.test(basename(name)) || COMPILED_NAME.test(name));
  return kind === 'other' || isBuilt || isClutter(name);
}

function makeEmpty(entry: SourceEntry, path: string): void {
  mkdirSync(entry.kind === 'folder' ? path : dirname(path), { recursive: true });
  if (entry.kind === 'file') writeFileSync(path, '', { mode: entry.isExecutable ? 0o700 : 0o600 });
}

/** Makes the links that lead to something inside `root`, and gives the others. */
function makeLinks(links: readonly SymbolicLink[], root: string): SymbolicLink[] {
  // A name that a file or folder has taken stays theirs, so the path to a link never goes through another.
  const made = links.filter(({ path, target }) =>
    ignoring(['EEXIST', 'ENOENT', ...BAD_NAME], () => symlinkSync(target, path) ?? true),
  );
  const leadsInside = ({ path }: SymbolicLink): boolean => {
    const end = ignoring(['ENOENT', 'ENOTDIR', 'ELOOP', 'EACCES'], () => realpathSync.native(path));
    return `${end}/`.startsWith(`${root}/`);
  };
  const dangling = made.filter((link) => !leadsInside(link));
  for (const { path } of dangling) unlinkSync(path);
  return dangling;
}
