import { createReadStream } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { ReadEntry } from 'tar';
import { SubmissionError } from '../submission-error.js';
import {
  type EntryVisitor,
  hasExecuteBit,
  MAX_ARCHIVE_BYTES,
  type SourceEntry,
  tooManyBytes,
  unreadable,
} from './source-entry.js';

const HEADER_BYTES = 512;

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
  // The parser skips a sparse file, but may lose its place there.
  parser.on('ignoredEntry', ({ type }: ReadEntry) => {
    if (type !== 'SparseFile') return;
    parser.on('error', () => {
      throw unreadable('it holds a sparse file, which GNU tar can unpack and we cannot');
    });
  });
  const startsLikeTar = (bytes: Buffer): boolean => {
    const header = bytes.length < HEADER_BYTES ? undefined : new Header(bytes);
    return header !== undefined && (header.cksumValid || header.nullBlock);
  };

  let bytesRead = 0;
  for await (const bytes of open()) {
    if (bytesRead === 0 && !startsLikeTar(bytes)) break;
    bytesRead += bytes.length;
    if (bytesRead > MAX_ARCHIVE_BYTES) throw tooManyBytes();
    parser.write(bytes);
    if (isAtEnd) return;
  }
  if (bytesRead === 0) throw new SubmissionError('cannot be unpacked: it is not a tar, tar.gz or zip file');
  parser.end();
  // The parser misses a cut that falls in a header, or in the padding after a file.
  if (bytesRead % HEADER_BYTES !== 0) throw unreadable('it is damaged or cut short');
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
