import { LimitError, MemMapError } from '../errors.js';
import type { Line } from '../syntax.js';
import { ESCAPE, withoutColour } from './colour-codes.js';
import { compressionOf } from './compressed.js';
import { type Decode, type Decoder, decoderFor } from './decode.js';
import { MAY_NEED_NFC } from './nfc.js';

const BLOCK_BYTES = 1 << 16;
const MAX_LINE_BYTES = 1 << 20;
/** Normalising takes time quadratic in a run of combining marks. */
const MAX_COMBINING_MARKS = 255;
/**
 * Line ends other than LF; the mark with which DOS editors end a file; and tabs and non-breaking spaces,
 * which look like spaces, so that a name that has them is meant as one with spaces.
 */
const UNUSUAL_WHITESPACE = /\r\n?|\cZ(?![^\r\n])|[\t\u00a0\u2007\u202f]/g;
/** Control characters, except those that start a colour code: a log may hold a program's coloured output. */
const CONTROLS = /(?!\s|.\[)\p{Cc}/gu;
/** Text whose first block has more control characters than both of these is taken for binary. */
const MAX_CONTROLS = 16;
const MAX_CONTROLS_SHARE = 0.05;

/** A file that is not text at all. */
export class BinaryFileError extends MemMapError {}

/** Tells the user something about a file that can be read all the same. Like an error, it does not name the file. */
export type Note = (message: string) => void;

/** Fills the start of `into`, and gives the number of bytes, which is 0 only at the end. */
export type Read = (into: Uint8Array, linesSoFar: number) => number;

/** What the reader needs from Node or from the browser. */
export interface TextHost {
  readonly windows1252: Decode;
  readonly note: Note;
}

/** The lines of a file that is in memory already. */
export function linesOf(bytes: Uint8Array, host: TextHost): Generator<Line> {
  let rest = bytes;
  const read: Read = (into) => {
    const piece = rest.subarray(0, into.length);
    into.set(piece);
    rest = rest.subarray(piece.length);
    return piece.length;
  };
  return new TextReader(read, host).lines();
}

/** Reads a command file or trace, as people save and type them: UTF-8, UTF-16 or Windows-1252, with any line ends. */
export class TextReader {
  readonly #read: Read;
  readonly #host: TextHost;
  #lineCount = 0;
  #hasLegacyLines = false;

  constructor(read: Read, host: TextHost) {
    this.#read = read;
    this.#host = host;
  }

  /** Streams the lines that are neither blank nor comments, trimmed and in NFC. */
  *lines(): Generator<Line> {
    let afterCr = false;
    let isEmpty = true;
    for (const block of this.#blocks()) {
      // A CRLF may be cut in two between blocks.
      const texts = splitLines(afterCr && block[0] === '\n' ? block.slice(1) : block);
      afterCr = block.endsWith('\r');
      if (texts.at(-1) === '') texts.pop();
      const isNfc = !MAY_NEED_NFC.test(block);
      for (const raw of texts) {
        const number = ++this.#lineCount;
        // No command starts with a colour code. Further on, one may be part of a name.
        const text = (raw[0] === ESCAPE ? withoutColour(raw) : raw).trim();
        if (text === '' || text[0] === '#') continue;
        isEmpty = false;
        yield { number, text: isNfc ? text : this.#normalised(text) };
      }
    }
    if (isEmpty) this.#host.note('has no commands');
  }

  /** The text, in pieces that end where a line does. */
  *#blocks(): Generator<string> {
    const buffer = new Uint8Array(MAX_LINE_BYTES + 2);
    let decoder: Decoder | undefined;
    for (let held = 0, count = -1; count !== 0; ) {
      count = this.#read(buffer.subarray(held, held + BLOCK_BYTES), this.#lineCount);
      const bytes = buffer.subarray(0, held + count);
      held = bytes.length;
      // One byte is too few to tell the encoding by.
      if (decoder === undefined && held === 1 && count !== 0) continue;
      decoder ??= this.#decoderFor(bytes);
      const whole = count === 0 ? held : decoder.wholeLines(bytes);
      if (whole === 0 && held === buffer.length) {
        // A binary file is told so, rather than that its line is long.
        this.#refuseBinary(decoder.decode(bytes));
        throw new LimitError(
          `line ${this.#lineCount + 1} is longer than the limit of ${MAX_LINE_BYTES} bytes`,
        );
      }
      if (whole > 0) yield this.#decode(decoder, bytes.subarray(0, whole));
      buffer.copyWithin(0, whole, held);
      held -= whole;
    }
  }

  #decoderFor(head: Uint8Array): Decoder {
    // Traces are large, so they are often handed out compressed. To call such a file binary would not help.
    const packed = compressionOf(head);
    if (packed)
      throw new MemMapError(`is compressed with ${packed.name}; unpack it first, with ${packed.command}`);
    return decoderFor(head, (line) => {
      this.#hasLegacyLines = true;
      return this.#host.windows1252(line);
    });
  }

  /** Throws if the bytes are not text. */
  #decode(decoder: Decoder, bytes: Uint8Array): string {
    const wasUnicode = !this.#hasLegacyLines;
    const text = decoder.decode(bytes);
    this.#refuseBinary(text);
    if (wasUnicode && this.#hasLegacyLines)
      this.#host.note('not UTF-8, so read as Windows-1252; if letters look wrong, save it as UTF-8');
    return text;
  }

  #refuseBinary(text: string): void {
    const controls = this.#lineCount === 0 ? (text.match(CONTROLS)?.length ?? 0) : 0;
    if (controls > Math.max(MAX_CONTROLS, text.length * MAX_CONTROLS_SHARE)) {
      throw new BinaryFileError('is a binary file, not text');
    }
    if (text.includes('\0')) {
      const line = this.#lineCount + splitLines(text.slice(0, text.indexOf('\0'))).length;
      throw new BinaryFileError(`is a binary file, not text: line ${line} has a NUL byte`);
    }
  }

  #normalised(text: string): string {
    if (
      text.length > MAX_COMBINING_MARKS &&
      text.match(/\p{M}+/gu)?.some((marks) => [...marks].length > MAX_COMBINING_MARKS)
    ) {
      throw new LimitError(
        `line ${this.#lineCount} passes the limit of ${MAX_COMBINING_MARKS} combining marks in a row`,
      );
    }
    return text.normalize('NFC');
  }
}

const splitLines = (text: string): string[] =>
  text.replace(UNUSUAL_WHITESPACE, (found) => (found[0] === '\r' ? '\n' : ' ')).split('\n');
