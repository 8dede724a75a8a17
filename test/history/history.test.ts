import { expect, it, onTestFinished, vi } from 'vitest';
import { analyseMap } from '../../src/check/check.js';
import { describeStep } from '../../src/history/describe-step.js';
import { MAX_STEPS, MapHistory } from '../../src/history/history.js';
import { MapEditor } from '../../src/history/map-editor.js';
import { DIALECTS, firstDifference, Model } from '../support/model.js';
import { noise, randomHeap, seeded } from '../support/random.js';

it('says what each step did', () => {
  const steps = [
    [
      'a',
      0,
      20,
      'the free 65464-byte chunk at 72, which is split, and the remainder of 65440 bytes goes to bin 17',
    ],
    ['a', 1, 4, 'needs a chunk of 8'],
    [
      'f',
      0,
      0,
      'the 24-byte chunk at 72, which is the first of the heap, has no free neighbour, and goes to bin 4',
    ],
    ['a', 2, 16, 'taken whole'],
    ['r', 1, 20, 'grows into the free chunk after it, to 24 bytes'],
    ['r', 2, 40, 'so it moves'],
    ['r', 2, 4, 'shrinks in place, to 8 bytes'],
    ['a', 3, 65404, 'exactly'],
    ['r', 1, 40, 'slides down to 72 and grows to 48 bytes'],
    ['a', 4, 1, 'no room'],
    ['r', 1, 41, 'stays as it is'],
    ['r', 1, 100, 'can neither grow nor move'],
    ['f', 1, 0, 'goes to bin 7'],
    [
      'f',
      2,
      0,
      'merges with the free 48-byte chunk at 72 before it, and the result of 56 bytes goes to bin 7',
    ],
    ['f', -1, 0, 'nothing to do'],
  ];
  const history = new MapHistory(
    analyseMap(new Model().bytes()),
    steps.map(([kind, id, size]) => ({ kind, id, size })),
  );
  expect(steps.map((_, i) => history.resultOf(i + 1).sentence)).toEqual(
    steps.map((step) => expect.stringContaining(step[3])),
  );
  expect(history.totals.slice(0, 4).map(({ liveBytes }) => liveBytes)).toEqual([0, 20, 24, 4]);
  expect(firstDifference(history.resultOf(2).after.image.bytes, Model.of([24, 8]).bytes())).toBe(-1);
});

it.each(DIALECTS)('lists every word that a step changes, with $links links, $endian-endian', (dialect) => {
  const random = seeded();
  const model = randomHeap(random, 30);
  const history = new MapHistory(analyseMap(model.bytes(dialect, noise(random))));
  const wordAt = (bytes, offset) => new DataView(bytes.buffer).getUint16(offset, dialect.endian === 'little');
  let before = history.initial.image.bytes;
  for (let step = 0; step < 12; step++) {
    const [address, size] = [model.addresses()[random(model.addresses().length)], 1 + random(200)];
    const [kind, method, ...args] = [
      ['allocate', 'malloc', size],
      ['free', 'free', address],
      ['resize', 'realloc', address, size],
    ][step % 3];
    history.branch(step, { kind, address, size });
    model[method](...args);
    const {
      after: {
        image: { bytes },
      },
      changes,
      data,
    } = history.resultOf(step + 1);
    expect(firstDifference(bytes, model.bytes(dialect, bytes))).toBe(-1);
    const replayed = new DataView(before.slice().buffer);
    for (const { offset, before: old, after } of changes) {
      expect([old, after === old]).toEqual([wordAt(before, offset), false]);
      replayed.setUint16(offset, after, dialect.endian === 'little');
    }
    for (const { offset, length } of data)
      new Uint8Array(replayed.buffer).set(bytes.subarray(offset, offset + length), offset);
    expect(firstDifference(new Uint8Array(replayed.buffer), bytes)).toBe(-1);
    before = bytes;
  }
});

it('keeps its later steps when an action is refused, and replaces them when it is not', () => {
  const history = new MapHistory(
    analyseMap(new Model().bytes()),
    [0, 1, 2].map((id) => ({ kind: 'a', id, size: 8 })),
  );
  expect(() => history.branch(1, { kind: 'allocate', size: 65460 })).toThrow('would fit is 65448');
  expect(() => history.branch(1, { kind: 'write', address: 74, text: 'ninebytes' })).toThrow(
    'holds 8 bytes, not 9',
  );
  expect(history.actions).toHaveLength(3);
  history.branch(1, { kind: 'free', address: 74 });
  expect(history.actions.map(({ kind }) => kind)).toEqual(['allocate', 'free']);
  expect(history.totals.map(({ liveBytes }) => liveBytes)).toEqual([0, 8, 0]);
});

