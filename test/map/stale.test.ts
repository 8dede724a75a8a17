/** A MemoryMap is stale once something else has changed its bytes, such as a second MemoryMap on them. */
import { describe, expect, it } from 'vitest';
import { DamagedMapError, MemoryMap } from '../../src/index.js';
import { firstDifference, LIMITS, Model } from '../support/model.js';

/** A map of these chunks, whose bytes are then replaced by those of other chunks. The rest of both is in use. */
function staleMap(known, actual) {
  const map = MemoryMap.from(Model.of(known, true).bytes());
  map.bytes.set(Model.of(actual, true).bytes());
  return map;
}

function expectToldToReload(map, call) {
  const before = map.bytes.slice();
  expect(call).toThrow(
    expect.objectContaining({
      name: DamagedMapError.name,
      message: expect.stringContaining('call reload()'),
    }),
  );
  expect(firstDifference(map.bytes, before)).toBe(-1);
}

it('does not call a heap full that a second map has emptied', () => {
  const x = MemoryMap.create();
  const address = x.malloc(65460);
  const y = MemoryMap.from(x.bytes);
  x.free(address);
  expectToldToReload(y, () => y.malloc(4));
  y.reload();
  expect(y.malloc(4)).toBe(74);
});

it.each(LIMITS)('sees the room that has appeared in the bin up to %i', (limit) => {
  const size = Math.min(limit, 65000);
  const map = staleMap([size], [-size]);
  for (const request of [1, size - 4]) expectToldToReload(map, () => map.malloc(request));
});

describe.each([
  ['malloc', (map) => map.malloc(44)],
  ['calloc', (map) => map.calloc(11, 4)],
  ['realloc of null', (map) => map.realloc(null, 44)],
  ['realloc', (map) => map.realloc(74, 44)],
])('%s of 44 bytes', (_, call) => {
  it.each([
    ['its empty bin has got a chunk', [8, 8, 48], [8, 8, -48]],
    ['its bin has got a larger last chunk', [8, 8, -40, 8, 48], [8, 8, -40, 8, -48]],
    ['the last chunk of its bin has grown, and no link has changed', [8, 8, -40, 8], [8, 8, -48]],
    ['a later bin has got a chunk', [8, 8, -40, 8, 400], [8, 8, -40, 8, -400]],
  ])('does not say "no room" when %s', (_, known, actual) => {
    const map = staleMap(known, actual);
    expectToldToReload(map, () => call(map));
  });

  it('says "no room" when only a bin of smaller chunks has changed', () => {
    expect(call(staleMap([8, 8, -40, 8, 32], [8, 8, -40, 8, -32]))).toBeNull();
  });
});

it.each([
  ['before', [16, 32, 8], [-16, 32, 8]],
  ['after', [16, 32, 16], [16, 32, -16]],
])('realloc does not say "no room" when the chunk %s it has become free', (_, known, actual) => {
  const map = staleMap(known, actual);
  expectToldToReload(map, () => map.realloc(90, 44));
});
