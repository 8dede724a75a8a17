/** Lines for a shell, in which a user's text stays text. */
import { MAP_SIZE } from '../format/layout.js';
import { MAP_NAME, spell } from '../grade/convention.js';
import type { Failure } from '../grade/failure.js';
import { runsOf } from './patch.js';
import { hex, printable } from './text.js';

/** Text as one word of a shell command, whatever it holds. */
export function shellWord(text: string): string {
  if (/^[\w./+-]+$/.test(text)) return text;
  if (printable(text) === text) return `'${text.replaceAll("'", "'\\''")}'`;
  return `$'${Array.from(new TextEncoder().encode(text), (byte) => `\\x${hex(byte, 2)}`).join('')}'`;
}

/** The commands that do what the grader did. */
export function shellLines(command: string, { actions, trial }: Failure): string[] {
  const first = Math.max(
    0,
    actions.findIndex((action) => 'written' in action),
  );
  const lines = actions.slice(first).flatMap((action) => {
    if ('args' in action) return [[command, ...action.args].map(shellWord).join(' ')];
    if ('copy' in action) return [`cp -- ${action.copy.map(shellWord).join(' ')}`];
    if ('cutTo' in action) return [`dd if=/dev/null of=${MAP_NAME} bs=1 seek=${action.cutTo} 2>/dev/null`];
    if ('written' in action) return writeLines(spell(action.written, trial.convention));
    const { word, length, address } = action.fill;
    return [`yes ${word} | head -c ${length} | ${writeAt(address)}`];
  });
  // A call that comes first found no file.
  return actions.length === 1 ? [`rm -f ${MAP_NAME}`, ...lines] : lines;
}

export const writeAt = (offset: number, file = MAP_NAME): string =>
  `dd of=${file} bs=1 seek=${offset} conv=notrunc 2>/dev/null`;

export const printBytes = (bytes: Uint8Array): string =>
  `printf '${Array.from(bytes, (byte) => `\\${byte.toString(8)}`).join('')}'`;

function writeLines(bytes: Uint8Array): string[] {
  const writes = runsOf(bytes).map(([offset, run]) => `${printBytes(run)} | ${writeAt(offset)}`);
  return [`head -c ${MAP_SIZE} /dev/zero >${MAP_NAME}`, ...writes];
}
