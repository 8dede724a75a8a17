import { afterEach, expect, it, vi } from 'vitest';
import { LimitError, MemManager, SongDatabase } from '../../src/index.js';

/** Makes this kind of array fail past a length, as it does on a machine that is short of memory. */
function limitArrays(name, maxLength) {
  const construct = (TypedArray, args) => {
    if (args[0] > maxLength) throw new RangeError('Array buffer allocation failed');
    return new TypedArray(...args);
  };
  vi.stubGlobal(name, new Proxy(globalThis[name], { construct }));
}

afterEach(() => vi.unstubAllGlobals());

it('names a pool or a table that the machine has no memory for', () => {
  limitArrays('Uint8Array', 100_000);
  limitArrays('Int32Array', 1000);
  expect(() => new MemManager(200_000)).toThrow(LimitError);
  expect(() => new MemManager(200_000)).toThrow('cannot spare 200000 bytes for the pool');
  expect(() => new SongDatabase(1000, 32)).toThrow('cannot spare 8000 bytes for a hash table');
});

it('a pool that cannot grow keeps its records, and stays usable', () => {
  const pool = new MemManager(100, { growBy: 100 });
  const handle = pool.insert(Uint8Array.of(1, 2, 3));
  const large = new Uint8Array(150);
  limitArrays('Uint8Array', 150);
  expect(() => pool.insert(large)).toThrow('out of memory');
  expect([pool.size, [...pool.get(handle)], pool.insert(large.subarray(0, 10))]).toEqual([100, [1, 2, 3], 5]);
});
