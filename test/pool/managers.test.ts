import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  InvalidAddressError,
  InvalidArgumentError,
  MemManager,
  MemorySpace,
  ResourceMap,
} from '../../src/index.js';
import { FreeList } from '../../src/pool/free-list.js';
import { asPairs, Cells } from '../support/cells.js';
import { SEED } from '../support/random.js';

/** Runs of steps: a length to allocate, or with 0, a pick among the live blocks to free. */
function forAllRuns(check) {
  const step = fc.tuple(
    fc.oneof(fc.constant(0), fc.integer({ min: 1, max: 6 }), fc.integer({ min: 1, max: 40 })),
    fc.nat(),
  );
  fc.assert(fc.property(fc.array(step, { maxLength: 120, size: 'max' }), check), { seed: SEED, numRuns: 60 });
}

/** Holds an allocator that merges against the byte-by-byte model. */
function expectLikeCells(fit, create) {
  forAllRuns((steps) => {
    const { take, release, blocks } = create(400);
    const model = new Cells(400);
    const live = [];
    for (const [length, pick] of steps) {
      if (length > 0) {
        const address = take(length);
        expect(address).toBe(model.take(length, fit));
        if (address !== null) live.push([address, length]);
      } else if (live.length > 0) {
        const [block] = live.splice(pick % live.length, 1);
        release(...block);
        model.release(...block);
      }
      expect(asPairs(blocks())).toEqual(model.runs());
    }
  });
}

describe('FreeList', () => {
  it.each(['first', 'best', 'worst'])('agrees with the model under %s fit', (fit) => {
    expectLikeCells(fit, (size) => {
      const list = new FreeList(size, { fit, order: 'address', merge: true });
      return { take: (n) => list.take(n), release: (a, n) => list.release(a, n), blocks: () => list.blocks };
    });
  });

  it.each(['first', 'best', 'worst'])('does not walk its list, under %s fit', (fit) => {
    const list = new FreeList(1000, { fit, order: 'address', merge: true });
    list.take(1000);
    for (let address = 0; address < 900; address += 10) list.release(address, 1);
    // A walk from either end would have to pass one of these.
    for (const node of [list.blocks.getNode(20), list.blocks.getNode(70)]) {
      for (const link of ['next', 'previous'])
        Object.defineProperty(node, link, { get: () => expect.unreachable('the list was walked') });
    }
    list.release(451, 9);
    expect([list.longest, list.take(5), list.takeAt(455, 6)]).toEqual([11, 450, true]);
  });

  it('keeps address order without merging', () => {
    const list = new FreeList(30, { fit: 'best', order: 'address', merge: false });
    list.take(20);
    list.release(10, 10);
    list.release(0, 10);
    expect([String(list.blocks), list.take(11), list.take(10)]).toEqual([
      '(0 , 10) (10 , 10) (20 , 10) ',
      null,
      0,
    ]);
  });
});

