import { expect, it } from 'vitest';
import { checkMap, InvalidArgumentError, MemoryMap } from '../../src/index.js';
import { DIALECTS, firstDifference, Model, poke } from '../support/model.js';
import { noise, randomHeap, seeded } from '../support/random.js';

it.each(DIALECTS)('detects $links links, $endian-endian, and converts to every dialect', (dialect) => {
  const random = seeded();
  for (const model of [new Model(), randomHeap(random), randomHeap(random, 300)]) {
    const background = noise(random);
    const map = MemoryMap.from(model.bytes(dialect, background));
    expect(map.dialect).toEqual(dialect);
    expect(firstDifference(map.bytes, model.bytes(undefined, background))).toBe(-1);
    expect(firstDifference(map.toBytes(), model.bytes(dialect, background))).toBe(-1);
    for (const other of DIALECTS)
      expect(firstDifference(map.toBytes(other), model.bytes(other, background))).toBe(-1);
  }
});

it('keeps the order of equal chunks in a bin as it converts', () => {
  const model = Model.of([8, 8, 8, 8]);
  for (const address of [90, 74]) model.free(address);
  const dialect = { links: 'field', endian: 'big' };
  const map = MemoryMap.from(model.bytes(dialect));
  expect(firstDifference(map.toBytes(), model.bytes(dialect))).toBe(-1);
  expect(map.malloc(4)).toBe(90);
});

it('reads a full map as chunk links unless told that it has data links', () => {
  const bytes = Model.of([65464]).bytes({ links: 'data', endian: 'big' });
  expect(checkMap(bytes).dialect).toEqual({ links: 'chunk', endian: 'big' });
  expect(checkMap(bytes, { links: 'data' })).toMatchObject({
    ok: true,
    dialect: { links: 'data', endian: 'big' },
  });
});

it.each([
  ['its tags, when the bin headers are wiped', 0, 72],
  ['its bin headers, when the first tag is wiped', 72, 74],
])('tells the byte order of a damaged map by %s', (_, start, end) => {
  const bytes = Model.of([65464]).bytes({ links: 'chunk', endian: 'big' });
  expect(checkMap(bytes.fill(0, start, end)).dialect.endian).toBe('big');
});

it.each(DIALECTS)(
  'tells $links links, $endian-endian, by the free chunks when the bin headers are wiped',
  (dialect) => {
    const bytes = Model.of([-40, 8, -40, 8, -44, 8]).bytes(dialect);
    expect(checkMap(bytes.fill(0, 0, 72)).dialect).toEqual(dialect);
  },
);

it.each(DIALECTS)('tells $links links, $endian-endian, with any word of a new map spoilt', (dialect) => {
  for (const offset of new Model().words().keys()) {
    for (const value of [1, 1000, 1002, 0xffff]) {
      const damaged = poke(new Model().bytes(dialect), [[offset, value]], dialect.endian);
      expect(checkMap(damaged), `${value} at ${offset}`).toMatchObject({ dialect, problems: [{ offset }] });
    }
  }
});

it('is not misled by user data that reads as many chunks in the other byte order', () => {
  // The header 0x0901 is 2304 bytes in use; read big-endian, 264.
  const background = new Uint8Array(65536).map((_, offset) => (offset % 2) * 9);
  background.set([0x01, 0x09], 72 + 262);
  const report = checkMap(Model.of([2304], true).bytes(undefined, background));
  expect(report).toMatchObject({ ok: true, dialect: { endian: 'little' } });
});

it('names the real dialect when another is expected', () => {
  const { problems } = checkMap(new Model().bytes(), { links: 'field' });
  expect(problems).toEqual([
    { rule: 'dialect', offset: 0, message: expect.stringContaining('valid with chunk links') },
  ]);
});

it('refuses a dialect that does not exist', () => {
  expect(() => MemoryMap.create().toBytes('big')).toThrow(InvalidArgumentError);
  expect(() => MemoryMap.create().toBytes({ links: 'pointer' })).toThrow(InvalidArgumentError);
});

it.each(DIALECTS)('takes $endian-endian from the tags, when $links links follow no known rule', (dialect) => {
  const model = Model.of([16, 20]);
  const links = [...model.words(dialect.links)].filter(([offset]) => offset < 72);
  const odd = links.map(([offset, value]) => [offset, (value - 6) & 0xffff]);
  const bytes = poke(model.bytes(dialect), odd, dialect.endian);
  const report = checkMap(bytes);
  expect(report.dialect.endian).toBe(dialect.endian);
  expect(report.problems.filter(({ rule }) => rule === 'bad-size' || rule === 'tag-mismatch')).toEqual([]);
  expect(checkMap(bytes.fill(0, 86, 90)).dialect.endian).toBe(dialect.endian);
});
