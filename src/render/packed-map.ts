import { MAP_SIZE } from '../format/layout.js';
import { nonZeroRuns } from './non-zero-runs.js';

/** A map as the stretches of it that are not zero, each in base64. */
export type Packed = readonly (readonly [offset: number, base64: string])[];

export const pack = (bytes: Uint8Array): Packed =>
  nonZeroRuns(bytes).map(([offset, run]) => [
    offset,
    btoa(Array.from(run, (byte) => String.fromCharCode(byte)).join('')),
  ]);

export function unpack(packed: Packed): Uint8Array {
  const bytes = new Uint8Array(MAP_SIZE);
  for (const [offset, base64] of packed)
    bytes.set(
      Array.from(atob(base64), (character) => character.charCodeAt(0)),
      offset,
    );
  return bytes;
}
