/** Tells an archive by how it begins, since its name may be wrong. */
import { headOf } from '../run/program-file.js';
import { asSubmissionError } from '../submission-error.js';
import { readGzippedTar, readTar } from './read-tar.js';
import { readZip } from './read-zip.js';
import { type EntryVisitor, type Source, unreadable } from './source-entry.js';

type ArchiveReader = (path: string, visit: EntryVisitor) => Promise<void>;

export const ARCHIVE_EXTENSION = /(?<=[^/])\.(tar(\.\w{2,3})?|tgz|zip|7z|rar)$/i;

const cannotRead =
  (format: string): ArchiveReader =>
  () =>
    Promise.reject(unreadable(`it is in ${format} format, not tar, tar.gz or zip`));

/** The first bytes of each format, in hex. */
const FORMATS: readonly (readonly [magic: RegExp, read: ArchiveReader])[] = [
  [/^.{514}7573746172/, readTar],
  [/^1f8b/, readGzippedTar],
  [/^504b0(304|506)/, readZip],
  [/^425a683[1-9]/, cannotRead('bzip2')],
  [/^fd377a585a/, cannotRead('xz')],
  [/^28b52ffd/, cannotRead('zstd')],
  [/^377abcaf/, cannotRead('7-Zip')],
  [/^526172211a/, cannotRead('RAR')],
];
/** `#!`, or ELF. */
const PROGRAM_MAGIC = /^(2321|7f454c46)/;

/** Undefined if the file is no archive. */
export function archiveAt(path: string): Source | undefined {
  const start = headOf(path).toString('hex');
  // The oldest tar files have no magic number.
  const byName = ARCHIVE_EXTENSION.test(path) && !PROGRAM_MAGIC.test(start) ? readTar : undefined;
  const read = FORMATS.find(([magic]) => magic.test(start))?.[1] ?? byName;
  if (read === undefined) return undefined;
  return (visit) =>
    read(path, visit).catch((error) => {
      // What the libraries say of a damaged archive means nothing to a teacher.
      throw asSubmissionError(error, (reason) =>
        unreadable(error.syscall ? reason : 'it is damaged or cut short'),
      );
    });
}
