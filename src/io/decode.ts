import { isUtf8 } from 'node:buffer';

/** Turns bytes that end at a line end into text. */
export interface Decoder {
  /** How many of these bytes make whole lines. */
  wholeLines(bytes: Buffer): number;
  decode(bytes: Buffer): string;
}

const LF = 0x0a;
const CR = 0x0d;
const SNIFFED_BYTES = 512;
const UTF8_MARK = /^\xef\xbb\xbf/;

/** The decoder for a file that starts with `head`. `onLegacy` is called for each line that is read as Windows-1252. */
export function decoderFor(head: Buffer, onLegacy: () => void): Decoder {
  const order = utf16Order(head.subarray(0, SNIFFED_BYTES));
  return order === null ? utf8OrLegacy(onLegacy) : utf16(order === 'big');
}

function utf16Order(head: Buffer): 'little' | 'big' | null {
  if (head[0] === 0xff && head[1] === 0xfe) return 'little';
  if (head[0] === 0xfe && head[1] === 0xff) return 'big';
  // With no mark, ASCII keywords and digits give it away: many zero bytes, nearly all on one side.
  const zerosAt = (parity: number): number =>
    head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.abs(even - odd) < Math.max(2, head.length / 16)) return null;
  return odd > even ? 'little' : 'big';
}

function utf16(bigEndian: boolean): Decoder {
  const decoder = new TextDecoder(bigEndian ? 'utf-16be' : 'utf-16le', { ignoreBOM: true });
  return {
    wholeLines(bytes: Buffer): number {
      let end = bytes.length - (bytes.length % 2);
      for (; end > 0; end -= 2) {
        const unit = bigEndian ? bytes.readUInt16BE(end - 2) : bytes.readUInt16LE(end - 2);
        if (unit === LF || unit === CR) break;
      }
      return end;
    },
    decode: (bytes) => decoder.decode(bytes),
  };
}

/** The choice is made line by line, so one pasted line in the old code page does not garble the rest. */
function utf8OrLegacy(onLegacy: () => void): Decoder {
  const decodeLine = (bytes: Buffer): string => {
    if (isUtf8(bytes)) return bytes.toString('utf8');
    onLegacy();
    return windows1252(bytes);
  };
  return {
    wholeLines: (bytes) => Math.max(bytes.lastIndexOf(LF), bytes.lastIndexOf(CR)) + 1,
    decode: (bytes) =>
      isUtf8(bytes)
        ? bytes.toString('utf8')
        : bytes
            .toString('latin1')
            .replace(UTF8_MARK, '')
            .replace(/[^\r\n]+/g, (line) => decodeLine(Buffer.from(line, 'latin1'))),
  };
}

/** Node 20's own TextDecoder reads this code page as Latin-1, so a library does it, loaded on first use. */
function windows1252(bytes: Buffer): string {
  const load = process.getBuiltinModule('node:module').createRequire(import.meta.filename);
  return (load('iconv-lite') as typeof import('iconv-lite')).decode(bytes, 'windows-1252');
}
