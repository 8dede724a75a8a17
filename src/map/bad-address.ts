import { InvalidAddressError, shown } from '../errors.js';
import { addressOf, type Chunk, chunkAround, HEAP_START, MAP_SIZE } from '../format/layout.js';

/** The error for an address that is not that of a chunk in use: what is there, and what may have been meant. */
export function badAddress(address: number, chunks: readonly Chunk[]): InvalidAddressError {
  return new InvalidAddressError(`address ${shown(address)} ${explain(address, chunks)}`);
}

function explain(address: number, chunks: readonly Chunk[]): string {
  if (!Number.isInteger(address)) return 'is not a whole number';
  if (address < 0 || address >= MAP_SIZE) return `is outside the map, which has ${MAP_SIZE} bytes`;
  const chunk = chunkAround(chunks, address);
  if (chunk === undefined) return `is in the bin headers; the first address is ${addressOf(HEAP_START)}`;
  const right = addressOf(chunk.start);
  if (address === chunk.start) {
    return chunk.used
      ? `is a chunk's start, not its data; did you mean ${right}?`
      : `is a chunk's start, not its data; its address would be ${right}, but it is free`;
  }
  if (chunk.used) return `is inside a chunk in use; did you mean ${right}?`;
  return `is ${address === right ? 'that of' : 'inside'} a free chunk: it was freed already, or never allocated`;
}
