import { isUtf8 } from 'node:buffer';
import { constants, readFileSync, statSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import type { Entry, ZipFile } from 'yauzl';
import {
  type ByteSink,
  type EntryVisitor,
  hasExecuteBit,
  MAX_ARCHIVE_BYTES,
  type SourceEntry,
  tooManyBytes,
  unreadable,
} from './source-entry.js';

const LONGEST_LINK_BYTES = 4096;
/** A zip file ends in a record of 22 bytes. Its last two give the length of a comment, which follows. */
const END_RECORD = { magic: 'PK\x05\x06', commentLengthAt: 20, length: 22 };

export async function readZip(path: string, visit: EntryVisitor): Promise<void> {
  const { fromBufferPromise, getFileNameLowLevel } = await import('yauzl');
  if (statSync(path).size > MAX_ARCHIVE_BYTES) throw tooManyBytes();
  const zip = await fromBufferPromise(upToEndRecord(readFileSync(path)), { decodeStrings: false });
  for await (const entry of zip.eachEntry()) {
    if (entry.isEncrypted()) throw unreadable('it needs a password');
    const { fileNameRaw, generalPurposeBitFlag, extraFields } = entry;
    // macOS writes names in UTF-8 without setting the flag that says so. Windows may write backslashes.
    const name = isUtf8(fileNameRaw)
      ? fileNameRaw.toString().replaceAll('\\', '/')
      : getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
    const sink = visit(await entryFor(zip, entry, name));
    if (sink !== undefined && (await pour(zip, entry, sink)) !== entry.crc32)
      throw unreadable(`${name} is damaged`);
  }
}

/** Some tools leave a few bytes after the end, which unzip ignores and yauzl refuses. */
function upToEndRecord(bytes: Buffer): Buffer {
  const start = bytes.lastIndexOf(END_RECORD.magic);
  bytes.writeUInt16LE(0, start + END_RECORD.commentLengthAt);
  return bytes.subarray(0, start + END_RECORD.length);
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
  if (!entry.canDecodeFileData()) throw unreadable('it is compressed by a zip method other than Deflate');
  let checksum = 0;
  for await (const bytes of await zip.openReadStreamPromise(entry)) {
    checksum = crc32(bytes, checksum);
    sink(bytes);
  }
  return checksum;
}
