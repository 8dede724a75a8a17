/** Turns bytes that end at a line end into text. */
export interface Decoder {
  /** How many of these bytes make whole lines. */
  wholeLines(bytes: Uint8Array): number;
  decode(bytes: Uint8Array): string;
}

export type Decode = (bytes: Uint8Array) => string;

const LF = 0x0a;
const CR = 0x0d;
const SNIFFED_BYTES = 512;
const UTF8_BOM = [0xef, 0xbb, 0xbf];
/** What a TextDecoder gives for bytes that it cannot read. */
const REPLACEMENT = '\ufffd';

const startsWith = (bytes: Uint8Array, head: Iterable<number>): boolean =>
  [...head].every((byte, index) => bytes[index] === byte);

/** The decoder for a file that starts with `head`. `legacy` is given each line that is not Unicode. */
export function decoderFor(head: Uint8Array, legacy: Decode): Decoder {
  const order = utf16Order(head.subarray(0, SNIFFED_BYTES));
  return order === null ? utf8Or(legacy) : utf16(order === 'big');
}

function utf16Order(head: Uint8Array): 'little' | 'big' | null {
  if (startsWith(head, [0xff, 0xfe])) return 'little';
  if (startsWith(head, [0xfe, 0xff])) return 'big';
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
    wholeLines(bytes: Uint8Array): number {
      const view = new DataView(bytes.buffer, bytes.byteOffset);
      let end = bytes.length - (bytes.length % 2);
      while (end > 0 && !isLineEnd(view.getUint16(end - 2, !bigEndian))) end -= 2;
      return end;
    },
    decode: (bytes) => decoder.decode(bytes),
  };
}

/** The choice is made line by line, so one pasted line in the old code page does not garble the rest. */
function utf8Or(legacy: Decode): Decoder {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  /** Null unless the bytes are UTF-8. A decoder that throws would cost far more for each line that is not. */
  const strictly = (bytes: Uint8Array): string | null => {
    const text = decoder.decode(bytes);
    return !text.includes(REPLACEMENT) || startsWith(bytes, new TextEncoder().encode(text)) ? text : null;
  };
  const lineByLine = (bytes: Uint8Array): string => {
    let text = '';
    let start = startsWith(bytes, UTF8_BOM) ? UTF8_BOM.length : 0;
    for (let end = start + 1; end <= bytes.length; end++) {
      if (end < bytes.length && !isLineEnd(bytes[end - 1])) continue;
      const line = bytes.subarray(start, end);
      text += strictly(line) ?? legacy(line);
      start = end;
    }
    return text;
  };
  return {
    wholeLines: (bytes) => bytes.findLastIndex(isLineEnd) + 1,
    decode: (bytes) => strictly(bytes) ?? lineByLine(bytes),
  };
}

const isLineEnd = (unit: number): boolean => unit === LF || unit === CR;
