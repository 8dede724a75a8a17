import { ignoring } from './file-error.js';

const RETRY_MS = 1;

/** Milliseconds on a clock that nobody can set. */
export const now = (): number => process.uptime() * 1000;

export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Makes a read or write block, even on a descriptor that another process has made non-blocking. */
export function blocking(transfer: () => number): number {
  for (;;) {
    const count = ignoring(['EAGAIN'], transfer);
    if (count !== undefined) return count;
    sleep(RETRY_MS);
  }
}
