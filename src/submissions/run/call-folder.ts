/** Where a program is called: a space that holds its working folder and its TMPDIR, and is emptied between calls. */
import { chmodSync, lstatSync, mkdirSync, unlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { MAX_DIAGNOSED_BYTES } from '../../check/file-size.js';
import { isAboutAMap } from '../../grade/convention/readings.js';
import { type FoundFile, type Invocation, MAX_WRITTEN_BYTES } from '../../grade/program-under-test.js';
import { readHead } from '../../io/read-file.js';
import { removeTree } from '../../process/temporary-folder.js';
import { entriesOf, type FolderEntry, walk } from '../walk.js';

const MOST_OTHER_FILES = 16;
const FOLDER_MODE = 0o700;
const OWNER_READS = 0o400;
const NOT_UTF_8 = '\ufffd';

export class CallFolder {
  readonly cwd: string;
  readonly tmp: string;
  readonly #space: string;

  constructor(space: string) {
    this.#space = space;
    this.cwd = join(space, 'work');
    this.tmp = join(space, 'tmp');
    this.restore();
  }

  /** Brings back the three folders, if the program has removed, replaced or closed them. */
  restore(): void {
    for (const folder of [this.#space, this.cwd, this.tmp]) {
      if (lstatSync(folder, { throwIfNoEntry: false })?.isDirectory()) chmodSync(folder, FOLDER_MODE);
      else {
        removeTree(folder);
        mkdirSync(folder, { mode: FOLDER_MODE, recursive: true });
      }
    }
  }

  /** The three folders themselves stay, since making them anew would slow every call. */
  empty(): void {
    const beside = entriesOf(this.#space).filter(({ name }) => name !== 'work' && name !== 'tmp');
    const all = [...beside, ...entriesOf(this.cwd), ...entriesOf(this.tmp)];
    for (const { path, stats } of all) if (!stats.isDirectory()) unlinkSync(path);
    // Removing all three is the sure way to be rid of subfolders, whatever their names and modes.
    if (all.some(({ stats }) => stats.isDirectory())) {
      removeTree(this.#space);
      this.restore();
    }
  }

  put(files: Invocation['files']): void {
    for (const [name, bytes] of files) {
      const path = join(this.cwd, name);
      if (lstatSync(path, { throwIfNoEntry: false })) removeTree(path);
      writeFileSync(path, bytes);
    }
  }

  /** The name, as the program would write it, of a file that has passed the limit. */
  oversizedFile(): string | null {
    for (const { name, stats } of walk(this.#space)) {
      if (stats.isFile() && stats.size > MAX_WRITTEN_BYTES)
        return relative(this.cwd, join(this.#space, name));
    }
    return null;
  }

  /** The regular files that the call was given or names, and a few others that could be a map by another name. */
  read({ files, args }: Invocation): Map<string, FoundFile> {
    const isNamed = ({ name }: FolderEntry): boolean => files.has(name) || args.includes(name);
    const all = entriesOf(this.cwd).filter(({ name, stats }) => stats.isFile() && !name.includes(NOT_UTF_8));
    const others = all.filter(({ stats }) => isAboutAMap(stats)).slice(0, MOST_OTHER_FILES);
    return new Map(
      [...new Set([...all.filter(isNamed), ...others])].map((file) => [file.name, readStart(file)]),
    );
  }
}

function readStart({ path, stats }: FolderEntry): FoundFile {
  // A C program that calls open() without a mode gives its map any mode at all.
  if ((stats.mode & OWNER_READS) === 0) chmodSync(path, stats.mode | OWNER_READS);
  return readHead(String(path), Math.min(stats.size, MAX_DIAGNOSED_BYTES));
}
