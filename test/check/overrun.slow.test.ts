import { expect, it } from 'vitest';
import { MemoryMap, repairMap } from '../../src/index.js';
import { firstDifference, Model } from '../support/model.js';
import { noise, seeded } from '../support/random.js';

/** Each gives `length` bytes of one kind. */
const KINDS = {
  text: (random, length) => new Uint8Array(length).map(() => (random(6) ? 97 + random(26) : 32)),
  zeros: (_, length) => new Uint8Array(length),
  'one byte': (random, length) => new Uint8Array(length).fill(random(256)),
  noise,
  'small integers': (random, length) => new Uint8Array(length).map((_, at) => (at % 2 ? 0 : random(200))),
};
const RUNS_PER_PAIR = 16;

function heapOf(random, data) {
  const model = new Model();
  for (let count = 0; count < 24; count++) model.malloc(1 + random(124));
  for (let count = 0; count < 6; count++) model.free(model.addresses()[random(24 - count)]);
  const background = new Uint8Array(65536);
  for (const { start, size } of model.chunks.slice(0, -1)) background.set(data(random, size), start);
  return { live: model.layout().filter(({ used }) => used), bytes: model.bytes(undefined, background) };
}

const overlap = (a, b) => a.start < b.start + b.size && b.start < a.start + a.size;
const dataOf = (bytes, { start, size }) => bytes.subarray(start + 2, start + size - 2);

it.each(Object.keys(KINDS))('brings nine in ten overruns of %s through whole, and lists the rest', (kind) => {
  const random = seeded();
  const outcomes = Object.values(KINDS).flatMap((data) =>
    Array.from({ length: RUNS_PER_PAIR }, () => {
      const { live, bytes } = heapOf(random, data);
      const culprit = live[random(live.length)];
      bytes.set(KINDS[kind](random, 1 + random(64)), culprit.start + culprit.size - 2);

      const repair = repairMap(bytes);
      const after = MemoryMap.from(repair.bytes).chunks();
      const harmed = live.filter(
        (chunk) =>
          !after.some(({ start, size, used }) => used && start === chunk.start && size >= chunk.size) ||
          firstDifference(dataOf(repair.bytes, chunk), dataOf(bytes, chunk)) >= 0,
      );
      expect(harmed.filter((chunk) => after.some((other) => !other.used && overlap(chunk, other)))).toEqual(
        [],
      );
      expect(harmed.filter((chunk) => !repair.uncertain.some((other) => overlap(chunk, other)))).toEqual([]);
      return harmed.length === 0;
    }),
  );
  expect(outcomes.filter(Boolean).length / outcomes.length).toBeGreaterThanOrEqual(0.9);
});
