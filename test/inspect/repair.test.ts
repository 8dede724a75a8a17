import { expect, it } from 'vitest';
import { analyseValidMap } from '../../src/check/check.js';
import { checkMap, MemoryMap, repairMap } from '../../src/index.js';
import { DIALECTS, firstDifference, Model, poke } from '../support/model.js';
import { noise, randomHeap, seeded } from '../support/random.js';

const sizesAfterRepair = (bytes) =>
  MemoryMap.from(repairMap(bytes).bytes)
    .chunks()
    .map(({ size, used }) => (used ? size : -size));

it.each(DIALECTS)('finds and undoes any one changed word, with $links links, $endian-endian', (dialect) => {
  const random = seeded();
  const model = randomHeap(random, 40);
  const valid = model.bytes(dialect, noise(random));
  const words = model.words(dialect.links);
  const others = [...words.values()];
  for (const [offset, right] of words) {
    const values = [0, 0xffff, right ^ 1, right ^ 2, right + 4, others[random(others.length)], random(65536)];
    for (const wrong of values.filter((value) => value !== right)) {
      const repair = repairMap(poke(valid, [[offset, wrong]], dialect.endian));
      const label = `${wrong} at ${offset}`;
      expect(repair, label).toMatchObject({ dialect, problems: [{ offset }], uncertain: [] });
      expect(repair.changes, label).toMatchObject([{ offset, before: wrong, after: right }]);
      expect(firstDifference(repair.bytes, valid), label).toBe(-1);
    }
  }
});

it.each([
  [
    'a header that matches user data',
    [
      [72, 17],
      [86, 17],
    ],
  ],
  [
    'a footer that matches user data',
    [
      [110, 17],
      [96, 17],
    ],
  ],
  [
    'a header that matches user data, as if free',
    [
      [72, 16],
      [86, 16],
    ],
  ],
  [
    'a bad header over imitated chunks',
    [
      [72, 0],
      [78, 9],
      [80, 9],
      [86, 9],
      [88, 24],
      [108, 24],
    ],
  ],
])('is not led astray by %s', (_, words) => {
  expect(sizesAfterRepair(poke(Model.of([40, 8]).bytes(), words))).toEqual([40, 8, -65416]);
});

it('mends an overflow across a footer and the next header, and a second one further on', () => {
  const bytes = Model.of([20, 24, -40, 16, 12, -32, 8]).bytes().fill(0x64, 74, 96).fill(0x41, 174, 186);
  expect(sizesAfterRepair(bytes)).toEqual([20, 24, -40, 16, 12, -32, 8, -65312]);
});

it('keeps a chunk with no tag left in use, and the chunks around it as they were', () => {
  const bytes = Model.of([20, -40, 8, 16, 8]).bytes().fill(0, 92, 132).fill(0, 140, 156);
  expect(sizesAfterRepair(bytes)).toEqual([20, 40, 8, 16, 8, -65372]);
  expect(repairMap(bytes).uncertain.map(({ start }) => start)).toEqual([92, 140]);
});

it('does not free a chunk on the word of one tag, when no bin holds it', () => {
  const bytes = poke(Model.of([20, 8]).bytes(), [
    [72, 20],
    [90, 0],
  ]);
  expect(sizesAfterRepair(bytes)).toEqual([20, 8, -65436]);
});

it('does not free a chunk in use that a bad free tag reaches over', () => {
  const bytes = poke(Model.of([-40, 16, 8]).bytes(), [
    [72, 56],
    [110, 0],
  ]);
  expect(
    MemoryMap.from(repairMap(bytes).bytes)
      .chunks()
      .filter(({ used }) => !used),
  ).toMatchObject([{ start: 136 }]);
});

it('keeps a chunk whose one good tag says in use, even if a bin holds it', () => {
  const bytes = poke(Model.of([12, -8, 8]).bytes(), [
    [84, 0],
    [90, 9],
  ]);
  expect(sizesAfterRepair(bytes)).toEqual([12, 8, 8, -65436]);
});

it('does not free a chunk whose one good tag disagrees with its bin about the size', () => {
  const bytes = poke(Model.of([-12, 8, 8]).bytes(), [
    [72, 20],
    [82, 0],
    [84, 0],
    [90, 0],
  ]);
  expect(sizesAfterRepair(bytes)).toEqual([20, 8, -65436]);
});

it('lets the bins decide between two readings of a bad footer', () => {
  const bytes = poke(Model.of([-36, 8]).bytes(), [
    [90, 20],
    [92, 17],
    [106, 17],
  ]);
  expect(checkMap(bytes).problems).toMatchObject([{ offset: 106 }]);
});

it('does not let a bad header swallow the chunks past a second fault', () => {
  const bytes = poke(Model.of([20, 16, 12, 8, 8]).bytes(), [
    [72, 57],
    [108, 0],
  ]);
  expect(sizesAfterRepair(bytes)).toEqual([20, 16, 12, 8, 8, -65400]);
});

it.each([16, 17])(
  'does not free the start of an allocation whose data matches a bad header, before a %i',
  (next) => {
    expect(
      sizesAfterRepair(
        poke(Model.of([24, 12]).bytes(), [
          [72, 8],
          [78, 8],
          [80, next],
        ]),
      ),
    ).toEqual([24, 12, -65428]);
  },
);

