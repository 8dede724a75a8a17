import { expect, it } from 'vitest';
import { HeapLayout } from '../../src/viewer/picture/heap-layout.js';
import { Model } from '../support/model.js';

const PHONE = { rowWidth: 21, zoom: 1, roomBelow: 0 };
const chunksOf = (...sizes) => Model.of(sizes).layout();
const rowStarts = ({ rows, binRows }) => rows.slice(binRows).map(({ start }) => start);

const [APART, MERGED] = [chunksOf(8, -104, 104, -104, 8), chunksOf(8, -312, 8)];

it.each([
  ['a step', new HeapLayout([MERGED], { ...PHONE, before: APART })],
  ['a report', new HeapLayout([APART, MERGED], PHONE)],
])('keeps a chunk that has merged in one row of a phone, in %s', (_, layout) => {
  const { start, end, spans } = layout.rows[layout.locate(80).row];
  expect([start, end, spans.length]).toEqual([80, 392, 3]);
  expect(spans[2].left + spans[2].width).toBeCloseTo(PHONE.rowWidth);
});

it('lays out the parts of a split as it will at the next step', () => {
  expect(rowStarts(new HeapLayout([APART], { ...PHONE, before: MERGED }))).toEqual(
    rowStarts(new HeapLayout([APART], PHONE)),
  );
});

it('cuts a chunk that lines up with more chunks than a row can hold', () => {
  const many = chunksOf(...Array(20).fill(8));
  expect(rowStarts(new HeapLayout([chunksOf(), many], PHONE))).toEqual(
    rowStarts(new HeapLayout([many], PHONE)),
  );
});
