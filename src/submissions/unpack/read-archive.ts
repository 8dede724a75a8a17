/** Tells an archive by how it begins, since its name may be wrong. */
import { compressionOf } from '../../text/compressed.js';
import { headOf } from '../run/program-file.js';
import { asSubmissionError } from '../submission-error.js';
import { readGzippedTar, readTar } from './read-tar.js';
import { readZip } from './read-zip.js';
import { type EntryVisitor, type Source, unreadable } from './source-entry.js';

type ArchiveReader = (path: string, visit: EntryVisitor) => Promise<void>;

export const ARCHIVE_EXTENSION = /(?<=[^/])\.(tar(\.\w{2,3})?|tgz|zip|7z|rar)$/i;

const READERS: Record<string, ArchiveReader> = { tar: readTar, gzip: readGzippedTar, zip: readZip };
const TAR_MAGIC = /^.{257}ustar/s;
/** `#!`, or ELF. */
const PROGRAM_MAGIC = /^(#!|.ELF)/;

function readerFor(path: string): ArchiveReader | undefined {
  const head = headOf(path);
  const format = TAR_MAGIC.test(head.toString('latin1')) ? 'tar' : compressionOf(head)?.name;
  // The oldest tar files have no magic number.
  if (format === undefined)
    return ARCHIVE_EXTENSION.test(path) && !PROGRAM_MAGIC.test(`${head}`) ? readTar : undefined;
  return (
    READERS[format] ?? (() => Promise.reject(unreadable(`it is in ${format} format, not tar, tar.gz or zip`)))
  );
}

/** Undefined if the file is no archive. */
export function archiveAt(path: string): Source | undefined {
  const read = readerFor(path);
  if (read === undefined) return undefined;
  return (visit) =>
    read(path, visit).catch((error) => {
      // What the libraries say of a damaged archive means nothing to a teacher.
      throw asSubmissionError(error, (reason) =>
        unreadable(error.syscall ? reason : 'it is damaged or cut short'),
      );
    });
}
