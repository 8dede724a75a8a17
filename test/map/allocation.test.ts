import { describe, expect, it } from 'vitest';
import { MemoryMap } from '../../src/index.js';
import { firstDifference, LIMITS, Model } from '../support/model.js';

const mapOf = (sizes, restIsUsed = false) => MemoryMap.from(Model.of(sizes, restIsUsed).bytes());
const sizesOf = (map) => map.chunks().map(({ size, used }) => (used ? size : -size));
const ringOf = (map, bin) => map.bins()[bin].chunks.map(({ start }) => start);

it('starts as one free chunk, and is otherwise zero', () => {
  expect(firstDifference(MemoryMap.create().bytes, new Model().bytes())).toBe(-1);
});

describe('malloc', () => {
  it.each([
    ['rounds up to 4 and adds the tags', [], 1, 74, [8, -65456]],
    ['takes the smallest that fits', [-40, 8, -24, 8, -16, 65368], 17, 122, [-40, 8, 24, 8, -16, 65368]],
    ['splits off a remainder of 8', [-24, 65440], 12, 74, [16, -8, 65440]],
    ['keeps a remainder of 4', [-24, 65440], 16, 74, [24, 65440]],
    ['takes the last chunk', [65456], 4, 65530, [65456, 8]],
    ['takes the whole heap', [], 65460, 74, [65464]],
    ['takes the whole heap with 4 to spare', [], 65453, 74, [65464]],
    ['leaves the smallest last chunk', [], 65452, 74, [65456, -8]],
    ['refuses what fits no single chunk', [-24, 8, -24, 65408], 21, null, [-24, 8, -24, 65408]],
  ])('%s', (_, before, request, address, after) => {
    const map = mapOf(before);
    expect(map.malloc(request)).toBe(address);
    expect(sizesOf(map)).toEqual(after);
  });

  it.each([4, 36])('takes the longest-waiting of equal chunks, for %i bytes', (request) => {
    const map = MemoryMap.create();
    const [a, , b, , c] = Array.from({ length: 6 }, () => map.malloc(request));
    for (const address of [b, c, a]) map.free(address);
    expect([map.malloc(request), map.malloc(request), map.malloc(request)]).toEqual([b, c, a]);
  });

  it("does not take a bin header's link for a size", () => {
    // Bin 8 starts with the chunk at 72, and ends with a chunk of 72 bytes.
    const map = mapOf([-68, 8, -72, 8]);
    expect([map.malloc(68), map.malloc(68)]).toEqual([150, 230]);
  });

  it('fills the heap with 8,183 chunks, and empties it to the bytes of a new map', () => {
    const map = MemoryMap.create();
    const addresses = Array.from({ length: 8183 }, () => map.calloc(1));
    expect(addresses).toEqual(addresses.map((_, index) => 74 + 8 * index));
    expect(map.malloc(1)).toBeNull();
    for (const parity of [0, 1]) for (let i = parity; i < 8183; i += 2) map.free(addresses[i]);
    expect(firstDifference(map.bytes, new Model().bytes())).toBe(-1);
  });
});

describe('free', () => {
  it.each([
    ['merges with neither', [8, 12, 16], 82, [8, -12, 16, -65428]],
    ['merges with the previous', [-8, 12, 16], 82, [-20, 16, -65428]],
    ['merges with the next', [8, 12, -16, 65428], 82, [8, -28, 65428]],
    ['merges with both', [-8, 12, -16, 65428], 82, [-36, 65428]],
    ['does not merge the first with the last', [8, 8], 74, [-8, 8, -65448]],
    ['does not merge the last with the first', [-8, 65448, 8], 65530, [-8, 65448, -8]],
    ['frees the whole heap', [65464], 74, [-65464]],
  ])('%s', (_, before, address, after) => {
    const map = mapOf(before);
    map.free(address);
    expect(sizesOf(map)).toEqual(after);
  });

  const sizes = [...new Set(LIMITS.flatMap((limit) => [limit - 4, limit, limit + 4]))];
  it.each(sizes.filter((size) => size >= 8 && size < 65464))('files %i bytes in the right bin', (size) => {
    const map = mapOf([size], true);
    map.free(74);
    const bin = LIMITS.findIndex((limit) => size <= limit);
    expect(ringOf(map, bin)).toEqual([72]);
    expect(map.malloc(size - 3)).toBeNull();
    expect(map.malloc(size - 4)).toBe(74);
  });

  it('erases the tags and links that a merge leaves inside a chunk', () => {
    const map = mapOf([-12, 8, -12, 8]);
    map.free(86);
    expect(firstDifference(map.bytes, Model.of([-32, 8]).bytes())).toBe(-1);
  });

  it('files by size, and behind equal sizes', () => {
    const map = mapOf([-40, 8, -48, 8, 40, 8, 36], true);
    map.free(178);
    map.free(226);
    expect(ringOf(map, 7)).toEqual([224, 72, 176, 120]);
  });
});

describe('realloc', () => {
  it.each([
    ['shrinks in place', [40, 65424], 74, 8, 74, [12, -28, 65424]],
    ['shrinks into a free next chunk', [40, -8, 65416], 74, 8, 74, [12, -36, 65416]],
    ['keeps a remainder of 4', [40, -8, 65416], 74, 32, 74, [40, -8, 65416]],
    ['grows in place rather than move', [12, -40, 8, -24, 65380], 74, 20, 74, [24, -28, 8, -24, 65380]],
    ['moves rather than slide', [-16, 12, 8, -24, 65404], 90, 20, 110, [-28, 8, 24, 65404]],
    ['moves into the previous chunk', [-40, 12, 65412], 114, 20, 74, [24, -28, 65412]],
    ['slides down', [-8, 40, 65416], 82, 44, 74, [48, 65416]],
    ['slides down and takes the next too', [-8, 40, -16, 65400], 82, 53, 74, [64, 65400]],
    ['changes nothing without room', [-8, 40, -16, 65400], 82, 61, null, [-8, 40, -16, 65400]],
  ])('%s', (_, before, address, request, resized, after) => {
    const map = mapOf(before);
    const data = Uint8Array.from({ length: Math.min(request, map.usableSize(address)) }, (_, i) => i + 1);
    map.data(address).set(data);
    expect(map.realloc(address, request)).toBe(resized);
    expect(sizesOf(map)).toEqual(after);
    expect(map.data(resized ?? address).subarray(0, data.length)).toEqual(data);
  });

  it('allocates when given null', () => {
    expect(MemoryMap.create().realloc(null, 10)).toBe(74);
  });
});

it('calloc multiplies, and clears every usable byte', () => {
  const map = MemoryMap.from(Model.of([-24, 65440]).bytes(undefined, new Uint8Array(65536).fill(0xff)));
  expect(map.data(map.calloc(3, 5))).toEqual(new Uint8Array(20));
});

it('reports its figures', () => {
  const stats = mapOf([-36, 20, -64, 8, -100], true).stats();
  expect(stats).toMatchObject({ usedBytes: 65264, freeBytes: 200, overheadBytes: 12, largestFree: 100 });
  expect(stats).toMatchObject({ largestRequest: 96, fragmentation: 0.5 });
  expect(stats.bins.map(({ limit }) => limit)).toEqual(LIMITS);
  expect(stats.bins[7]).toEqual({ limit: 64, count: 2, bytes: 100 });
  expect(mapOf([65464]).stats()).toMatchObject({ freeBytes: 0, largestRequest: 0, fragmentation: 0 });
});
