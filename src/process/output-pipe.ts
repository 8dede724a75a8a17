/** Collects what children print. */
import { spawnSync } from 'node:child_process';
import { closeSync, constants, openSync, readSync, unlinkSync } from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import { MemMapError } from '../errors.js';
import { ignoring } from '../io/file-error.js';

/** The most that a pipe can hold, unless root has raised the limit. */
const PIPE_BYTES = 2 ** 20;
const scratch = Buffer.allocUnsafeSlow(PIPE_BYTES);

/**
 * A real pipe, for one child after another. Node's own "pipes" are sockets, which cost a tenth of a
 * call to set up, and on which a program cannot open /dev/stdout.
 */
export class OutputPipe {
  /** The end to give to a child. */
  readonly fd: number;
  readonly #readFd: number;
  readonly #reader: Socket;
  readonly #keptBytes: number;
  #pieces: Buffer[] = [];
  #heldBytes = 0;
  #droppedBytes = 0;

  /** Of more than `keptBytes`, the middle is left out. The end matters, as a sanitizer's report comes last. */
  constructor(folder: string, keptBytes: number) {
    const path = join(folder, 'pipe');
    const { error, status, stderr } = spawnSync('mkfifo', [path], { encoding: 'utf8' });
    if (status !== 0) throw error ?? new MemMapError(stderr.trim() || 'mkfifo was killed');
    this.#readFd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    this.fd = openSync(path, constants.O_WRONLY);
    unlinkSync(path);
    this.#keptBytes = keptBytes;
    this.#reader = new Socket({ fd: this.#readFd, writable: false });
    this.#reader.on('data', (bytes) => this.#add(bytes, 2 * keptBytes));
  }

  get isFlooded(): boolean {
    return this.#heldBytes + this.#droppedBytes > this.#keptBytes;
  }

  /** What has been printed since the last time. */
  take(): string {
    const unread = ignoring(['EAGAIN'], () => readSync(this.#readFd, scratch)) ?? 0;
    this.#add(Buffer.from(scratch.subarray(0, unread)), this.#keptBytes);
    const [start, end] = this.#pieces;
    const isCut = this.#droppedBytes > 0;
    const text = isCut
      ? `${start}\n[${this.#droppedBytes} bytes left out]\n${end}`
      : `${Buffer.concat(this.#pieces)}`;
    this.#pieces = [];
    this.#heldBytes = this.#droppedBytes = 0;
    return text;
  }

  close(): void {
    this.#reader.destroy();
    closeSync(this.fd);
  }

  /** If that makes more than `mostBytes`, only two pieces are kept: the start and the end. */
  #add(bytes: Buffer, mostBytes: number): void {
    this.#pieces.push(bytes);
    this.#heldBytes += bytes.length;
    if (this.#heldBytes <= mostBytes) return;
    const [all, half] = [Buffer.concat(this.#pieces), this.#keptBytes / 2];
    this.#pieces = [all.subarray(0, half), all.subarray(-half)];
    this.#droppedBytes += this.#heldBytes - this.#keptBytes;
    this.#heldBytes = this.#keptBytes;
  }
}
