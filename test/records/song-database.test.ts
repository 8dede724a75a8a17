import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InvalidArgumentError, SongDatabase } from '../../src/index.js';
import { asPairs, Cells } from '../support/cells.js';
import { SEED } from '../support/random.js';
import { sfold } from './sfold.js';

const home = (name, size) => Number(sfold(name) % BigInt(size));

/** Puts an entry in the first free slot of its path; false if there is none. */
function place(slots, entry) {
  const path = slots.map((_, i) => (home(entry.name, slots.length) + i * i) % slots.length);
  const slot = path.find((slot) => slots[slot] === null);
  if (slot !== undefined) slots[slot] = entry;
  return slot !== undefined;
}

/** The rules for songs, with plain arrays. */
class SongModel {
  constructor(hashSize, blockSize) {
    this.tables = { artist: Array(hashSize).fill(null), song: Array(hashSize).fill(null) };
    this.cells = new Cells(blockSize);
    this.blockSize = blockSize;
  }

  add(kind, name) {
    const result = {
      kind,
      name,
      added: !this.entries(kind).some((e) => e.name === name),
      doublings: 0,
      poolSizes: [],
    };
    if (!result.added) return result;
    const entry = { name };
    while (this.entries(kind).length + 1 > this.tables[kind].length / 2 || !place(this.tables[kind], entry)) {
      const old = this.tables[kind].filter(Boolean);
      do {
        this.tables[kind] = Array(2 * this.tables[kind].length).fill(null);
        result.doublings++;
      } while (!old.every((entry) => place(this.tables[kind], entry)));
    }
    const length = 2 + Buffer.byteLength(name);
    while (!this.cells.runs().some((run) => run[1] >= length)) {
      this.cells.grow(this.blockSize);
      result.poolSizes.push(this.cells.used.length);
    }
    entry.handle = this.cells.take(length);
    return result;
  }

  remove(kind, name) {
    const entry = this.entries(kind).find((entry) => entry.name === name);
    if (!entry) return false;
    this.tables[kind][entry.slot] = null;
    this.cells.release(entry.handle, 2 + Buffer.byteLength(name));
    return true;
  }

  entries(kind) {
    return this.tables[kind].flatMap((entry, slot) => (entry ? [{ ...entry, slot }] : []));
  }
}

it.each([
  [1, 1],
  [10, 32],
  [7, 5],
  [16, 3],
])('agrees with the model through churn, with hash size %i and block size %i', (hashSize, blockSize) => {
  // Names made of few pieces collide often, and some have the very same hash.
  const name = fc
    .array(fc.constantFrom('aaaa', 'qbcd', 'A', 'é', '𝄞'), { minLength: 1, maxLength: 3 })
    .map((p) => p.join(''));
  const steps = fc.array(fc.tuple(fc.constantFrom('insert', 'artist', 'song'), name, name), {
    maxLength: 150,
    size: 'max',
  });
  const property = fc.property(steps, (steps) => {
    const database = new SongDatabase(hashSize, blockSize);
    const model = new SongModel(hashSize, blockSize);
    for (const [action, a, b] of steps) {
      if (action === 'insert')
        expect(database.insert(a, b)).toEqual([model.add('artist', a), model.add('song', b)]);
      else expect(database.remove(action, a)).toBe(model.remove(action, a));
    }
    for (const kind of ['artist', 'song']) expect([...database.entries(kind)]).toEqual(model.entries(kind));
    expect(asPairs(database.pool.dump())).toEqual(model.cells.runs());
  });
  fc.assert(property, { seed: SEED, numRuns: 25 });
});

it('keeps names in the pool, each behind a 2-byte length, and nowhere else', () => {
  const database = new SongDatabase(10, 7);
  database.insert(' é ', 'b');
  expect([[...database.pool.bytes], database.pool.dump()]).toEqual([[0, 2, 0xc3, 0xa9, 0, 1, 0x62], []]);
  database.pool.bytes[6] = 0x63;
  expect([...database.entries('song')]).toMatchObject([{ name: 'c', handle: 4 }]);
});

it('takes a letter with a combining accent for the accented letter', () => {
  const database = new SongDatabase(10, 32);
  expect(database.insert(' a\u0300 ', 'b')[0].name).toBe('\u00e0');
  expect([database.has('artist', '\u00e0'), database.has('artist', 'a\u0300')]).toEqual([true, true]);
});

it('tells a name from a longer one that starts with it and has the same hash', () => {
  const database = new SongDatabase(10, 32);
  database.insert('a', 'a\0');
  expect([database.has('artist', 'a\0'), database.has('song', 'a')]).toEqual([false, false]);
});

it('doubles a table that is not half full when a probe path has no room', () => {
  // Modulo 16, the squares are 0, 1, 4 and 9; and these five names have the same home.
  const database = new SongDatabase(16, 32);
  const doublings = ['!', '1', 'A', 'Q', 'a'].map((name) => database.insert(name, 'x')[0].doublings);
  expect(doublings).toEqual([0, 0, 0, 0, 1]);
});

it('takes a name of 65,535 bytes; with one of 65,536 it adds neither name', () => {
  const database = new SongDatabase(1001, 32);
  const longest = '\uffee'.repeat(21845);
  expect(() => database.insert('a', `${longest}b`)).toThrow(InvalidArgumentError);
  expect([database.count('artist'), database.pool.size]).toEqual([0, 32]);
  database.insert(longest, 'b');
  expect([...database.entries('artist')]).toEqual([{ name: longest, handle: 0, slot: home(longest, 1001) }]);
  expect([...database.pool.bytes.subarray(0, 2)]).toEqual([255, 255]);
});

it('grows neither table nor pool in a long churn', () => {
  const database = new SongDatabase(10, 32);
  let growth = 0;
  for (let i = 0; i < 20_000; i++) {
    for (const { doublings, poolSizes } of database.insert('artist', `song ${i}`))
      growth += doublings + poolSizes.length;
    database.remove('song', `song ${i}`);
  }
  expect([
    growth,
    database.count('song'),
    database.has('song', 'absent'),
    database.has('artist', 'artist'),
  ]).toEqual([0, 0, false, true]);
});

it('doubles again if a name finds no slot while the table is rehashed', () => {
  // In 32 slots, F and f both start at slot 6, whose path has only seven slots. The other six names take the rest.
  const names = [...'VFGJfWO_'];
  const database = new SongDatabase(16, 32);
  for (const name of names) database.insert(name, 'song');
  expect(database.insert('H', 'song')[0].doublings).toBe(2);
  expect(names.filter((name) => database.has('artist', name))).toEqual(names);
});
