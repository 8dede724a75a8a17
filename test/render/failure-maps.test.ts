import { expect, it } from 'vitest';
import { failureMaps } from '../../src/render/grade/failure-maps.js';
import { unpack } from '../../src/render/packed-map.js';
import { firstDifference, Model, NATIVE, poke } from '../support/model.js';

/** A chunk in use at 72, and the rest free at 92. The program leaves the in-use bit out of its footer at 90. */
const OURS = Model.of([20]).bytes();
const THEIRS = poke(OURS, [[90, 20]]);

const mapsFor = (found) =>
  failureMaps({
    convention: { dialect: NATIVE, footerWithoutFlag: true },
    maps: { before: null, legal: THEIRS, found },
    words: [],
    call: { kind: 'allocate', file: 'm', size: 16 },
  });

it("converts a map that is sound by the program's own reading", () => {
  const { maps, conversion } = mapsFor(THEIRS);
  expect(conversion.unconverted).toEqual([]);
  expect(firstDifference(unpack(maps.found), OURS)).toBe(-1);
});

it.each([
  ['header', [72, 3]],
  ['footer', [90, 24]],
  ['link', [96, 0]],
  ['bin header', [68, 68]],
])('leaves a map with a bad %s as it is, since converting it would hide the fault', (_, word) => {
  const broken = poke(THEIRS, [word]);
  const { maps, conversion } = mapsFor(broken);
  expect(conversion.unconverted).toEqual(['found']);
  expect(firstDifference(unpack(maps.found), broken)).toBe(-1);
});
