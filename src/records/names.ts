import { InvalidArgumentError, requireThat } from '../errors.js';
import { MAY_NEED_NFC } from '../text/nfc.js';

/** Made on first use: an AudioWorklet has neither class, and must still be able to import the library. */
let encoder: TextEncoder | undefined;
let decoder: TextDecoder | undefined;
/** With the `u` flag a pair is one character, and so does not match. */
const LONE_SURROGATE = /[\ud800-\udfff]/u;

/** A name as it is stored and compared: trimmed, in NFC. Throws if it is empty or too long. */
export function cleanName(what: string, name: string, maxBytes: number): string {
  requireThat(typeof name === 'string' && !LONE_SURROGATE.test(name), what, 'text', name);
  const clean = MAY_NEED_NFC.test(name) ? name.trim().normalize('NFC') : name.trim();
  if (clean === '') throw new InvalidArgumentError(`${what} is empty`);
  // UTF-8 takes at most 3 bytes for a UTF-16 code unit, so most names need not be measured.
  if (clean.length * 3 > maxBytes && encodeName(clean).length > maxBytes) {
    throw new InvalidArgumentError(`${what} has ${encodeName(clean).length} bytes; the limit is ${maxBytes}`);
  }
  return clean;
}

/** A name in UTF-8. Given `scratch`, which must be large enough, the result is a view of that. */
export function encodeName(name: string, scratch?: Uint8Array): Uint8Array {
  encoder ??= new TextEncoder();
  return scratch === undefined
    ? encoder.encode(name)
    : scratch.subarray(0, encoder.encodeInto(name, scratch).written);
}

export function decodeName(bytes: Uint8Array): string {
  decoder ??= new TextDecoder('utf-8', { ignoreBOM: true });
  return decoder.decode(bytes);
}
