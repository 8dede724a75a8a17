import fc from 'fast-check';
import { expect, it } from 'vitest';
import { MemoryMap } from '../../src/index.js';
import { firstDifference, Model } from '../support/model.js';
import { SEED } from '../support/random.js';

const upTo = (max) => fc.integer({ min: 1, max });

/** The model's tags and links written over the map must change nothing, and each allocation keeps its data. */
function expectSameHeap(map, model, contents) {
  expect(firstDifference(map.bytes, model.bytes(undefined, map.bytes))).toBe(-1);
  expect(map.largestRequest).toBe((model.freeChunks().at(-1)?.size ?? 4) - 4);
  const changed = [...contents].filter(([address, data]) => firstDifference(map.data(address), data) >= 0);
  expect(changed).toEqual([]);
}

const SIZES = [
  ['small', upTo(40)],
  ['equal-sized', fc.constantFrom(4, 32, 36, 60, 124, 128)],
  ['mixed', fc.oneof(upTo(40), upTo(600), upTo(9000))],
  ['heap-filling', fc.oneof(upTo(9000), upTo(30000), upTo(65500))],
];

it.each(SIZES)('agrees with the model after every step, on %s requests', (_kind, size) => {
  const action = fc.constantFrom(
    'malloc',
    'malloc',
    'malloc',
    'free',
    'free',
    'realloc',
    'realloc',
    'reopen',
  );
  const steps = fc.array(fc.tuple(action, size, fc.nat()), { maxLength: 150, size: 'max' });
  const property = fc.property(steps, (steps) => {
    let map = MemoryMap.create();
    const model = new Model();
    const contents = new Map();
    const fill = (address, salt) => {
      const data = map.data(address);
      for (let i = 0; i < data.length; i++) data[i] = (i % 251) + salt;
      contents.set(address, data.slice());
    };
    for (const [action, size, pick] of steps) {
      const address = model.addresses()[pick % contents.size];
      if (action === 'reopen') map = MemoryMap.from(map.bytes.slice());
      else if (action === 'malloc' || address === undefined) {
        const allocated = map.malloc(size);
        expect(allocated).toBe(model.malloc(size));
        if (allocated !== null) fill(allocated, pick);
      } else if (action === 'free') {
        map.free(address);
        model.free(address);
        contents.delete(address);
      } else {
        const resized = map.realloc(address, size);
        expect(resized).toBe(model.realloc(address, size));
        const kept = contents.get(address).subarray(0, size);
        expect(firstDifference(map.data(resized ?? address).subarray(0, kept.length), kept)).toBe(-1);
        contents.delete(address);
        fill(resized ?? address, pick);
      }
      expectSameHeap(map, model, contents);
    }
    expect(map.chunks()).toEqual(model.layout());
    expect(map.bins().map((bin) => bin.chunks.map(({ start }) => start))).toEqual(model.rings());
  });
  fc.assert(property, { seed: SEED, numRuns: 60 });
});