it('says what a write, an edit and a repair did', () => {
  const start = Model.of([65464]).bytes({ links: 'data', endian: 'big' });
  const history = new MapHistory(analyseMap(start, { links: 'data' }), [
    { kind: 'a', id: 0, size: 4 },
    { kind: 'f', id: 0, size: 0 },
  ]);
  const actions = [
    { kind: 'resize', address: 74, size: 40 },
    { kind: 'write', address: 74, text: "-it's $(é)" },
    { kind: 'edit', offset: 114, word: 0x0102 },
    { kind: 'repair' },
  ];
  for (const [index, action] of actions.entries()) history.branch(2 + index, action);
  expect([4, 5, 6].map((step) => history.resultOf(step).sentence)).toEqual([
    'The text is written at address 74, in 11 bytes.',
    'The word at 114 is set to 258 by hand, and the checker finds 1 problem.',
    'The repair rewrites 1 word.',
  ]);
});

it.each([
  ['data', 72],
  ['chunk', 74],
])('keeps %s links, though edits make the map valid with others', (links, word) => {
  const start = new Model().bytes({ links, endian: 'little' });
  const history = new MapHistory(analyseMap(start));
  const actions = [
    { kind: 'edit', offset: 68, word },
    { kind: 'edit', offset: 70, word },
    { kind: 'repair' },
    { kind: 'allocate', size: 10 },
  ];
  for (const [step, action] of actions.entries()) history.branch(step, action);
  const expected = Model.of([16]).bytes({ links, endian: 'little' });
  expect(firstDifference(history.resultOf(4).after.image.bytes, expected)).toBe(-1);
});

it.each(['hello', 'é', 'a', 'four'])(
  'counts the bytes of "%s" alike in its sentence and its changes',
  (text) => {
    const history = new MapHistory(analyseMap(Model.of([20]).bytes()));
    history.branch(0, { kind: 'write', address: 74, text });
    const { sentence, data } = history.resultOf(1);
    const length = Buffer.byteLength(text);
    expect(sentence).toContain(`in ${length} byte`);
    expect(data).toEqual([{ address: 74, offset: 74, length }]);
  },
);

it.each([
  [[96], 'the chunk at 96 is uncertain, so it is kept in use'],
  [[96, 120], 'the chunks at 96 and 120 are uncertain, so they are kept in use'],
  [
    [96, 120, 144, 168, 192, 216, 240],
    'the chunks at 96, 120, 144, 168, 192 and 2 more are uncertain, so they are kept in use',
  ],
])('says that a repair keeps the uncertain chunks at %j', (starts, clause) => {
  const before = { chunks: starts.map((start) => ({ start, size: 24, used: true, uncertain: true })) };
  expect(describeStep({ kind: 'repair' }, before, before, { changes: [] })).toBe(
    `The repair rewrites 0 words; ${clause}.`,
  );
});

it('gives the same maps in whatever order its steps are visited, and after a refusal', () => {
  const random = seeded();
  const sizes = [8, 12, 16, 20, 24, 28];
  const history = new MapHistory(
    analyseMap(new Model().bytes()),
    sizes.map((size, id) => ({ kind: 'a', id, size: size - 4 })),
  );
  const results = Array.from({ length: 30 }, (_, visit) => {
    const step = 1 + random(sizes.length);
    if (visit % 5 === 4) expect(() => history.branch(step, { kind: 'allocate', size: 65460 })).toThrow();
    return [step, history.resultOf(step)];
  });
  for (const [step, { before, after }] of results) {
    expect(firstDifference(before.image.bytes, Model.of(sizes.slice(0, step - 1)).bytes())).toBe(-1);
    expect(firstDifference(after.image.bytes, Model.of(sizes.slice(0, step)).bytes())).toBe(-1);
  }
});

it('goes forward from the last step shown, and back from the start', () => {
  const operations = Array.from({ length: 50 }, (_, id) => ({ kind: 'a', id, size: 4 }));
  const history = new MapHistory(analyseMap(new Model().bytes()), operations);
  const take = vi.spyOn(MapEditor.prototype, 'take');
  onTestFinished(() => take.mockRestore());
  const actionsToReach = (step) => {
    take.mockClear();
    history.resultOf(step);
    return take.mock.calls.length;
  };
  expect([40, 41, 45, 30].map(actionsToReach)).toEqual([40, 1, 4, 30]);
});

it('takes steps by hand up to its limit, and no more', () => {
  const operations = Array(MAX_STEPS - 1).fill({ kind: 'f', id: 0, size: 0 });
  const history = new MapHistory(analyseMap(new Model().bytes()), operations);
  history.branch(MAX_STEPS - 1, { kind: 'allocate', size: 4 });
  expect(() => history.branch(MAX_STEPS, { kind: 'allocate', size: 4 })).toThrow('at most 100000');
});