it('keeps the byte order, when a bad link meets data that reads as many chunks in the other', () => {
  const valid = Model.of([16, 65004]).bytes(
    undefined,
    new Uint8Array(new Uint16Array(32768).fill(17).buffer),
  );
  expect(firstDifference(repairMap(poke(valid, [[4, 16]])).bytes, valid)).toBe(-1);
});

it('never frees live data after one changed word, whatever the data imitates', () => {
  const random = seeded();
  for (let run = 0; run < 1500; run++) {
    const sizes = Array.from({ length: 8 }, (_, i) => (8 + 4 * random(8)) * (i % 3 === 1 ? -1 : 1));
    const tagLike = () => 8 + 4 * random(4) + random(2);
    const background = poke(
      new Uint8Array(65536),
      Array.from({ length: 160 }, (_, i) => [72 + 2 * i, tagLike()]),
    );
    const model = Model.of(sizes);
    const offsets = [...model.words().keys()].filter((offset) => offset >= 72);
    const damaged = poke(model.bytes(undefined, background), [[offsets[random(offsets.length)], tagLike()]]);
    const freed = analyseValidMap(repairMap(damaged).bytes).chunks.filter(({ used }) => !used);
    const overlaps = (a) =>
      a.used && freed.some((b) => a.start < b.start + b.size && b.start < a.start + a.size);
    expect(model.chunks.filter(overlaps), `run ${run}`).toEqual([]);
  }
});

it('trusts a twin that spans the gap exactly, over data that is all imitated tags', () => {
  const nines = new Uint8Array(new Uint16Array(32768).fill(9).buffer);
  expect(sizesAfterRepair(poke(Model.of([40, 8]).bytes(undefined, nines), [[72, 0]]))).toEqual([
    40, 8, -65416,
  ]);
});

it('merges free neighbours, and rebuilds wiped bins', () => {
  expect(sizesAfterRepair(Model.of([-8, -12, -16, 8]).bytes().fill(0, 0, 72))).toEqual([-36, 8, -65420]);
});

it('leaves its input alone, and a valid map as it is', () => {
  const valid = randomHeap(seeded()).bytes();
  const damaged = poke(valid, [[72, 0]]);
  repairMap(damaged);
  expect(checkMap(damaged).ok).toBe(false);
  expect(repairMap(valid).changes).toEqual([]);
  expect(firstDifference(repairMap(valid).bytes, valid)).toBe(-1);
});

const uncertainAfterRepair = (bytes) => repairMap(bytes).uncertain.map(({ start }) => start);

it('believes two sound chunks over a bad footer that spans them', () => {
  const bytes = poke(Model.of([16, 28, 20]).bytes(), [
    [116, 0],
    [134, 65],
  ]);
  expect(sizesAfterRepair(bytes)).toEqual([16, 28, 20, -65400]);
  expect(uncertainAfterRepair(bytes)).toEqual([116]);
});

it('bounds a chunk that an overrun wiped by the tags on either side', () => {
  const bytes = Model.of([16, 28, 20]).bytes().fill(0x7a, 86, 120);
  expect(sizesAfterRepair(bytes)).toEqual([16, 28, 20, -65400]);
  expect(uncertainAfterRepair(bytes)).toEqual([88]);
});

it.each([
  ['an intact chunk that shares its header', [40, 8], { 72: 17, 86: 17 }],
  ['an intact chunk inside it', [16, 12, 16, 8], { 72: 45, 86: 0, 114: 0 }],
  ['two chunks that would fill it', [16, 28, 8], { 72: 45, 114: 0 }],
  ['a free chunk that a bin holds', [-36, 12, 8], { 108: 0, 118: 48 }],
])('lists a chunk as uncertain when it overrules %s', (_, sizes, words) => {
  const changes = Object.entries(words).map(([offset, value]) => [Number(offset), value]);
  expect(uncertainAfterRepair(poke(Model.of(sizes).bytes(), changes))).toEqual([72]);
});

it('undoes a bad tag of a free chunk, though it matches a leftover that no bin holds', () => {
  const valid = poke(Model.of([-44, 8]).bytes(), [[86, 16]]);
  expect(firstDifference(repairMap(poke(valid, [[72, 16]])).bytes, valid)).toBe(-1);
});

it('frees a chunk whose header and links were overrun, since its footer and its bin agree', () => {
  const bytes = Model.of([16]).bytes().fill(0x7a, 86, 100);
  expect(sizesAfterRepair(bytes)).toEqual([16, -65448]);
  expect(uncertainAfterRepair(bytes)).toEqual([]);
});

it('does not free data that imitates a free chunk, in an allocation that lost both tags', () => {
  const bytes = Model.of([40, 8]).bytes().fill(0, 72, 112);
  const imitation = [88, 94].map((offset) => [offset, 8]);
  expect(sizesAfterRepair(poke(bytes, imitation)).filter((size) => size < 0)).toEqual([-65416]);
});

it('follows the headers of a program that writes no footers', () => {
  const model = Model.of(Array.from({ length: 200 }, (_, i) => 8 + 4 * (i % 9)));
  const footers = model.chunks.map(({ start, size }) => [start + size - 2, 0]);
  expect(firstDifference(repairMap(poke(model.bytes(), footers)).bytes, model.bytes())).toBe(-1);
});
