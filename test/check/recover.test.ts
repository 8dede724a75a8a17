/** The examples in the comments of src/check/recover/, and the cases that one of its rules alone decides. */
import { expect, it } from 'vitest';
import { analyseMap } from '../../src/check/check.js';
import { Model, NATIVE, poke } from '../support/model.js';

const HEAP_START = 72;

/**
 * What the checker makes of chunks of these sizes (negative if free) once `words` are written over them.
 * The answer has the same form, with a ? for an uncertain chunk.
 */
function recovered(sizes, words, { damageFurtherOn }) {
  const end = HEAP_START + sizes.reduce((sum, size) => sum + Math.abs(size), 0);
  const laterFooters = damageFurtherOn ? { [end + 398]: 0, [end + 798]: 0 } : {};
  const damage = Object.entries({ ...words, ...laterFooters }).map(([offset, word]) => [
    Number(offset),
    word,
  ]);
  const { chunks } = analyseMap(poke(Model.of([...sizes, 200, 200, 200, 200, 200]).bytes(), damage), NATIVE);
  return chunks
    .filter(({ start }) => start < end)
    .map(({ size, used, uncertain }) => `${used ? size : -size}${uncertain ? '?' : ''}`)
    .join(' ');
}

it.each([
  ['two chunks with one good tag each', [12, 16, 12], { 82: 0, 84: 0 }, '12 16 12'],
  ['an intact chunk between untagged ones', [12, 16, 12], { 72: 0, 82: 0, 100: 0, 110: 0 }, '12? 16 12?'],
  ['matching tags in the data of an intact chunk', [40], { 80: 13, 90: 13 }, '40'],
  ['old tags in a free chunk that a bin has', [12, -40], { 84: 0, 96: 13, 106: 13 }, '12 -40'],
  ['free tags amid the damage', [12, 16, 12], { 82: 0, 84: 16, 98: 16, 100: 0 }, '12 -16? 12'],
  ['a run of equal words', [12, 12, 12], { 86: 13, 88: 13, 90: 13, 92: 13 }, '12 12? 12'],
  ['a good tag beside a bad one', [12, 16, 12], { 82: 0, 98: 0 }, '12 16? 12'],
  ['two chunks that would just fill one', [28], { 82: 13, 84: 17, 98: 0 }, '28?'],
  ['an intact tag whose match is outside', [16, 20], { 80: 25, 86: 0, 102: 25 }, '16? 20'],
  ['damage that stops with an untagged chunk', [12, 16, 12], { 82: 0, 84: 0, 98: 0 }, '12? 16? 12'],
  ['an overrun across a whole chunk', [12, 16, 12], { 82: 0, 84: 0, 98: 0, 100: 0 }, '12 16? 12'],
  ['data that gives two lone tags', [28, 28], { 80: 17, 100: 9, 108: 21, 118: 29 }, '28 28'],
])('amid other damage: %s', (_, sizes, words, expected) => {
  expect(recovered(sizes, words, { damageFurtherOn: true })).toBe(expected);
});

it.each([
  ['a lost footer', [12, 16, 12], { 98: 0 }, '12 16 12'],
  ['free tags under a bad tag that spans them', [12, 16, 12], { 72: 41, 84: 16, 98: 16 }, '12 -16? 12'],
  ['matching tags in a chunk with no footer', [40], { 80: 13, 90: 13, 110: 0 }, '40?'],
  ['a lost header, and data that repeats the footer', [20, 16], { 72: 0, 88: 21 }, '20 16'],
])('as the only damage: %s', (_, sizes, words, expected) => {
  expect(recovered(sizes, words, { damageFurtherOn: false })).toBe(expected);
});
