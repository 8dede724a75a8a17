/** What folders, tar files and zip files have in common: they are read as a list of entries. */
import { type SubmissionError, unclear } from '../submission-error.js';

export const MAX_ENTRIES = 10_000;
export const MAX_UNPACKED_BYTES = 256 * 2 ** 20;
/** With a long name, extended attributes and padding, an entry can take 4 KiB of an archive besides its bytes. */
export const MAX_ARCHIVE_BYTES = MAX_UNPACKED_BYTES + MAX_ENTRIES * 4096;

/** `name` is as the submission gives it, and so may point anywhere. A link's `target` starts from the link's folder. */
export type SourceEntry = { readonly name: string } & (
  | { readonly kind: 'file'; readonly size: number; readonly isExecutable: boolean }
  | { readonly kind: 'link'; readonly target: string }
  | { readonly kind: 'folder' | 'other' }
);

/** Takes the bytes of one file, piece by piece. */
export type ByteSink = (bytes: Uint8Array) => void;

/** Hears of each entry in turn. It gives a sink if it wants a file's bytes, and throws to stop the reading. */
export type EntryVisitor = (entry: SourceEntry) => ByteSink | undefined;

export const hasExecuteBit = (mode: number): boolean => (mode & 0o111) !== 0;

/** What macOS and Git add. */
export const isClutter = (name: string): boolean =>
  /(^|\/)(__MACOSX|\.DS_Store|\.git|\._[^/]*)(\/|$)/.test(name);

const UNPACK_IT =
  'Unpack it with another tool if you can, and grade that folder. Or hand it in again, as one tar file of the folder A2.';
const MAKE_IT_SMALLER = 'Copy just the sources and the makefile to a new folder, and grade that folder.';

export const unreadable = (reason: string): SubmissionError =>
  unclear(`cannot be unpacked: ${reason}`, UNPACK_IT);
export const tooManyEntries = (): SubmissionError =>
  unclear(`holds more than ${MAX_ENTRIES.toLocaleString('en')} files and folders`, MAKE_IT_SMALLER);
export const tooManyBytes = (): SubmissionError =>
  unclear(`holds more than ${MAX_UNPACKED_BYTES / 2 ** 20} MiB`, MAKE_IT_SMALLER);
