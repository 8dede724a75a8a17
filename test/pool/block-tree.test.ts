import { expect, it } from 'vitest';
import { BlockTree } from '../../src/pool/block-tree.js';
import { seeded } from '../support/random.js';

it.each(['rank', 'length'])(
  'agrees with a sorted array as it grows three levels deep and empties, by %s',
  (order) => {
    const random = seeded();
    const tree = new BlockTree(order);
    const items = [];
    const ranks = new Set();
    const isAfter = (a, b) =>
      order === 'length' && a.length !== b.length ? a.length > b.length : a.rank > b.rank;
    for (let step = 0; step < 4800 || items.length > 0; step++) {
      const item = { rank: random(1 << 20) * 2 ** 30, length: 1 + random(1 + random(1000)) };
      if (random(10) < (step < 4800 ? 9 : 1) && !ranks.has(item.rank)) {
        ranks.add(item.rank);
        tree.add(item);
        items.splice(items.findLastIndex((other) => isAfter(item, other)) + 1, 0, item);
      } else if (items.length > 0) {
        tree.delete(items.splice(random(items.length), 1)[0]);
      }
      const length = 1 + random(1000);
      expect(tree.firstFitting(length)).toBe(items.find((other) => other.length >= length) ?? null);
      expect(tree.longest).toBe(items.reduce((longest, other) => Math.max(longest, other.length), 0));
      if (order === 'rank')
        expect(tree.lastUpTo(item.rank)).toBe(items.findLast((other) => other.rank <= item.rank) ?? null);
    }
  },
);

/** A tree of blocks that grow longer with their rank, and a count of how often their lengths are read. */
function watchedTree(order, count) {
  const tree = new BlockTree(order);
  const watch = { reads: 0 };
  const lengthOf = (rank) => {
    watch.reads++;
    return rank;
  };
  for (let rank = 1; rank <= count; rank++) {
    tree.add(Object.defineProperty({ rank }, 'length', { get: () => lengthOf(rank) }));
  }
  return { tree, watch };
}

it.each(['rank', 'length'])('finds a block among 2,000 by looking at fewer than 100, by %s', (order) => {
  const { tree, watch } = watchedTree(order, 2000);
  watch.reads = 0;
  expect(tree.firstFitting(1990).rank).toBe(1990);
  expect(watch.reads).toBeLessThan(100);
});

it('replaces the newest block without looking at any other', () => {
  const { tree, watch } = watchedTree('length', 10);
  const remainder = { rank: 11, length: 5 };
  tree.add(remainder);
  watch.reads = 0;
  tree.delete(remainder);
  tree.add({ rank: 11, length: 3 });
  expect(watch.reads).toBe(0);
});
