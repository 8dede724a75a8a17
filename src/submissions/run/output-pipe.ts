/** Collects what children print. */
import { spawnSync } from 'node:child_process';
import { closeSync, constants, openSync, readSync, unlinkSync } from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import { MemMapError } from '../../errors.js';
import { ignoring } from '../../io/file-error.js';
import { StreamEnds } from './stream-ends.js';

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
  #ends: StreamEnds;

  /** Of more than `keptBytes`, the middle is left out. */
  constructor(folder: string, keptBytes: number) {
    const path = join(folder, 'pipe');
    const { error, status, stderr } = spawnSync('mkfifo', [path], { encoding: 'utf8' });
    if (status !== 0) throw error ?? new MemMapError(stderr.trim() || 'mkfifo was killed');
    this.#readFd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    this.fd = openSync(path, constants.O_WRONLY);
    unlinkSync(path);
    this.#keptBytes = keptBytes;
    this.#ends = new StreamEnds(keptBytes);
    this.#reader = new Socket({ fd: this.#readFd, writable: false });
    this.#reader.on('data', (bytes) => this.#ends.add(bytes));
  }

  get isFlooded(): boolean {
    return this.#ends.isCut;
  }

  /** What has been printed since the last time. */
  take(): string {
    const unread = ignoring(['EAGAIN'], () => readSync(this.#readFd, scratch)) ?? 0;
    this.#ends.add(Buffer.from(scratch.subarray(0, unread)));
    const text = this.#ends.text();
    this.#ends = new StreamEnds(this.#keptBytes);
    return text;
  }

  close(): void {
    this.#reader.destroy();
    closeSync(this.fd);
  }
}
