/** What -a, -r and -w add to the library's calls. The page shares it, so that its bytes and refusals are the same. */
import { MemMapError } from '../errors.js';
import { counted } from '../syntax.js';
import { MemoryMap } from './memory-map.js';

/** `realloc` with the added bytes zero, as `calloc` is to `malloc`: old links never pass for user data. */
export function resizeZeroed(map: MemoryMap, address: number, size: number): number | null {
  const kept = map.usableSize(address);
  const resized = map.realloc(address, size);
  if (resized !== null) map.bytes.fill(0, resized + kept, resized + map.usableSize(resized));
  return resized;
}

/** Refuses a request that found no room. A resize, of `address`, can reach whatever would fit if that were free. */
export function noRoom(map: MemoryMap, { size, address }: { size: number; address?: number }): never {
  const scratch = MemoryMap.from(map.bytes.slice());
  scratch.free(address ?? null);
  const largest = scratch.largestRequest;
  const full = largest === 0 ? ', as the map is full' : '';
  throw new MemMapError(
    `no room for ${counted(size, 'byte')}; the largest request that would fit is ${largest}${full}`,
  );
}

/** The first `size` bytes of an allocation. */
export function dataOfSize(map: MemoryMap, address: number, size: number): Uint8Array {
  const data = map.data(address);
  if (size > data.length) throw new MemMapError(`address ${address} holds ${data.length} bytes, not ${size}`);
  return data.subarray(0, size);
}
