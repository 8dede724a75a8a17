import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InvalidArgumentError, LinkedList, ListIterator, ListNode, MemoryBlock } from '../../src/index.js';
import { SEED } from '../support/random.js';

it('behaves like an array, in both directions', () => {
  const action = fc.constantFrom('insert', 'append', 'prepend', 'removeAt', 'removeNode', 'remove');
  const property = fc.property(
    fc.array(fc.tuple(action, fc.nat(), fc.nat(9)), { maxLength: 60, size: 'max' }),
    (steps) => {
      const list = new LinkedList();
      const array = [];
      for (const [action, pick, value] of steps) {
        if (action === 'insert') {
          list.insert(pick % (array.length + 1), value);
          array.splice(pick % (array.length + 1), 0, value);
        } else if (action === 'append' || action === 'prepend') {
          list[action](value);
          array.splice(action === 'append' ? array.length : 0, 0, value);
        } else if (action === 'remove') {
          expect([list.indexOf(value), list.remove(value)]).toEqual([
            array.indexOf(value),
            array.includes(value),
          ]);
          if (array.includes(value)) array.splice(array.indexOf(value), 1);
        } else if (array.length > 0) {
          const index = pick % array.length;
          expect(list[action](action === 'removeAt' ? index : list.getNode(index))).toBe(
            array.splice(index, 1)[0],
          );
        }
        const backwards = [];
        for (let node = list.last; node; node = node.previous) backwards.unshift(node.value);
        expect([[...list], backwards, array.map((_, i) => list.getBlock(i)), list.size]).toEqual([
          array,
          array,
          array,
          array.length,
        ]);
      }
    },
  );
  fc.assert(property, { seed: SEED });
});

it('finds blocks by their value, and has a public node and iterator', () => {
  const list = new LinkedList();
  expect(list.append(new MemoryBlock(0, 20))).toBeInstanceOf(ListNode);
  expect([list.indexOf(new MemoryBlock(0, 20)), list.indexOf(new MemoryBlock(0, 21))]).toEqual([0, -1]);
  const iterator = list[Symbol.iterator]();
  expect(iterator).toBeInstanceOf(ListIterator);
  expect([iterator.hasNext(), iterator.next().value.length, iterator.hasNext()]).toEqual([true, 20, false]);
});

it("refuses a bad index, a removed node and another list's node", () => {
  const list = new LinkedList();
  const removed = list.append(1);
  list.removeNode(removed);
  const calls = [
    () => list.getNode(0),
    () => list.insert(1, 0),
    () => list.insert(-1, 0),
    () => list.removeNode(removed),
    () => list.removeNode(new LinkedList().append(1)),
  ];
  for (const call of calls) expect(call).toThrow(InvalidArgumentError);
  expect(list.size).toBe(0);
});

it("has the assignment's iterator, and nodes that print as their blocks", () => {
  const list = new LinkedList();
  const blocks = [new MemoryBlock(0, 20), new MemoryBlock(20, 5)];
  for (const block of blocks) list.append(block);
  const iterator = list.iterator();
  const seen = [];
  while (iterator.hasNext()) seen.push(iterator.next());
  expect([seen, [...list.iterator()], String(list.getNode(1))]).toEqual([blocks, blocks, '(20 , 5)']);
  expect(() => iterator.next()).toThrow(InvalidArgumentError);
});
