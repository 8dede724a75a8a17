import type { MemoryMap } from './memory-map.js';

/** `realloc` with the added bytes zero, as `calloc` is to `malloc`: old links never pass for user data. */
export function resizeZeroed(map: MemoryMap, address: number, size: number): number | null {
  const kept = map.usableSize(address);
  const resized = map.realloc(address, size);
  if (resized !== null) map.bytes.fill(0, resized + kept, resized + map.usableSize(resized));
  return resized;
}
