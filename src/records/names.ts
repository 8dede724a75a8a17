import { InvalidArgumentError } from '../errors.js';

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const LONE_SURROGATE = /\p{Surrogate}/u;

/** A name as it is stored and compared: trimmed, in NFC. Throws if it is empty or too long. */
export function cleanName(what: string, name: string, maxBytes: number): string {
  if (typeof name !== 'string' || LONE_SURROGATE.test(name))
    throw new InvalidArgumentError(`${what} is not text`);
  const clean = name.trim().normalize('NFC');
  if (clean === '') throw new InvalidArgumentError(`${what} is empty`);
  // UTF-8 takes at most 3 bytes for a UTF-16 code unit, so most names need not be measured.
  if (clean.length * 3 > maxBytes && encodeName(clean).length > maxBytes) {
    throw new InvalidArgumentError(`${what} has ${encodeName(clean).length} bytes; the limit is ${maxBytes}`);
  }
  return clean;
}

/** A name in UTF-8. Given `scratch`, which must be large enough, the result is a view of that. */
export function encodeName(name: string, scratch?: Uint8Array): Uint8Array {
  return scratch === undefined
    ? encoder.encode(name)
    : scratch.subarray(0, encoder.encodeInto(name, scratch).written);
}

export const decodeName = (bytes: Uint8Array): string => decoder.decode(bytes);
