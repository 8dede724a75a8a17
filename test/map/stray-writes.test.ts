import { expect, it } from 'vitest';
import { DamagedMapError, MemoryMap } from '../../src/index.js';
import { firstDifference, Model } from '../support/model.js';
import { seeded } from '../support/random.js';

/** The map as `errorOf` last found it. One buffer serves thousands of calls. */
const before = Buffer.alloc(65536);

/** The call's error, or undefined. One that throws must have written nothing. */
function errorOf(map, call) {
  before.set(map.bytes);
  try {
    call();
    return undefined;
  } catch (error) {
    expect(error).toBeInstanceOf(DamagedMapError);
    expect(firstDifference(map.bytes, before)).toBe(-1);
    return error;
  }
}

it('names a link that a write into freed memory has pointed at a live allocation', () => {
  const map = MemoryMap.create();
  const [a, b] = [map.malloc(16), map.malloc(16)];
  map.free(a);
  map.view.setUint16(a, b, true);
  expect(errorOf(map, () => map.malloc(16)).message).toBe(
    'damaged map: forward-link at 74: the forward link of the chunk at 72 holds 94; expected 12',
  );
});

it('names the header of a free neighbour that an overrun has enlarged', () => {
  const map = MemoryMap.create();
  const [first, middle] = [map.malloc(8), map.malloc(8), map.malloc(8)];
  map.free(middle);
  map.view.setUint16(first + 10, 400, true);
  expect(errorOf(map, () => map.free(first)).message).toBe(
    'damaged map: tag-mismatch at 84: the header of the chunk at 84 holds 400; expected 12',
  );
});

it('gives no address twice through two maps on the same bytes, and goes on after reload', () => {
  const one = MemoryMap.create();
  const two = MemoryMap.from(one.bytes);
  expect(one.malloc(16)).toBe(74);
  expect(errorOf(two, () => two.malloc(16)).message).toContain('call reload()');
  expect(errorOf(two, () => two.free(74)).message).toContain('call reload()');
  two.reload();
  expect(two.malloc(16)).toBe(94);
});

it('files no chunk by a size that another map on the same bytes has changed', () => {
  const one = MemoryMap.create();
  const [a, b, , c] = [32, 24, 4, 40, 4].map((size) => one.malloc(size));
  one.free(a);
  MemoryMap.from(one.bytes).free(b);
  expect(errorOf(one, () => one.free(c)).message).toContain(
    'the header of the chunk at 72 holds 64; expected 36',
  );
});

it('writes no link into a chunk that another map has allocated, though its data looks like a link', () => {
  const one = MemoryMap.create();
  const [a, , b, , c, , d] = [32, 4, 44, 4, 60, 4, 36, 4].map((size) => one.malloc(size));
  for (const address of [a, b, c]) one.free(address);
  const two = MemoryMap.from(one.bytes);
  expect([two.malloc(32), two.malloc(44)]).toEqual([a, b]);
  two.view.setUint16(b + 2, a - 2, true);
  expect(errorOf(one, () => one.free(d)).message).toContain('call reload()');
});

it('is not fooled by links that agree with each other', () => {
  // The ring of bin 7 is 72, 120, 168. These writes cut 120 out of it, both ways.
  const map = MemoryMap.from(Model.of([-40, 8, -40, 8, -40, 8]).bytes());
  map.view.setUint16(74, 168, true);
  map.view.setUint16(172, 72, true);
  expect(errorOf(map, () => map.malloc(36)).problems.map(({ offset }) => offset)).toEqual([74, 172]);
});

it('follows no backward link into an allocation, though its data links forward to the free chunk', () => {
  const map = MemoryMap.from(Model.of([-12, 12], true).bytes());
  map.view.setUint16(76, 84, true);
  map.view.setUint16(86, 72, true);
  expect(errorOf(map, () => map.malloc(8))?.problems).toMatchObject([{ offset: 76 }]);
});

const wordsFrom = (start, end) => Array.from({ length: (end - start) / 2 }, (_, i) => start + 2 * i);

