import { isUtf8 } from 'node:buffer';
import { constants } from 'node:fs';
import { text } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import type { Entry, ZipFile } from 'yauzl';
import { type ByteSink, type EntryVisitor, hasExecuteBit, type SourceEntry } from './source-entry.js';

const LONGEST_LINK_BYTES = 4096;

export async function readZip(path: string, visit: EntryVisitor): Promise<void> {
  const { openPromise, getFileNameLowLevel } = await import('yauzl');
  const zip = await openPromise(path, { decodeStrings: false, autoClose: false });
  try {
    for await (const entry of zip.eachEntry()) {
      if (entry.isEncrypted()) throw new Error('it needs a password');
      const { fileNameRaw, generalPurposeBitFlag, extraFields } = entry;
      // macOS writes names in UTF-8 without setting the flag that says so. Windows may write backslashes.
      const name = isUtf8(fileNameRaw)
        ? fileNameRaw.toString().replaceAll('\\', '/')
        : getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
      const sink = visit(await entryFor(zip, entry, name));
      if (sink !== undefined && (await pour(zip, entry, sink)) !== entry.crc32)
        throw new Error(`${name} is damaged`);
    }
  } finally {
    zip.close();
  }
}

async function entryFor(zip: ZipFile, entry: Entry, name: string): Promise<SourceEntry> {
  const mode = entry.externalFileAttributes >>> 16;
  const size = entry.uncompressedSize;
  if (name.endsWith('/')) return { name, kind: 'folder' };
  if ((mode & constants.S_IFMT) === constants.S_IFLNK && size <= LONGEST_LINK_BYTES) {
    return { name, kind: 'link', target: await text(await zip.openReadStreamPromise(entry)) };
  }
  return { name, kind: 'file', size, isExecutable: hasExecuteBit(mode) };
}

/** Gives the checksum of the bytes, which yauzl leaves to its caller. It does check their number. */
async function pour(zip: ZipFile, entry: Entry, sink: ByteSink): Promise<number> {
  let checksum = 0;
  for await (const bytes of await zip.openReadStreamPromise(entry)) {
    checksum = crc32(bytes, checksum);
    sink(bytes);
  }
  return checksum;
}
