/** Files that are not the size of a map: the likely cause, and the map that can be got back from some. */
import { MAP_SIZE } from '../format/layout.js';
import { counted } from '../syntax.js';
import { countLinkedHeaders, inEachDialect } from './detect-dialect.js';
import type { Problem } from './problem.js';

/** How much of a file tells the cause. Text mode can at most double a map. */
export const MAX_DIAGNOSED_BYTES = 2 * MAP_SIZE;

/** With more bytes than this to spare, a file has to begin like a map to be taken for one. */
const A_FEW_BYTES = 256;
const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const SNIFFED_BYTES = 512;
const XXD_LINE = /^0{7,}: [\da-f]{2}/i;
const OTHER_DUMP_LINE = /^0{6,} +[\da-f]{2}/i;

/** The map that a file of the wrong size most likely was. */
export interface ResizedMap {
  readonly bytes: Uint8Array;
  /** What was taken for granted, to complete "assumed that ...". */
  readonly assumed: string;
  /** Where the file's own bytes end, and padding begins. */
  readonly knownBytes: number;
}

interface Cause {
  readonly cause: string;
  readonly resized?: ResizedMap;
  /** Whether the file is a map's bytes written out as text. */
  readonly isDump?: boolean;
}

/** What is wrong with a file of `size` bytes, given at least its first `MAX_DIAGNOSED_BYTES`. */
export function wrongSize(head: Uint8Array, size = head.length): { problem: Problem } & Omit<Cause, 'cause'> {
  const { cause, ...rest } = likelyCause(head, size);
  const message = `not a map: it has ${counted(size, 'byte')}; expected ${MAP_SIZE}; ${cause}`;
  return { problem: { rule: 'file-size', offset: 0, message }, ...rest };
}

function likelyCause(head: Uint8Array, size: number): Cause {
  if (size === 0) return { cause: 'it is empty, as if cut short before anything was written' };
  const bytes = new Uint8Array(head.subarray(0, MAX_DIAGNOSED_BYTES));
  return (
    ifText(bytes) ?? (size < MAP_SIZE ? cutShort(bytes) : (ifTextMode(bytes, size) ?? tooLong(bytes, size)))
  );
}

/** A tab, a line end, or a byte of a printable character in ASCII or UTF-8. */
const isTextByte = (byte: number): boolean => (byte >= 0x20 && byte < 0xf8) || [TAB, LF, CR].includes(byte);

/** No map begins as text, since small links hold a zero byte. */
function ifText(bytes: Uint8Array): Cause | null {
  const start = bytes.subarray(0, SNIFFED_BYTES);
  if (!start.every(isTextByte)) return null;
  const text = String.fromCharCode(...start);
  if (XXD_LINE.test(text))
    return { cause: 'it looks like the text of an xxd dump, which xxd -r turns back', isDump: true };
  if (OTHER_DUMP_LINE.test(text))
    return { cause: 'it looks like the text of a hexdump or od dump', isDump: true };
  return { cause: 'it looks like text, and a map is binary' };
}

function cutShort(bytes: Uint8Array): Cause {
  const padded = new Uint8Array(MAP_SIZE);
  padded.set(bytes);
  const missing = MAP_SIZE - bytes.length;
  const padding = missing === 1 ? 'a zero stands for the byte' : `zeros stand for the ${missing} bytes`;
  const assumed = `the file was cut short, and ${padding} missing at its end`;
  return {
    cause: `it was probably cut short, by ${counted(missing, 'byte')}`,
    resized: { bytes: padded, assumed, knownBytes: bytes.length },
  };
}

/** Text mode puts a CR before every LF, even one that has a CR already, so it can be undone exactly. */
function ifTextMode(bytes: Uint8Array, size: number): Cause | null {
  if (size > bytes.length || bytes.some((byte, at) => byte === LF && bytes[at - 1] !== CR)) return null;
  const undone = bytes.filter((_, at) => bytes[at + 1] !== LF);
  if (undone.length !== MAP_SIZE) return null;
  const assumed = `the file was written in text mode, so the CR before each LF is left out (${counted(size - MAP_SIZE, 'byte')})`;
  return {
    cause: 'it was probably written in text mode, which turns each LF into CRLF; open it with "wb"',
    resized: { bytes: undone, assumed, knownBytes: MAP_SIZE },
  };
}

function tooLong(bytes: Uint8Array, size: number): Cause {
  const first = bytes.subarray(0, MAP_SIZE);
  const last = size === bytes.length ? bytes.slice(-MAP_SIZE) : first;
  const [map, side] = mapLikeness(last) > mapLikeness(first) ? [last, 'start'] : [first, 'end'];
  if (size - MAP_SIZE > A_FEW_BYTES && mapLikeness(map) === 0) {
    return { cause: 'it is far too long, and probably another kind of file' };
  }
  const extra = counted(size - MAP_SIZE, 'byte');
  const leftOut = size - MAP_SIZE === 1 ? 'byte' : extra;
  const assumed = `the file is too long, so the ${leftOut} at its ${side} can be left out`;
  return {
    cause: `it is ${extra} too long, probably from something extra written at its ${side}`,
    resized: { bytes: map, assumed, knownBytes: MAP_SIZE },
  };
}

/** How much the bytes begin like a map. One linked bin header counts for nothing, since zeros make one. */
function mapLikeness(bytes: Uint8Array): number {
  return Math.max(1, ...inEachDialect(bytes, {}).map(countLinkedHeaders)) - 1;
}