describe('MemManager', () => {
  it('agrees with the model', () => {
    expectLikeCells('best', (size) => {
      const pool = new MemManager(size, { lengthBytes: 1 });
      return {
        take: (n) => pool.insert(new Uint8Array(n - 1)),
        release: (a) => pool.remove(a),
        blocks: () => pool.dump(),
      };
    });
  });

  it('keeps a record behind its big-endian length, in a pool that it can fill exactly', () => {
    const pool = new MemManager(264);
    const handles = [pool.insert(Uint8Array.of(7, 8)), pool.insert(new Uint8Array(258).fill(9))];
    expect([handles, [...pool.bytes.subarray(0, 7)], pool.dump()]).toEqual([
      [0, 4],
      [0, 2, 7, 8, 1, 2, 9],
      [],
    ]);
    expect(pool.insert(new Uint8Array(0))).toBeNull();
    pool.bytes[2] = 99;
    expect([...pool.get(0)]).toEqual([99, 8]);
  });

  it('grows by whole steps, counting its free tail, and keeps its records', () => {
    const pool = new MemManager(10, { lengthBytes: 1, growBy: 3 });
    const handles = [Uint8Array.of(1, 2), Uint8Array.of(3), new Uint8Array(8)].map((r) => pool.insert(r));
    expect([handles, pool.size, pool.bytes.length, asPairs(pool.dump())]).toEqual([
      [0, 3, 5],
      16,
      16,
      [[14, 2]],
    ]);
    expect([[...pool.get(0)], [...pool.get(3)]]).toEqual([[1, 2], [3]]);
  });

  it('doubles the array behind it, so that most steps copy nothing', () => {
    const pool = new MemManager(4, { growBy: 4 });
    const arrays = new Set();
    for (let i = 0; i < 64; i++) {
      pool.insert(Uint8Array.of(1, 2));
      arrays.add(pool.bytes.buffer);
    }
    expect(Array.from(arrays, ({ byteLength }) => byteLength)).toEqual([4, 8, 16, 32, 64, 128, 256]);
  });

  it('refuses a handle that is stale or inside a record, and a record that is too long', () => {
    const pool = new MemManager(1000, { lengthBytes: 1 });
    pool.insert(Uint8Array.of(1, 1, 1));
    pool.remove(pool.insert(Uint8Array.of(1)));
    for (const handle of [1, 4, -1, 0.5, 2 ** 32])
      expect(() => pool.remove(handle)).toThrow(InvalidAddressError);
    expect(() => pool.insert(new Uint8Array(256))).toThrow(InvalidArgumentError);
    expect(asPairs(pool.dump())).toEqual([[4, 996]]);
  });
});

describe('ResourceMap', () => {
  it.each(['first', 'best'])('agrees with the model under %s fit', (fit) => {
    expectLikeCells(fit, (size) => {
      const map = new ResourceMap({ size, fit });
      return { take: (n) => map.allocate(n), release: (a) => map.free(a), blocks: () => map.dump() };
    });
  });

  it('takes the first fit unless told otherwise', () => {
    const map = new ResourceMap({ size: 100 });
    const [large] = [map.allocate(80), map.allocate(10)];
    map.free(large);
    expect(map.allocate(10)).toBe(0);
  });

  it("prints the assignment's notation, and refuses a second free", () => {
    const map = new ResourceMap();
    map.allocate(0xab);
    map.allocate(0x55);
    map.free(0);
    expect(String(map)).toBe('<0x0, 0xAA>,<0x100, 0x100000>');
    expect(() => map.free(0)).toThrow(InvalidAddressError);
  });
});

it('MemorySpace agrees with two plain arrays', () => {
  const show = (blocks) => blocks.map(([base, length]) => `(${base} , ${length}) `).join('');
  forAllRuns((steps) => {
    const space = new MemorySpace(400);
    let free = [[0, 400]];
    const allocated = [];
    for (const [length, pick] of steps) {
      if (length > 0) {
        const block = free.find((block) => block[1] >= length);
        expect(space.malloc(length)).toBe(block?.[0] ?? -1);
        if (block) allocated.push([block[0], length]);
        free = free.map((b) => (b === block ? [b[0] + length, b[1] - length] : b)).filter((b) => b[1] > 0);
      } else if (pick % 6 === 0 || allocated.length === 0) {
        space.defrag();
        const cells = new Cells(400);
        for (const [base, length] of allocated) cells.used.fill(true, base, base + length);
        free = cells.runs();
      } else {
        free.push(...allocated.splice(pick % allocated.length, 1));
        space.free(free.at(-1)[0]);
        expect(() => space.free(free.at(-1)[0])).toThrow(InvalidAddressError);
      }
      expect(String(space)).toBe(`${show(free)}\n${show(allocated)}`);
    }
  });
});

it('a defrag leaves alone the blocks that the last one sorted', () => {
  const space = new MemorySpace(Number.MAX_SAFE_INTEGER);
  for (let i = 0; i < 8; i++) space.malloc(1);
  space.free(4);
  space.free(0);
  space.defrag();
  const { first, last } = space.freeList;
  space.free(2);
  space.defrag();
  expect(String(space.freeList)).toBe(`(0 , 1) (2 , 1) (4 , 1) (8 , ${Number.MAX_SAFE_INTEGER - 8}) `);
  expect([space.freeList.first === first, space.freeList.last === last]).toEqual([true, true]);
});
