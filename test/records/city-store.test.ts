import fc from 'fast-check';
import { expect, it } from 'vitest';
import { CityStore, InvalidArgumentError } from '../../src/index.js';
import { asPairs, Cells } from '../support/cells.js';
import { SEED } from '../support/random.js';

it('lays a record out as a length, two big-endian integers and the name', () => {
  const store = new CityStore(12, 1);
  store.insert(0, { x: 0x01020304, y: -2, name: 'Aé' });
  expect([...store.pool.bytes]).toEqual([11, 1, 2, 3, 4, 255, 255, 255, 254, 0x41, 0xc3, 0xa9]);
  expect(store.pool.dump()).toEqual([]);
});

it('takes a name of 247 bytes, and keeps it when a bad city is offered in its place', () => {
  const store = new CityStore(1000, 1);
  const city = { x: -(2 ** 31), y: 2 ** 31 - 1, name: `${'é'.repeat(123)}a` };
  store.insert(0, city);
  for (const fault of [
    { name: 'é'.repeat(124) },
    { name: ' ' },
    { name: '\ud800' },
    { x: 2 ** 31 },
    { y: 0.5 },
  ]) {
    expect(() => store.insert(0, { ...city, ...fault })).toThrow(InvalidArgumentError);
  }
  expect([store.pool.bytes[0], store.get(0)]).toEqual([255, { number: 0, handle: 0, ...city }]);
});

it('agrees with the model, where an old record goes even if the new one has no room', () => {
  const city = fc.record({ x: fc.integer(), y: fc.integer(), name: fc.stringMatching(/^[a-z_]{1,30}$/) });
  const steps = fc.array(fc.tuple(fc.nat(11), fc.option(city, { freq: 3 })), { maxLength: 80, size: 'max' });
  const property = fc.property(steps, (steps) => {
    const store = new CityStore(120, 12);
    const cells = new Cells(120);
    const records = [];
    for (const [number, city] of steps) {
      const removed = records[number] ?? null;
      if (removed) cells.release(removed.handle, 9 + removed.name.length);
      const handle = city && cells.take(9 + city.name.length);
      records[number] = handle === null ? null : { number, handle, ...city };
      if (city)
        expect(store.insert(number, city)).toEqual({
          removed,
          inserted: records[number],
          size: 9 + city.name.length,
        });
      else expect(store.remove(number)).toEqual(removed);
      expect([store.records(), asPairs(store.pool.dump())]).toEqual([records.filter(Boolean), cells.runs()]);
    }
  });
  fc.assert(property, { seed: SEED, numRuns: 50 });
});
