import { expect, it, onTestFinished, vi } from 'vitest';
import * as arrays from '../../src/pool/new-array.js';
import { IdTable } from '../../src/trace/id-table.js';
import { hashOf } from '../../src/trace/number-map.js';
import { seeded } from '../support/random.js';

const IDS = 3000;

it.each([
  ['rising', (step) => step],
  ['falling', (step) => IDS - 1 - step],
  ['in random order', (_, random) => random(IDS)],
  ['on both sides of 2^32', (_, random) => 2 ** 32 - IDS / 2 + random(IDS)],
  ['far apart', (_, random) => Number.MAX_SAFE_INTEGER - random(IDS) * 2 ** 41],
])('agrees with a Map as it fills and empties, with ids %s', (_, idAt) => {
  const random = seeded();
  const [table, model] = [new IdTable(), new Map()];
  const [answers, expected] = [[], []];
  for (const percentDeletes of [0, 50, 100, 100, 100, 10]) {
    for (let step = 0; step < IDS; step++) {
      const id = idAt(step, random);
      const value = random(2000) === 0 ? 2 ** 32 - 1 + random(3) : random(100);
      const deletes = random(100) < percentDeletes;
      const old = model.get(id);
      if (deletes) model.delete(id);
      else model.set(id, value);
      answers.push(table.get(id), deletes ? table.delete(id) : table.set(id, value));
      expected.push(old, old);
    }
  }
  expect(answers).toEqual(expected);
});

/** The bytes of all the arrays that a table makes as it grows, by their kind. */
function bytesMadeBy(use) {
  const newArray = vi.spyOn(arrays, 'newArray');
  onTestFinished(() => newArray.mockRestore());
  use(new IdTable());
  const bytes = { Uint32Array: 0, Float64Array: 0 };
  for (const { value } of newArray.mock.results) bytes[value.constructor.name] += value.byteLength;
  return bytes;
}

it('keeps ids that count up in the array alone', () => {
  const bytes = bytesMadeBy((table) => {
    for (let id = 0; id < IDS; id++) table.set(id, 8);
  });
  expect(bytes).toEqual({ Uint32Array: 4 * (2048 + 4096), Float64Array: 0 });
});

it.each([50, 1000, 2 ** 30])('grows no array for ids that lie %i apart, rising or falling', (gap) => {
  const bytes = bytesMadeBy((table) => {
    for (let i = 0; i < IDS; i++) table.set(i * gap, 8);
    for (let i = IDS - 1; i >= 0; i--) table.set(i * gap, 16);
  });
  expect(bytes.Uint32Array).toBe(0);
});

it('does not grow while a few ids come and go', () => {
  const bytes = bytesMadeBy((table) => {
    for (let id = 0; id < IDS; id++) {
      table.set(id, 8);
      table.delete(id - 10);
    }
  });
  expect(bytes).toEqual({ Uint32Array: 0, Float64Array: 0 });
});

it.each([1, 2 ** 16, 2 ** 32, 2 ** 42])(
  'spreads ids that lie %i apart over the slots of the hash map',
  (gap) => {
    // 1,024 random throws would hit about 647 of 1,024 slots.
    const slots = new Set(Array.from({ length: 1024 }, (_, index) => hashOf(index * gap) & 1023));
    expect(slots.size).toBeGreaterThan(600);
  },
);
