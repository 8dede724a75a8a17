import { expect, it } from 'vitest';
import { checkMap, DamagedMapError, diffMaps, MemMapError, MemoryMap, repairMap } from '../src/index.js';
import { firstDifference, Model } from './support/model.js';

const BYTES = Model.of([20]).bytes();
const ODD = [
  74n,
  Symbol('odd'),
  Object.create(null),
  [74],
  () => 74,
  '74',
  true,
  new Uint16Array(32768),
  BYTES.buffer,
];

it.each([
  ['create', (_, odd) => MemoryMap.create(odd)],
  ['new MemoryMap', (_, odd) => new MemoryMap(odd)],
  ['new DamagedMapError', (_, odd) => new DamagedMapError(odd)],
  ['from', (_, odd) => MemoryMap.from(odd)],
  ["from's dialect", (map, odd) => MemoryMap.from(map.bytes, { links: odd })],
  ['malloc', (map, odd) => map.malloc(odd)],
  ["calloc's count", (map, odd) => map.calloc(odd)],
  ["calloc's size", (map, odd) => map.calloc(1, odd)],
  ["realloc's address", (map, odd) => map.realloc(odd, 8)],
  ["realloc's size", (map, odd) => map.realloc(74, odd)],
  ['free', (map, odd) => map.free(odd)],
  ['data', (map, odd) => map.data(odd)],
  ['usableSize', (map, odd) => map.usableSize(odd)],
  ['toBytes', (map, odd) => map.toBytes({ endian: odd })],
  ['checkMap', (_, odd) => checkMap(odd)],
  ['repairMap', (_, odd) => repairMap(odd)],
  ['diffMaps', (map, odd) => diffMaps(map, odd)],
  ['diffMaps, given bytes', (map) => diffMaps(map.bytes, map.bytes)],
])('%s throws our own error for any wrong kind of argument', (_, call) => {
  const map = MemoryMap.from(BYTES.slice());
  for (const odd of ODD) expect(() => call(map, odd)).toThrow(MemMapError);
  expect(firstDifference(map.bytes, BYTES)).toBe(-1);
});
