import { fstatSync, writeSync } from 'node:fs';
import { asFileError, codeOf, ignoring } from './file-error.js';
import { blocking } from './wait.js';

const BUFFER_CHARACTERS = 1 << 16;

/**
 * Buffered output to a file descriptor.
 * Writes block, so a slow reader slows the program down instead of filling its memory.
 */
export class Output {
  #isClosed = false;
  readonly #fd: number;
  readonly #name: string;
  readonly #beforeWrite: (() => void) | undefined;
  #pending = '';

  constructor(fd: number, name: string, beforeWrite?: () => void) {
    this.#fd = fd;
    this.#name = name;
    this.#beforeWrite = beforeWrite;
  }

  /** Whether the reader has gone, as `head` does once it has seen enough. Further output is dropped. */
  get isClosed(): boolean {
    return this.#isClosed;
  }

  get isTerminal(): boolean {
    return isTerminal(this.#fd);
  }

  write(text: string): void {
    this.#pending += text;
    if (this.#pending.length >= BUFFER_CHARACTERS) this.flush();
  }

  line(text: string): void {
    this.write(`${text}\n`);
  }

  lines(texts: Iterable<string>): void {
    for (const text of texts) this.line(text);
  }

  bytes(bytes: Uint8Array): void {
    this.flush();
    this.#send(bytes);
  }

  flush(): void {
    const text = this.#pending;
    this.#pending = '';
    this.#send(Buffer.from(text));
  }

  #send(bytes: Uint8Array): void {
    if (bytes.length === 0 || this.#isClosed) return;
    this.#beforeWrite?.();
    try {
      for (let sent = 0; sent < bytes.length; ) sent += blocking(() => writeSync(this.#fd, bytes, sent));
    } catch (error) {
      this.#isClosed = codeOf(error) === 'EPIPE' || codeOf(error) === 'ECONNRESET';
      if (!this.#isClosed) throw asFileError(this.#name, error);
    }
  }
}

export const STDIN = 0;

export function isTerminal(fd: number): boolean {
  // Loading the tty module costs start-up time, so files and pipes are ruled out first.
  const isDevice = ignoring(['EBADF'], () => fstatSync(fd).isCharacterDevice()) ?? false;
  return isDevice && process.getBuiltinModule('node:tty').isatty(fd);
}
