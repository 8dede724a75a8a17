import { closeSync, openSync, readSync } from 'node:fs';
import type { Line } from '../syntax.js';
import { type Read, TextReader } from '../text/reader.js';
import { asFileError, withPathInErrors } from './file-error.js';
import { STDIN } from './output.js';
import { blocking } from './wait.js';

export interface TextEvents {
  /** Something that the user should know, though the file can be read. */
  note(message: string): void;
  /** Called before each read, which may have to wait for input. */
  beforeRead(linesSoFar: number): void;
}

/** A command file or trace on disk, or on standard input. Its notes and errors start with its name. */
export class TextFile {
  readonly name: string;
  readonly #path: string | null;
  readonly #events: TextEvents;

  /** A null path is standard input. */
  constructor(path: string | null, events: TextEvents) {
    this.name = path ?? 'standard input';
    this.#path = path;
    this.#events = events;
  }

  readonly note = (message: string): void => this.#events.note(`${this.name}: ${message}`);

  *lines(): Generator<Line> {
    const path = this.#path;
    const fd = path === null ? STDIN : withPathInErrors(path, () => openSync(path, 'r'));
    const read: Read = (into, linesSoFar) => {
      this.#events.beforeRead(linesSoFar);
      return blocking(() => readSync(fd, into));
    };
    try {
      yield* new TextReader(read, { windows1252, note: this.note }).lines();
    } catch (error) {
      throw asFileError(this.name, error);
    } finally {
      if (path !== null) closeSync(fd);
    }
  }
}

let iconv: typeof import('iconv-lite') | undefined;

/** Node 20's own TextDecoder reads this code page as Latin-1, so a library does it, loaded on first use. */
function windows1252(bytes: Uint8Array): string {
  iconv ??= process.getBuiltinModule('node:module').createRequire(import.meta.filename)('iconv-lite');
  return (iconv as typeof import('iconv-lite')).decode(bytes, 'windows-1252');
}
