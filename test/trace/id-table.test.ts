import { expect, it } from 'vitest';
import { IdTable } from '../../src/trace/id-table.js';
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
