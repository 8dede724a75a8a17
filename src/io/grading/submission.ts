/** From what was handed in to a program that can be started. */
import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { MemMapError } from '../../errors.js';
import { quote } from '../../syntax.js';
import { build } from './build.js';
import { makefileFolder, sourceFolder } from './build-folder.js';
import { executablesIn, programAmong } from './built-program.js';
import { copySources } from './copy-sources.js';
import { ARCHIVE_EXTENSION } from './names.js';
import { commandFor, executableOf, headOf } from './program-file.js';
import { readFolder } from './read-folder.js';
import { readGzippedTar, readTar } from './read-tar.js';
import { readZip } from './read-zip.js';
import type { SourceReader } from './source-entry.js';
import { asSubmissionError, SubmissionError } from './submission-error.js';
import type { TemporaryFolder } from './temporary-folder.js';

/** An archive is told by how it begins, in hex, since its name may be wrong. */
const ARCHIVES: readonly (readonly [magic: RegExp, read: SourceReader])[] = [
  [/^.{514}7573746172/, readTar],
  [/^1f8b/, readGzippedTar],
  [/^504b0(304|506)/, readZip],
];
const OTHER_ARCHIVES: readonly (readonly [magic: RegExp, name: string])[] = [
  [/^425a683[1-9]/, 'bzip2'],
  [/^fd377a585a/, 'xz'],
  [/^28b52ffd/, 'zstd'],
  [/^377abcaf/, '7-Zip'],
  [/^526172211a/, 'RAR'],
];
/** `#!`, or ELF. */
const PROGRAM_MAGIC = /^(2321|7f454c46)/;

export interface ReadyProgram {
  readonly executable: string;
  readonly builtIn?: string;
  /** How a shell would start it. */
  readonly command: string;
  readonly notes: readonly string[];
}

export interface PreparationSettings {
  readonly build?: string;
  readonly folder: TemporaryFolder;
  readonly isAlone: boolean;
  readonly abort: AbortSignal;
  readonly onStage: (stage: string) => void;
}

/** A program is taken as it is. A folder or an archive is built in a copy. */
export async function programFrom(submission: string, settings: PreparationSettings): Promise<ReadyProgram> {
  const read = readerFor(submission);
  if (read !== undefined) return buildCopy(submission, read, settings);
  return { executable: executableOf(submission), command: commandFor(submission), notes: [] };
}

/** Undefined for what is neither a folder nor an archive. */
function readerFor(submission: string): SourceReader | undefined {
  try {
    const stats = statSync(submission, { throwIfNoEntry: false });
    if (stats?.isDirectory()) return readFolder;
    if (!stats?.isFile()) return undefined;
    const start = headOf(submission).toString('hex');
    const read = ARCHIVES.find(([magic]) => magic.test(start))?.[1];
    if (read !== undefined) return read;
    const other = OTHER_ARCHIVES.find(([magic]) => magic.test(start))?.[1];
    if (other)
      throw new SubmissionError(`cannot be unpacked: it is in ${other} format, not tar, tar.gz or zip`);
    // The oldest tar files have no magic number.
    return ARCHIVE_EXTENSION.test(submission) && !PROGRAM_MAGIC.test(start) ? readTar : undefined;
  } catch (error) {
    throw asSubmissionError(error);
  }
}

async function buildCopy(
  submission: string,
  read: SourceReader,
  { build: command, folder, isAlone, abort, onStage }: PreparationSettings,
): Promise<ReadyProgram> {
  if (!folder.allowsPrograms) {
    const where = dirname(folder.path);
    throw new MemMapError(`programs cannot be run from ${where} (noexec); set TMPDIR to another folder`);
  }
  onStage('copying its sources');
  const root = join(folder.path, 'sources');
  const copyNotes = await copySources(read, submission, root, abort);
  const place = makefileFolder(root) ?? (command === undefined ? undefined : sourceFolder(root));
  if (place === undefined) throw new SubmissionError('has no makefile');

  onStage('building');
  const handedIn = new Set(executablesIn(root));
  await build({ command, cwd: place.path, folder: folder.path, isAlone, abort });
  const program = programAmong(executablesIn(root).filter((path) => !handedIn.has(path)));
  const name = basename(program);
  const nameNotes = name === 'memMapMgr' ? [] : [`The program is named ${quote(name)}, not memMapMgr.`];
  return {
    executable: executableOf(program),
    builtIn: place.path,
    command: `./${name}`,
    notes: [...copyNotes, ...place.notes, ...nameNotes],
  };
}
