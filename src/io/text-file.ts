import { closeSync, openSync, readSync } from 'node:fs';
import type { Line } from '../syntax.js';
import { type Decoder, decoderFor } from './decode.js';
import { aboutFile, FileError } from './file-error.js';
import { STDIN } from './output.js';
import { blocking } from './wait.js';

const BLOCK_BYTES = 1 << 16;
const MAX_LINE_BYTES = 1 << 20;
/** Normalising takes time quadratic in a run of combining marks. */
const MAX_MARKS = 255;
const LINE_END = /\r\n?|\n/;
/** Tabs and non-breaking spaces look like spaces, so a name that has them is meant as one with spaces. */
const OTHER_SPACES = /[\t\u00a0\u2007\u202f]/g;
/** What DOS editors put at the end of a file. */
const END_OF_FILE_MARK = '\x1a';
/** Text whose first block has more control characters than both of these is taken for binary. */
const MOST_CONTROLS = 16;
const MOST_CONTROLS_SHARE = 0.05;

export interface TextEvents {
  /** Something that the user should know, though the file can be read. */
  note(message: string): void;
  /** Called before each read, which may have to wait for input. */
  beforeRead(linesSoFar: number): void;
}

/** A command file or trace, as people save and type them: UTF-8, UTF-16 or Windows-1252, with any line ends. */
export class TextFile {
  readonly name: string;
  readonly #path: string | null;
  readonly #events: TextEvents;
  #lineCount = 0;
  #legacyLines = 0;

  /** A null path is standard input. */
  constructor(path: string | null, events: TextEvents) {
    this.name = path ?? 'standard input';
    this.#path = path;
    this.#events = events;
  }

  /** Streams the lines that are neither blank nor comments, trimmed and in NFC. */
  *lines(): Generator<Line> {
    let afterCr = false;
    let isEmpty = true;
    for (const block of this.#blocks()) {
      // A CRLF may be cut in two between blocks.
      const texts = (afterCr && block[0] === '\n' ? block.slice(1) : block)
        .replace(OTHER_SPACES, ' ')
        .split(LINE_END);
      afterCr = block.endsWith('\r');
      if (texts.at(-1) === '') texts.pop();
      const isAscii = Buffer.byteLength(block) === block.length;
      for (const raw of texts) {
        const number = ++this.#lineCount;
        const text = (raw.endsWith(END_OF_FILE_MARK) ? raw.slice(0, -1) : raw).trim();
        if (text === '' || text[0] === '#') continue;
        isEmpty = false;
        yield { number, text: isAscii ? text : this.#normalised(text) };
      }
    }
    if (isEmpty) this.#events.note(`${this.name}: has no commands`);
  }

  /** The file's text, in pieces that end where a line does. */
  *#blocks(): Generator<string> {
    const path = this.#path;
    const fd = path === null ? STDIN : aboutFile(path, () => openSync(path, 'r'));
    try {
      const buffer = Buffer.allocUnsafe(MAX_LINE_BYTES + 2);
      let decoder: Decoder | undefined;
      for (let held = 0, count = -1; count !== 0; ) {
        count = this.#read(fd, buffer.subarray(held, held + BLOCK_BYTES));
        const bytes = buffer.subarray(0, held + count);
        held = bytes.length;
        // One byte is too few to tell the encoding by.
        if (decoder === undefined && held === 1 && count !== 0) continue;
        decoder ??= decoderFor(bytes, () => this.#legacyLines++);
        const whole = count === 0 ? held : decoder.wholeLines(bytes);
        if (whole === 0 && held === buffer.length) {
          // A binary file is told so, rather than that its line is long.
          this.#decode(decoder, bytes);
          throw this.#refusal(
            `line ${this.#lineCount + 1} is longer than the limit of ${MAX_LINE_BYTES} bytes`,
          );
        }
        if (whole > 0) yield this.#decode(decoder, bytes.subarray(0, whole));
        held = bytes.copy(buffer, 0, whole);
      }
    } finally {
      if (path !== null) closeSync(fd);
    }
  }

  #read(fd: number, into: Buffer): number {
    this.#events.beforeRead(this.#lineCount);
    return aboutFile(this.name, () => blocking(() => readSync(fd, into)));
  }

  /** Throws if the bytes are not text. */
  #decode(decoder: Decoder, bytes: Buffer): string {
    const wasUnicode = this.#legacyLines === 0;
    const text = decoder.decode(bytes);
    const controls = this.#lineCount === 0 ? (text.match(/(?!\s)\p{Cc}/gu)?.length ?? 0) : 0;
    if (controls > Math.max(MOST_CONTROLS, text.length * MOST_CONTROLS_SHARE)) {
      throw this.#refusal('is a binary file, not text');
    }
    if (text.includes('\0')) {
      const line = this.#lineCount + text.slice(0, text.indexOf('\0')).split(LINE_END).length;
      throw this.#refusal(`is a binary file, not text: line ${line} has a NUL byte`);
    }
    if (wasUnicode && this.#legacyLines > 0)
      this.#events.note(`${this.name}: not UTF-8, so read as Windows-1252`);
    return text;
  }

  #normalised(text: string): string {
    if (text.length > MAX_MARKS && text.match(/\p{M}+/gu)?.some((marks) => [...marks].length > MAX_MARKS)) {
      throw this.#refusal(
        `line ${this.#lineCount} passes the limit of ${MAX_MARKS} combining marks in a row`,
      );
    }
    return text.normalize('NFC');
  }

  #refusal(reason: string): FileError {
    return new FileError(this.name, reason);
  }
}