// Free: 72+12 and 96+16, alone in the bins at 4 and 8, and 120+48, in the bin at 28. The rest is in use.
const [first, second, third] = [
  [72, 74, 76, 82, 4, 6],
  [96, 98, 100, 110, 8, 10],
  [120, 122, 124, 166, 28, 30],
];
it.each([
  ['an exact fit', (map) => map.malloc(8), first],
  ['a split', (map) => map.malloc(20), [...third, 16, 18]],
  [
    'a free that merges both ways',
    (map) => map.free(86),
    [84, 94, ...first, ...second, 28, 30, 120, 122, 124],
  ],
  ['a free between allocations', (map) => map.free(178), [174, 176, 182, 184, 0, 2]],
  ['growing in place', (map) => map.realloc(86, 16), [84, 94, ...second, 0, 2]],
  ['a move', (map) => map.realloc(86, 32), [84, 94, ...first, ...second, ...third]],
  ['a slide', (map) => map.realloc(114, 56), [112, 118, ...second, ...third, 72, 74, 6]],
  // The end of the request's own bin, and both links of each later bin.
  ['a request that finds no room', (map) => map.malloc(56), [30, 120, 122, ...wordsFrom(32, 72)]],
  [
    'a resize that finds no room',
    (map) => map.realloc(178, 9000),
    [174, 176, 182, 184, ...wordsFrom(60, 72)],
  ],
])('%s notices each word that it needs, and no other', (_, call, needed) => {
  const model = Model.of([-12, 12, -16, 8, -48, 8, 8], true);
  const noticed = [...model.words()].filter(([offset, word]) => {
    const map = MemoryMap.from(model.bytes());
    map.view.setUint16(offset, word ^ 4, true);
    const error = errorOf(map, () => call(map));
    if (error) expect(error.problems.map((problem) => problem.offset)).toEqual([offset]);
    return error;
  });
  expect(new Set(noticed.map(([offset]) => offset))).toEqual(new Set(needed));
});

// The ring of bin 7 is 72+36, 116+44, 168+52 and 228+60. The chunk of 40 at 296 belongs behind the first.
const CROWDED = [-36, 8, -44, 8, -52, 8, -60, 8, 40, 8];
it.each([
  ['the size that a freed chunk goes in front of', CROWDED, (map) => map.free(298), 116],
  ['the size that a freed chunk goes behind', CROWDED, (map) => map.free(298), 72],
  ['the size that follows its target', CROWDED, (map) => map.realloc(298, 40), 168],
  ['the size that is last once its target has left', CROWDED, (map) => map.realloc(298, 56), 168],
  // The move leaves 20 of the 200, and with the old 28 they go to bin 7.
  ['the bin for what a move into the previous chunk frees', [-200, 28], (map) => map.realloc(274, 176), 30],
])('a call checks %s before it writes', (_, sizes, call, offset) => {
  const map = MemoryMap.from(Model.of(sizes, true).bytes());
  map.bytes[offset] ^= 4;
  expect(errorOf(map, () => call(map))?.problems).toMatchObject([{ offset }]);
});

it('never harms or overlaps live data, whatever is written to any word between calls', () => {
  const random = seeded();
  const pick = (list) => list[random(list.length)];
  const outcomes = { done: 0, refused: 0 };
  for (let run = 0; run < 100; run++) {
    const map = MemoryMap.create();
    const model = new Model();
    const largest = pick([24, 100, 600, 20000]);
    for (let step = 0; step < 80; step++) {
      if (step > 20 && random(4) === 0) {
        const words = model.words();
        const offset = random(4) ? pick([...words.keys()]) : 2 * random(random(2) ? 400 : 32768);
        const lookAlike = pick([...words.values(), ...words.keys()]);
        for (let at = offset; at < Math.min(offset + pick([2, 2, 4, 12]), 65536); at += 2) {
          map.view.setUint16(at, random(4) ? lookAlike : random(65536), true);
        }
      }
      const [address, size] = [pick(model.addresses()), 1 + random(largest)];
      const [method, ...args] = pick([
        ['malloc', size],
        ['calloc', size],
        ...(address
          ? [
              ['free', address],
              ['realloc', address, size],
            ]
          : []),
      ]);
      const own = method === 'free' || method === 'realloc' ? address - 2 : null;
      const others = model.layout().filter(({ start, used }) => used && start !== own);
      let result;
      const error = errorOf(map, () => {
        result = map[method](...args);
      });
      outcomes[error ? 'refused' : 'done']++;
      if (error) {
        const [{ offset }] = error.problems;
        const words = model.words();
        expect(before.readUInt16LE(offset)).not.toBe(words.get(offset) ?? before.readUInt16LE(offset));
        // Putting the word back lets the run go on, with any other damage still there.
        map.view.setUint16(offset, words.get(offset), true);
        continue;
      }
      expect(result).toBe(model[method === 'calloc' ? 'malloc' : method](...args));
      const changed = ({ start, size }) =>
        before.compare(map.bytes, start, start + size, start, start + size);
      expect(others.filter(changed)).toEqual([]);
    }
  }
  expect(Math.min(outcomes.done, outcomes.refused)).toBeGreaterThan(500);
});
