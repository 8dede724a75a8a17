/** Tells an archive by how it begins, since its name may be wrong. */

import { headOf } from '../../io/file-kind.js';
import { compressionOf } from '../../text/compressed.js';
import { isArchiveName } from '../file-names.js';
import { asSubmissionError } from '../submission-error.js';
import { readGzippedTar, readTar } from './read-tar.js';
import { readZip } from './read-zip.js';
import { type EntryVisitor, unreadable } from './source-entry.js';

type ArchiveReader = (path: string, visit: EntryVisitor) => Promise<void>;

const READERS: Record<string, ArchiveReader> = { tar: readTar, gzip: readGzippedTar, zip: readZip };
const TAR_MAGIC = /^.{257}ustar/s;
/** `#!`, or ELF. */
const PROGRAM_MAGIC = /^(#!|.ELF)/;

/** Such as `tar`, `gzip`, `zip` or `RAR`. Undefined if the file is no archive. */
export function archiveFormatOf(path: string): string | undefined {
  const head = headOf(path);
  const format = TAR_MAGIC.test(head.toString('latin1')) ? 'tar' : compressionOf(head)?.name;
  // The oldest tar files have no magic number.
  const mayBeOldTar = isArchiveName(path) && !PROGRAM_MAGIC.test(`${head}`);
  return format ?? (mayBeOldTar ? 'tar' : undefined);
}

export async function readArchive(path: string, visit: EntryVisitor): Promise<void> {
  const format = archiveFormatOf(path) ?? 'tar';
  if (!(format in READERS)) throw unreadable(`it is in ${format} format, not tar, tar.gz or zip`);
  await READERS[format](path, visit).catch((error) => {
    // What the libraries say of a damaged archive means nothing to a teacher.
    throw asSubmissionError(error, (reason) =>
      unreadable(error.syscall ? reason : 'it is damaged or cut short'),
    );
  });
}
