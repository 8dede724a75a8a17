import { expect, it } from 'vitest';
import { analyseAnySize } from '../../src/check/check.js';
import { diffWords } from '../../src/inspect/diff-words.js';
import { Model, NATIVE, poke } from '../support/model.js';
import { noise, seeded } from '../support/random.js';

const diff = (a, b) => diffWords(analyseAnySize(a), analyseAnySize(b));
const offsets = (a, b) => {
  const { words, data } = diff(a, b);
  return [...words, ...data].map(({ offset }) => offset);
};

// In use: 72+20, 128+16 and 184+8. Free: 92+36, 144+40 and 192+65344.
const model = Model.of([20, -36, 16, -40, 8]);
const FIELD_BIG = { links: 'field', endian: 'big' };

it('tells two links apart that have one value in different dialects', () => {
  expect(diff(model.bytes(), poke(model.bytes(FIELD_BIG), [[94, 144]], 'big')).words).toEqual([
    {
      kind: 'word',
      offset: 94,
      field: 'the forward link of the chunk at 92',
      a: { value: 144, role: 'forward', target: 144 },
      b: { value: 144, role: 'forward', target: 140 },
    },
  ]);
});

it('tells a tag from the same bytes in the other order', () => {
  expect(offsets(model.bytes(), poke(model.bytes(FIELD_BIG), [[90, 21]], 'little'))).toEqual([90]);
});

it.each([
  ['text over tags and links', (bytes) => Buffer.from(bytes).fill('overrun', 80, 98)],
  ['a wrong tag', (bytes, { endian }) => poke(bytes, [[90, 25]], endian)],
  ['a null link', (bytes) => poke(bytes, [[94, 0]])],
  ['a wild link', (bytes, { endian }) => poke(bytes, [[94, 1000]], endian)],
])('the same damage in two dialects is no difference: %s', (_, damage) => {
  const [a, b] = [NATIVE, FIELD_BIG].map((dialect) => damage(model.bytes(dialect), dialect));
  expect(offsets(a, b)).toEqual([]);
});

it('lists the tags and links that only one of the maps has', () => {
  const merged = Model.of([8, -24, 8]).bytes();
  const unmerged = Model.of([8, -12, -12, 8]).bytes();
  const inHeap = (a, b) => diff(a, b).words.filter(({ offset }) => offset >= 72);
  for (const words of [inHeap(merged, unmerged), inHeap(unmerged, merged)])
    expect(words.map(({ offset }) => offset)).toEqual([80, 82, 84, 90, 92, 94, 96, 102]);
  expect(inHeap(merged, unmerged)[3]).toMatchObject({
    field: 'the footer of the chunk at 80',
    a: { value: 0, role: 'leftover' },
    b: { value: 12, role: 'footer' },
  });
});

it('goes by the other map where a chunk has lost both tags', () => {
  const hit = poke(model.bytes(FIELD_BIG).fill(0xee, 98, 126), [
    [92, 0],
    [126, 0],
  ]);
  expect([offsets(model.bytes(), hit), offsets(hit, model.bytes())]).toEqual([
    [92, 126],
    [92, 126],
  ]);
});

it('takes user data for data, though a wrong size makes the checker guess at tags in it', () => {
  const right = Model.of([40, 8]).bytes();
  const hit = poke(right, [
    [72, 13],
    [82, 0x0101],
    [110, 0],
  ]);
  expect(diff(right, hit)).toMatchObject({
    words: [{ offset: 72 }, { offset: 110 }],
    data: [{ offset: 82 }],
  });
});

it("lists a bad tag that follows a good chunk, though it lies in the other map's free space", () => {
  const hit = poke(Model.of([20]).bytes(), [
    [92, 7],
    [65534, 7],
  ]);
  expect(offsets(new Model().bytes(), hit)).toContain(92);
});

it('gives the ranges of user data that differ, in each allocation', () => {
  const changed = model.bytes().fill(1, 75, 78).fill(1, 85, 92).fill(1, 130, 131);
  expect(diff(model.bytes(), changed)).toMatchObject({
    words: [{ offset: 90 }],
    data: [
      {
        address: 74,
        offset: 75,
        count: 8,
        ranges: [
          { start: 75, end: 78 },
          { start: 85, end: 90 },
        ],
      },
      { address: 130, offset: 130, count: 1, ranges: [{ start: 130, end: 131 }] },
    ],
  });
});

it.each([21, 73, 81, 147])('compares only the %i bytes that a short file has', (length) => {
  const background = noise(seeded(), 200);
  const [whole, cut] = [NATIVE, FIELD_BIG].map((dialect) =>
    model.bytes(dialect, Buffer.concat([background], 65536)),
  );
  expect(diff(whole, cut.subarray(0, length))).toEqual({ words: [], data: [], comparedBytes: length });
});
