/** Lines for a shell, in which a user's text stays text. */
import { MAP_SIZE } from '../format/layout.js';
import { MAP_NAME } from '../format/names.js';
import { nonZeroRuns } from './non-zero-runs.js';
import { hex, printable } from './text.js';

/** Text as one word of a shell command, whatever it holds. */
export function shellWord(text: string): string {
  if (/^[\w./+-]+$/.test(text)) return text;
  if (printable(text) === text) return `'${text.replaceAll("'", "'\\''")}'`;
  return `$'${Array.from(new TextEncoder().encode(text), (byte) => `\\x${hex(byte, 2)}`).join('')}'`;
}

export const writeAt = (offset: number, file = MAP_NAME): string =>
  `dd of=${file} bs=1 seek=${offset} conv=notrunc 2>/dev/null`;

export const printBytes = (bytes: Uint8Array): string =>
  `printf '${Array.from(bytes, (byte) => `\\${byte.toString(8)}`).join('')}'`;

/** The commands that make a map file of these bytes from nothing. */
export function writeMapLines(bytes: Uint8Array, file = MAP_NAME): string[] {
  const writes = nonZeroRuns(bytes).map(([offset, run]) => `${printBytes(run)} | ${writeAt(offset, file)}`);
  return [`head -c ${MAP_SIZE} /dev/zero >${file}`, ...writes];
}
