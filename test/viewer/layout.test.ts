import { expect, it } from 'vitest';
import { analyseMap } from '../../src/check/check.js';
import { boxIn, HeapLayout, LONG_BOX } from '../../src/viewer/picture/heap-layout.js';
import { poke } from '../support/model.js';
import { randomHeap, seeded } from '../support/random.js';

/** A chunk's box in each row that it touches. */
const boxesOf = ({ rows }, { start, size }) =>
  rows.flatMap((row, index) =>
    start < row.end && start + size > row.start ? [{ ...boxIn(row, start, start + size), row: index }] : [],
  );

it('gives the chunks of any heaps, damaged or not, boxes that follow one another within their rows', () => {
  const random = seeded();
  for (let round = 0; round < 30; round++) {
    const bytes = randomHeap(random, 40).bytes();
    const damaged = poke(bytes, [
      [analyseMap(bytes).chunks.at(-1).start, random(65536)],
      [72, random(65536)],
    ]);
    const heaps = [bytes, damaged, randomHeap(random, 10).bytes()].map((map) => analyseMap(map).chunks);
    const rowWidth = 15 + random(100);
    const layout = new HeapLayout(heaps, { rowWidth, zoom: [0.25, 1, 2][round % 3], roomBelow: 0 });
    for (const chunks of heaps) {
      let last = { end: 72, row: layout.binRows, left: 0, width: 0 };
      for (const box of chunks.flatMap((chunk) => boxesOf(layout, chunk))) {
        const isNewRow = box.row === last.row + 1;
        expect([box.start, box.row, box.left]).toEqual([
          last.end,
          last.row + Number(isNewRow),
          expect.closeTo(isNewRow ? 0 : last.left + last.width),
        ]);
        expect(box.width).toBeGreaterThan(2.5);
        expect(box.left + box.width).toBeLessThan(rowWidth + 0.001);
        last = box;
      }
      expect(last.end).toBe(65536);
    }
  }
});

it('draws no chunk narrower than a smaller one, unless both are marked as shortened', () => {
  const random = seeded();
  for (let round = 0; round < 200; round++) {
    const { chunks } = analyseMap(randomHeap(random, 20).bytes());
    const options = { rowWidth: 15 + random(100), zoom: [0.25, 1, 2][round % 3], roomBelow: 0 };
    const layout = new HeapLayout([chunks], options);
    const boxes = chunks.map((chunk) => ({ size: chunk.size, width: boxesOf(layout, chunk)[0].width }));
    const isWiderThanALarger = (box) =>
      boxes.some(({ size, width }) => size > box.size && width < box.width - 0.001);
    expect(boxes.filter((box) => box.size < LONG_BOX && isWiderThanALarger(box))).toEqual([]);
  }
});
