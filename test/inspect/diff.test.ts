import { expect, it } from 'vitest';
import { diffMaps, MemoryMap } from '../../src/index.js';
import { Model, poke } from '../support/model.js';

const diff = (a, b) => diffMaps(MemoryMap.from(a), MemoryMap.from(b));
const model = Model.of([-40, 8, -40, 16, 8], true);

it('ignores the dialect, and stale bytes in free chunks', () => {
  expect(diff(model.bytes(), poke(model.bytes({ links: 'field', endian: 'big' }), [[90, 7]]))).toEqual([]);
});

it('finds user data that differs, to the last byte', () => {
  expect(
    diff(
      model.bytes(),
      poke(model.bytes(), [
        [164, 0x0100],
        [172, 0x0101],
      ]),
    ),
  ).toEqual([{ kind: 'data', address: 162, offset: 165, count: 3 }]);
});

it('finds a bin in another order', () => {
  const reordered = model.bytes(undefined, undefined, Object.assign(model.rings(), { 7: [120, 72] }));
  expect(diff(model.bytes(), reordered)).toMatchObject([
    { kind: 'bin', bin: 7, a: [{ start: 72 }, { start: 120 }], b: [{ start: 120 }, { start: 72 }] },
  ]);
});

it('finds the stretches that are cut differently, and the bins that follow from them', () => {
  expect(diff(model.bytes(), Model.of([40, 8, -40, 8, 16], true).bytes())).toMatchObject([
    { kind: 'chunks', start: 72, end: 112, a: [{ used: false }], b: [{ used: true }] },
    { kind: 'chunks', start: 160, end: 184, a: [{ size: 16 }, { size: 8 }], b: [{ size: 8 }, { size: 16 }] },
    { kind: 'bin', bin: 7 },
  ]);
});
