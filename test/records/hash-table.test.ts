import { expect, it } from 'vitest';
import { HashTable } from '../../src/records/hash-table.js';

it('asks about a name only to confirm that its hash matches', () => {
  const table = new HashTable(11);
  // All three have slot 1 as their home, so they go to 1, 2 and 5.
  for (const [handle, hash] of [1, 12, 23].entries()) table.addAt(table.makeRoom(hash), hash, handle);
  const asked = [];
  const slot = table.find(23, (handle) => {
    asked.push(handle);
    return true;
  });
  expect([slot, asked]).toEqual([5, [2]]);
});

it('doubles twice if a name finds no room as the table is rehashed', () => {
  // Among 32 slots, the path from 6 has only the slots of the other seven hashes, and 38 is rehashed last.
  const hashes = [6, 22, 10, 38, 7, 23, 15, 31];
  const table = new HashTable(16);
  for (const hash of hashes) table.addAt(table.makeRoom(hash), hash, 0);
  expect(table.size).toBe(16);
  table.makeRoom(0);
  expect(table.size).toBe(64);
  expect(hashes.map((hash) => table.find(hash, () => true))).toEqual(hashes);
});
