import { expect, it } from 'vitest';
import { analyseMap } from '../../src/check/check.js';
import { encodeHeap } from '../../src/grade/convention/convention.js';
import { failureMaps } from '../../src/render/grade/failure-maps.js';
import { unpack } from '../../src/render/packed-map.js';
import { failureIn, gradeStudent } from '../grade/support.js';
import { firstDifference } from '../support/model.js';

const READINGS = [
  ['eight-exact-bins'],
  ['footer-without-flag', 'big-endian'],
  ['header-minus-2'],
  ['header-is-bin-number', 'footer-without-flag'],
  ['size-includes-tags', 'address-is-start', 'hex-address', 'field-links'],
];
/** Each with the check that it fails, and the rules that the map it leaves still breaks once it is converted. */
const BUGS = [
  ['keeps-8', 'split', []],
  ['no-merge-next', 'merge', ['unmerged']],
];
const plain = (chunks) => chunks.map(({ start, size, used }) => ({ start, size, used }));
const failureOf = async (quirks, check, options) => failureIn(await gradeStudent(quirks, options), check);

it.each(READINGS.flatMap((reading) => BUGS.map((bug) => [reading, ...bug])))(
  'gives the page the heaps and the call of a program with %j and %s in our terms',
  async (reading, bug, check, rules) => {
    const failure = await failureOf([...reading, bug], check);
    const { maps, dialect, call } = failureMaps(failure);
    const [before, legal, found] = [maps.before, maps.legal, maps.found].map((map) =>
      analyseMap(unpack(map), dialect),
    );
    expect([before.problems, legal.problems]).toEqual([[], []]);
    expect(found.problems.map(({ rule }) => rule)).toEqual(rules);
    expect(plain(before.chunks)).toEqual(plain(failure.diagnosis.before));
    expect(plain(legal.chunks)).toEqual(plain(failure.diagnosis.expected));
    expect(call.meaning).toEqual(failureMaps(await failureOf([bug], check)).call.meaning);
    expect(call.meaning.kind).toBe(check === 'split' ? 'allocate' : 'free');
  },
);

it('leaves a map as it is if the program has broken it, so that no fault is hidden', async () => {
  const failure = await failureOf(['footer-without-flag', 'remainder-unfiled'], 'split');
  const { maps, conversion } = failureMaps(failure);
  expect(conversion.unconverted).toEqual(['found']);
  expect(firstDifference(unpack(maps.found), failure.maps.found)).toBe(-1);
});

it('converts nothing for a program that reads the rules as we do', async () => {
  const failure = await failureOf(['keeps-8', 'data-links'], 'split');
  const { maps, conversion } = failureMaps(failure);
  expect(conversion).toBeUndefined();
  for (const id in maps) expect(firstDifference(unpack(maps[id]), failure.maps[id])).toBe(-1);
});

it('keeps the order of equal chunks in a bin', async () => {
  const failure = await failureOf(['footer-without-flag', 'keeps-8'], 'split');
  const chunks = [88, 104, 72, 80, 96].map((start) => ({ start, size: 8, used: start % 16 === 0 }));
  const before = encodeHeap([...chunks, { start: 112, size: 65424, used: true }], failure.convention);
  const { maps } = failureMaps({ ...failure, maps: { ...failure.maps, before } });
  expect(analyseMap(unpack(maps.before)).rings[0].chunks.map(({ start }) => start)).toEqual([88, 104, 72]);
});

it.each([
  ['constant-stats', 'stats', /^-s /],
  ['trusts-address', 'bad-free', /^-f /],
])('names the call of %s, which no button makes', async (bug, check, args) => {
  const { call } = failureMaps(await failureOf([bug], check, { strict: true }));
  expect(call).toEqual({ args: expect.stringMatching(args), meaning: null });
});
