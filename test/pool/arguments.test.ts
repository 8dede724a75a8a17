import { expect, it } from 'vitest';
import {
  CityStore,
  LinkedList,
  ListIterator,
  MemManager,
  MemMapError,
  MemoryBlock,
  MemorySpace,
  ResourceMap,
  SongDatabase,
} from '../../src/index.js';

const ODD_VALUES = [
  undefined,
  null,
  1n,
  Symbol('s'),
  '1',
  Number.NaN,
  true,
  [],
  () => {},
  Object.create(null),
];
const CITY = { x: 1, y: 1, name: 'A' };

function listOfOne() {
  const list = new LinkedList();
  list.append({ equals: 1 });
  return list;
}

/** For each class: good arguments for its constructor, and for each method that takes any. */
const CLASSES = [
  [MemManager, [50, { lengthBytes: 1, growBy: 1 }], { insert: [new Uint8Array(1)], get: [0], remove: [0] }],
  [ResourceMap, [{ size: 9, fit: 'best' }], { allocate: [1], free: [0] }],
  [MemorySpace, [9], { malloc: [1], free: [0] }],
  [MemoryBlock, [0, 1], { equals: [{ baseAddress: 0, length: 1 }] }],
  [ListIterator, [null], {}],
  [
    LinkedList,
    [],
    { insert: [0, 1], insertAfter: [null, 1], getNode: [0], getBlock: [0], removeAt: [0], removeNode: [0] },
  ],
  [CityStore, [50, 2], { insert: [0, CITY], get: [0], remove: [0] }],
  [
    SongDatabase,
    [4, 8],
    { insert: ['a', 'b'], has: ['song', 'b'], remove: ['song', 'b'], count: ['song'], entries: ['song'] },
  ],
];

/** Every way to make one argument, or one of its fields, odd. */
function* spoilt(args) {
  for (const [index, good] of args.entries()) {
    for (const odd of ODD_VALUES) {
      yield args.with(index, odd);
      if (good?.constructor === Object)
        for (const key of Object.keys(good)) yield args.with(index, { ...good, [key]: odd });
    }
  }
}

function foreignErrorOf(call) {
  try {
    const result = call();
    if (result?.[Symbol.toStringTag] === 'Generator') result.next();
    return [];
  } catch (error) {
    return error instanceof MemMapError ? [] : [String(error)];
  }
}

it.each(CLASSES.map((row) => [row[0].name, ...row]))(
  '%s throws only our own errors',
  (_, Class, good, methods) => {
    const calls = [...spoilt(good)].map((args) => () => new Class(...args));
    for (const [method, goodArgs] of Object.entries(methods))
      for (const args of spoilt(goodArgs)) calls.push(() => new Class(...good)[method](...args));
    expect(calls.flatMap(foreignErrorOf)).toEqual([]);
  },
);

it('a list holds, finds and prints values of any kind', () => {
  const list = listOfOne();
  const symbol = Symbol('s');
  for (const value of [symbol, null, 1n]) list.append(value);
  expect([list.indexOf(symbol), list.indexOf(1n), list.remove(2), String(list)]).toEqual([
    1,
    3,
    false,
    '[object Object] Symbol(s) null 1 ',
  ]);
});

it.each([
  [() => new MemManager(8, null), 'the options must be an object, not null'],
  [() => new MemManager(8).get(0n), 'no record has the handle 0n'],
  [() => new ResourceMap(4096), 'the options must be an object, not 4096'],
  [() => new MemoryBlock(0n, 1), 'the base address must be a number, not 0n'],
  [() => new CityStore(50, 2).insert(0), 'the city must be an object, not undefined'],
  [() => new SongDatabase(4, 8).has('album', 'a'), 'the kind must be artist or song, not "album"'],
  [() => new SongDatabase(4, 8).insert('a', 7), "the song's name must be text, not 7"],
])('names the argument and its value: %#', (call, message) => {
  expect(call).toThrow(message);
});

it('refuses a record whose buffer was detached, and takes no space for it', () => {
  const [pool, record] = [new MemManager(8), new Uint8Array(2)];
  structuredClone(record, { transfer: [record.buffer] });
  expect(() => pool.insert(record)).toThrow("the record's buffer was detached");
  expect(pool.insert(new Uint8Array(2))).toBe(0);
});
