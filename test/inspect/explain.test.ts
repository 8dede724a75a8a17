/** Each claim of the sentence on a call is held against the bytes before and after that call. */
import { expect, it } from 'vitest';
import { analyseMap } from '../../src/check/check.js';
import { explainCall } from '../../src/cli/mem-map-mgr/explain.js';
import { MapHistory } from '../../src/history/history.js';
import { binFor, Model, NATIVE, needFor } from '../support/model.js';
import { seeded } from '../support/random.js';

/** The sentence as --explain prints it, and as the page shows it. */
const SPEAKERS = {
  '--explain': (call, before, after) =>
    explainCall(call, before, after, NATIVE).split('\n ')[0].replaceAll('\n', ' ').trim(),
  'the page': (call, before) => {
    const history = new MapHistory(analyseMap(new Uint8Array(before)));
    history.branch(0, call);
    return history.resultOf(1).sentence;
  },
};

function make(call, model) {
  if (call.kind === 'allocate') return model.malloc(call.size);
  return call.kind === 'free' ? model.free(call.address) : model.realloc(call.address, call.size);
}

/** Sizes come from a narrow range, so that a bin often holds equal and unequal ones. */
function randomCall(random, model) {
  const live = model.addresses();
  const [address, size] = [live[random(live.length || 1)], 28 + 4 * random(6)];
  if (live.length < 12 || random(9) < 4) return { kind: 'allocate', size };
  return random(4) === 0
    ? { kind: 'resize', address, size: size - 8 * random(3) }
    : { kind: 'free', address };
}

it.each(Object.keys(SPEAKERS))('%s names the equal chunk that a freed one is put behind', (speaker) => {
  const model = new Model();
  for (const size of [36, 4, 40, 4, 40, 4]) model.malloc(size);
  for (const address of [74, 122]) model.free(address);
  const [before, call] = [model.bytes(), { kind: 'free', address: 174 }];
  make(call, model);
  expect(SPEAKERS[speaker](call, before, model.bytes())).toMatch(
    /goes to bin 7 \(36-64 bytes\), behind the 44-byte chunk at 120\.$/,
  );
});

it.each(Object.keys(SPEAKERS))('all that %s says is true, over a random run', (speaker) => {
  const [random, model] = [seeded(), new Model()];
  const tested = new Set();
  for (let step = 0; step < 400; step++) {
    const call = randomCall(random, model);
    const before = Buffer.from(model.bytes());
    const wereFree = model.freeChunks().map(({ start, size }) => ({ start, size }));
    const address = make(call, model);
    const after = Buffer.from(model.bytes());
    const sentence = SPEAKERS[speaker](call, before, after);

    const [old, now] = [before, after].map((bytes) => (offset) => bytes.readUInt16LE(offset));
    const need = needFor(call.size);
    const filed = model.chunks.find(({ used, filedAt }) => !used && filedAt === model.clock);
    const [next, previous] = [2, 4].map((link) => filed && now(filed.start + link));
    const named = (node) => (node < 72 ? [undefined, undefined] : [now(node), node]);
    const bestFit = wereFree.find(({ size }) => size >= need);
    const start = call.address - 2;
    const oldEnd = () => start + old(start) - 1;

    // Each pattern, and what its numbers must be.
    const claims = [
      [/needs a chunk of (\d+)/, () => [need]],
      [/best fit(?: is|,) the free (\d+)-byte chunk at (\d+)/, () => [bestFit.size, bestFit.start]],
      [/remainder of (\d+) bytes/, () => [bestFit.size - need]],
      [/(?:freed:|\d;) the (\d+)-byte chunk at (\d+)/, () => [old(start) - 1, start]],
      [/free (\d+)-byte chunk at (\d+) before it/, () => [old(start - 2), start - old(start - 2)]],
      [/free (\d+)-byte chunk at (\d+) after it/, () => [old(oldEnd()), oldEnd()]],
      [/the result of (\d+) bytes/, () => [now(filed.start)]],
      [/(?:place|after it), to (\d+) bytes/, () => [now(address - 2) - 1]],
      [/place is now (?:part of )?the free (\d+)-byte chunk at (\d+)/, () => named(filed.start)],
      [
        /goes to bin (\d+) \S+ bytes\)(?:, behind the (\d+)-byte chunk at (\d+))?(?:(?:,| and) in front of the (\d+)-byte chunk at (\d+))?\./,
        () => [binFor(filed.size), ...named(previous), ...named(next)],
      ],
    ];
    for (const [index, [pattern, truth]] of claims.entries()) {
      const numbers = pattern.exec(sentence)?.slice(1);
      if (numbers === undefined) continue;
      expect(
        numbers.map((text) => text && Number(text)),
        sentence,
      ).toEqual(truth());
      tested.add(index);
    }
    if (sentence.includes('goes to')) expect(sentence).toMatch(claims.at(-1)[0]);
    if (sentence.includes('no free neighbour')) expect(now(start)).toBe(old(start) - 1);
  }
  expect(tested.size).toBe(10);
});
