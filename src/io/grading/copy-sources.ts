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
import { quote } from '../../syntax.js';
import { ignoring } from '../file-error.js';
import { PROGRAM_NAME } from './built-program.js';
import { headOf } from './program-file.js';
import {
  isClutter,
  MAX_ENTRIES,
  MAX_UNPACKED_BYTES,
  type SourceReader,
  tooManyBytes,
  tooManyEntries,
} from './source-entry.js';
import { asSubmissionError } from './submission-error.js';

const COMPILED_NAME = /\.(o|obj|a|so|dylib|gch|pch|exe|class)$/i;
/** How ELF and Mach-O files begin, in hex. */
const COMPILED_MAGIC = /^(7f454c46|c[ef]faedfe|cafebabe)/;
const MOST_LINKS_NAMED = 3;

interface SymbolicLink {
  readonly path: string;
  readonly name: string;
  readonly target: string;
}

/**
 * Copies `submission` into the new folder `root`, without anything that was built elsewhere. Gives notes on what it did.
 * Owners, modes and times are not kept, except that a script stays executable.
 */
export async function copySources(
  read: SourceReader,
  submission: string,
  root: string,
  abort: AbortSignal,
): Promise<string[]> {
  try {
    await verifyLimits(read, submission, abort);
    const { files, links } = await writeFiles(read, submission, root, abort);
    // With one time for all, what make does cannot depend on the order of the entries.
    const now = new Date();
    for (const file of files) {
      if (COMPILED_MAGIC.test(headOf(file).toString('hex', 0, 4))) unlinkSync(file);
      else utimesSync(file, now, now);
    }
    return makeLinks(links, root)
      .slice(0, MOST_LINKS_NAMED)
      .map(({ name }) => `The link ${quote(name)} was left out, as it leads to nothing in the submission.`);
  } catch (error) {
    throw abort.aborted ? error : asSubmissionError(error, 'cannot be unpacked: ');
  }
}

/** A reading of its own, so that nothing of a submission past the limits is written. */
function verifyLimits(read: SourceReader, submission: string, abort: AbortSignal): Promise<void> {
  let entries = 0;
  let bytes = 0;
  // One entry, such as a/b/c/d, can stand for many folders.
  const folders = new Set(['.', '/']);
  return read(submission, (entry) => {
    abort.throwIfAborted();
    for (let up = dirname(entry.name); !folders.has(up); up = dirname(up)) folders.add(up);
    if (++entries > MAX_ENTRIES || folders.size > MAX_ENTRIES) throw tooManyEntries();
    if (entry.kind === 'file') bytes += entry.size;
    if (bytes > MAX_UNPACKED_BYTES) throw tooManyBytes();
    return undefined;
  });
}

/** Links are only listed. While there are none on the disk, no write can go through one. */
async function writeFiles(
  read: SourceReader,
  submission: string,
  root: string,
  abort: AbortSignal,
): Promise<{ files: Set<string>; links: SymbolicLink[] }> {
  const files = new Set<string>();
  const links: SymbolicLink[] = [];
  mkdirSync(root);
  await read(submission, (entry) => {
    abort.throwIfAborted();
    // Nothing is above `/`, so `../../x` and `/x` both become `root/x`.
    const path = join(root, join('/', entry.name));
    if (isClutter(entry.name) || entry.kind === 'other') return undefined;
    mkdirSync(entry.kind === 'folder' ? path : dirname(path), { recursive: true });
    if (PROGRAM_NAME.test(basename(path)) || COMPILED_NAME.test(path)) return undefined;
    if (entry.kind === 'link') links.push({ path, name: entry.name, target: entry.target });
    if (entry.kind !== 'file') return undefined;
    files.add(path);
    writeFileSync(path, '', { mode: entry.isExecutable ? 0o700 : 0o600 });
    return (bytes) => appendFileSync(path, bytes);
  });
  return { files, links };
}

/** Makes the links that lead to something inside `root`, and gives the others. */
function makeLinks(links: readonly SymbolicLink[], root: string): SymbolicLink[] {
  // A name that a file or folder has taken stays theirs, so the path to a link never goes through another.
  const made = links.filter(({ path, target }) =>
    ignoring(['EEXIST', 'ENOENT'], () => symlinkSync(target, path) ?? true),
  );
  const leadsInside = ({ path }: SymbolicLink): boolean => {
    const end = ignoring(['ENOENT', 'ENOTDIR', 'ELOOP', 'EACCES'], () => realpathSync.native(path));
    return `${end}/`.startsWith(`${root}/`);
  };
  const strays = made.filter((link) => !leadsInside(link));
  for (const { path } of strays) unlinkSync(path);
  return strays;
}
