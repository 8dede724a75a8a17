import { expect, it } from 'vitest';
import { MemoryMap } from '../../src/index.js';
import { MapAllocator } from '../../src/trace/allocators.js';
import { compare } from '../../src/trace/compare.js';
import { runTrace } from '../../src/trace/parse.js';
import { Replay } from '../../src/trace/replay.js';
import { firstDifference, Model } from '../support/model.js';
import { seeded } from '../support/random.js';

const linesOf = (trace) => trace.split(';').map((text, index) => ({ number: index + 1, text: text.trim() }));

function replay(trace, map = MemoryMap.create()) {
  const run = new Replay(new MapAllocator(map));
  runTrace(linesOf(trace), (operation) => run.run(operation));
  return run.report();
}

it.each([
  ['no header', 'a 0 10; a 1 5; f 0', 3, 0, 15],
  ['a header of 2 with wrong counts', '7; 7; a 0 10', 1, 0, 10],
  ['a header of 4', '1; 2; 3; 1; A 0x0 0xA', 1, 0, 10],
  ['a free of null', 'f -1', 1, 0, 0],
  ['a free of an unused id', 'f 3', 1, 0, 0],
  ['a second free', 'a 0 1; f 0; f 0', 3, 0, 1],
  ['a resize of an unseen id', 'r 5 10; r 5 30; f 5', 3, 0, 30],
  ['a resize to 0', 'a 0 10; r 0 0; a 1 10; f 0', 4, 0, 10],
  ['an allocation of 0', 'a 0 0; f 0', 2, 0, 0],
  ['a failed allocation, whose id holds null', 'a 0 70000; r 0 8; f 0; a 1 4294967300; f 1', 5, 2, 8],
  ['a failed resize, which keeps the old block', 'a 0 10; r 0 70000; a 1 1', 3, 1, 11],
  ['a large id', 'a 140737488355328 10; f 140737488355328', 2, 0, 10],
  ['a resource-map file', '4; + 0x10; - +8; - 1; + 4', 4, 0, 24],
])('takes %s', (_, trace, operations, failed, peakLiveBytes) => {
  expect(replay(trace)).toMatchObject({ operations, failed, peakLiveBytes });
});

it.each([
  ['a 0 1; x 1', 'line 2: unknown command "x"'],
  ['a 0', 'line 1: the size is missing'],
  ['a 0 -4', 'line 1: the size must be 0 or more'],
  ['a 0 1; f 0 1', 'line 2: unexpected "1"'],
  ['1; 1; 1; 1; 1', 'line 5: unknown command'],
  ['+ 1; - 1; - 1', 'line 3: request 1 holds no memory'],
  ['a 0 1; a 0 1', 'line 2: id 0 is allocated already'],
])('stops at the malformed line in "%s"', (trace, message) => {
  expect(() => replay(trace)).toThrow(message);
});

it('scores a long random trace as the model does', () => {
  const random = seeded();
  const model = new Model();
  const live = new Map();
  const trace = [];
  const expected = { failed: 0, peakLiveBytes: 0, highWaterMark: 0 };
  const fragmentation = [];
  for (let step = 0; step < 2000; step++) {
    const [id, size] = [random(60), random(3) ? 1 + random(4000) : 0];
    const old = live.get(id);
    trace.push(`r ${id} ${size}`);
    if (size > 0) {
      const address = old ? model.realloc(old.address, size) : model.malloc(size);
      if (address === null) expected.failed++;
      else live.set(id, { address, size });
    } else if (live.delete(id)) model.free(old.address);
    const free = model.freeChunks().map(({ size }) => size);
    const last = model.chunks.findLast(({ used }) => used) ?? { start: 72, size: 0 };
    fragmentation.push(free.length ? 1 - Math.max(...free) / free.reduce((a, b) => a + b) : 0);
    expected.peakLiveBytes = Math.max(
      expected.peakLiveBytes,
      [...live.values()].reduce((sum, a) => sum + a.size, 0),
    );
    expected.highWaterMark = Math.max(expected.highWaterMark, last.start + last.size - 72);
  }
  const map = MemoryMap.create();
  expect(expected.failed).toBeGreaterThan(0);
  expect(replay(trace.join(';'), map)).toMatchObject({
    ...expected,
    utilisation: expected.peakLiveBytes / expected.highWaterMark,
    fragmentation: fragmentation.at(-1),
    peakFragmentation: Math.max(...fragmentation),
    meanFragmentation: expect.closeTo(fragmentation.reduce((a, b) => a + b) / 2000),
  });
  expect(firstDifference(map.bytes, model.bytes(undefined, map.bytes))).toBe(-1);
});

it.each([
  // Holes of 30 and 20, and a tail of 40.
  ['fit', 'a 0 30; a 1 5; a 2 20; a 3 5; f 0; f 2; a 4 20; a 5 30; a 6 40', [1, 0, 1, 1, 0, 1]],
  ['merging', 'a 0 50; a 1 50; f 0; f 1; a 2 100', [0, 0, 0, 1, 1, 1]],
  ['resizing in place', 'a 0 60; r 0 100; r 0 40; a 1 60; a 2 1', [1, 1, 1, 1, 1, 1]],
  ['resizing by moving', 'a 0 20; a 1 10; r 0 70; a 2 20', [0, 0, 0, 0, 0, 0]],
])('compare shows the effect of %s on failures', (_, trace, failures) => {
  const [binned, ...lists] = compare(linesOf(trace), 100);
  expect(binned).toMatchObject({ tags: true, failed: 0, size: 65464 });
  expect(lists.map(({ fit, merge }) => `${fit} ${merge}`).join()).toBe(
    'first true,best true,worst true,first false,best false,worst false',
  );
  expect(lists.map(({ failed }) => failed)).toEqual(failures);
});
