import { createReadStream } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { ReadEntry } from 'tar';
import {
  type EntryVisitor,
  hasExecuteBit,
  MAX_ENTRIES,
  MAX_UNPACKED_BYTES,
  type SourceEntry,
  tooManyBytes,
} from './source-entry.js';
import { SubmissionError } from './submission-error.js';

const HEADER_BYTES = 512;
/** With a long name, extended attributes and padding, an entry can take as much as eight headers. */
const MAX_TAR_BYTES = MAX_UNPACKED_BYTES + MAX_ENTRIES * 8 * HEADER_BYTES;

export const readTar = (path: string, visit: EntryVisitor): Promise<void> =>
  parse(() => createReadStream(path), visit);

/** It is inflated here, and not by `tar`, so that bytes that belong to no entry count towards the limit too. */
export function readGzippedTar(path: string, visit: EntryVisitor): Promise<void> {
  // An error on either stream reaches the reader of the last one.
  return parse(() => pipeline(createReadStream(path), createGunzip(), () => {}), visit);
}

async function parse(open: () => Readable, visit: EntryVisitor): Promise<void> {
  const { Header, Parser } = await import('tar');
  // The parser works, and throws, inside `write` and `end`.
  const parser = new Parser({
    strict: true,
    onReadEntry: (entry) => entry.on('data', visit(entryFor(entry)) ?? (() => {})),
  });
  let isAtEnd = false;
  parser.on('eof', () => {
    isAtEnd = true;
  });
  const startsLikeTar = (bytes: Buffer): boolean => {
    const header = bytes.length < HEADER_BYTES ? undefined : new Header(bytes);
    return header !== undefined && (header.cksumValid || header.nullBlock);
  };

  let bytesRead = 0;
  for await (const bytes of open()) {
    if (bytesRead === 0 && !startsLikeTar(bytes)) break;
    bytesRead += bytes.length;
    if (bytesRead > MAX_TAR_BYTES) throw tooManyBytes();
    parser.write(bytes);
    if (isAtEnd) return;
  }
  if (bytesRead === 0) throw new SubmissionError('cannot be unpacked: it is not a tar, tar.gz or zip file');
  parser.end();
  // The parser misses a cut that falls in a header, or in the padding after a file.
  if (bytesRead % HEADER_BYTES !== 0) throw new SubmissionError('cannot be unpacked: it is cut short');
}

function entryFor({ path: name, type, size, mode = 0, linkpath = '' }: ReadEntry): SourceEntry {
  switch (type) {
    case 'File':
    case 'OldFile':
    case 'ContiguousFile':
      return { name, kind: 'file', size, isExecutable: hasExecuteBit(mode) };
    case 'Directory':
      return { name, kind: 'folder' };
    case 'SymbolicLink':
      return { name, kind: 'link', target: linkpath };
    case 'Link':
      // A hard link's target starts from the top of the archive.
      return { name, kind: 'link', target: relative(dirname(join('/', name)), join('/', linkpath)) };
    default:
      return { name, kind: 'other' };
  }
}
