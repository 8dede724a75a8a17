import { expect, it } from 'vitest';
import { CityStore, MemorySpace, ResourceMap } from '../../src/index.js';
import { freeLists } from '../../src/pool/free-list.js';
import { Explainer } from '../../src/render/explain/explainer.js';
import { Cells } from '../support/cells.js';
import { seeded } from '../support/random.js';
import { ExplainedList, expectCases, some } from './explained-list.js';

const LINE = { number: 1, text: 'a command' };
const CASES = [
  /only block/,
  /exact fit/,
  /leaves [^t]/,
  /the largest has/,
  /no free block/,
  /: empty/,
  /\.\.\..+\.\.\./,
];
const MERGES = [/no free neighbour/, /before it, into/, /with [^a]+ after it/, /before it and/];

/** Fills and drains a manager in turn, so that its list is now empty and now long. Gives all that was told. */
function churn(manager, model, { take, free, sizes, between = () => [] }) {
  const explainer = new Explainer(manager);
  const random = seeded();
  const live = [];
  const told = [];
  for (let step = 0; step < 600; step++) {
    const isFilling = step % 200 < 150;
    if (live.length === 0 || random(10) < (isFilling ? 9 : 2)) {
      const length = sizes[random(sizes.length)];
      take(length, step);
      const address = model.take(length);
      if (address !== null) live.push([address, length, step]);
    } else {
      const [[address, length, id]] = live.splice(random(live.length), 1);
      free(address, id);
      model.free([address, length]);
    }
    const lines = explainer.explain(LINE);
    model.expectTold(lines);
    told.push(...lines, ...between(explainer, step));
  }
  return told;
}

it.each([
  ['first', 'First', [/first in the list/, /too small/]],
  ['best', 'Best', [/smallest/, /ties/]],
])('explains a resource map under %s fit as the model does', (fit, name, reasons) => {
  const hex = (n) => `0x${n.toString(16).toUpperCase()}`;
  const map = new ResourceMap({ size: 120, fit });
  const model = new ExplainedList(120, {
    fit: name,
    merge: true,
    block: ([start, length]) => `<${hex(start)}, ${hex(start + length === 120 ? 120 : start + length - 1)}>`,
    separator: ',',
    address: hex,
    amount: (n) => (n === 1 ? '0x1 byte' : `${hex(n)} bytes`),
  });
  const told = churn(map, model, {
    take: (n) => map.allocate(n),
    free: (a) => map.free(a),
    sizes: [1, 1, 2, 3, 11],
  });
  expectCases(told, [...CASES, ...MERGES, ...reasons]);
});

it('explains cities as the model does', () => {
  const store = new CityStore(600, 600);
  const model = new ExplainedList(600, {
    fit: 'Best',
    merge: true,
    block: ([start, length]) => `[${start}, ${start + length - 1}] (${some(length, 'byte')})`,
    separator: ', ',
  });
  const take = (length, number) => {
    store.insert(number, { x: 0, y: 0, name: 'n'.repeat(length - 9) });
    model.said.push(`The record needs ${length} bytes: 1 for its length, and ${length - 1} for its data.`);
  };
  const told = churn(store, model, {
    take,
    free: (_, number) => store.remove(number),
    sizes: [10, 10, 11, 20],
  });
  expectCases(told, [...MERGES, /ties/, /exact fit/, /the largest has/, /\(1 byte\)/]);
});

it('explains a memory space and its defrags as the model does', () => {
  const space = new MemorySpace(120);
  const block = ([start, length]) => `(${start} , ${length})`;
  const model = new ExplainedList(120, {
    fit: 'First',
    merge: false,
    block,
    separator: ' ',
    amount: (n) => some(n, 'word'),
  });

  // The merges may come in any order, but each must be of blocks that are there by then, and all must be counted.
  const defrag = (explainer) => {
    space.defrag();
    const [, first, ...sentences] = explainer.explain(LINE);
    const list = sentences.pop().trim();
    const present = new Set(model.blocks.map(block));
    let untold = 0;
    let lastMade = [];
    for (const sentence of sentences) {
      untold += Number(sentence.match(/makes (\d+) more/)?.[1] ?? 0);
      const named = Array.from(sentence.matchAll(/\((\d+) , (\d+)\)/g), (match) =>
        match.slice(1).map(Number),
      );
      if (named.length === 0) continue;
      const made = named.pop();
      const pieces = new Cells(120);
      pieces.used.fill(true);
      for (const piece of named) {
        expect(present.delete(block(piece))).toBe(true);
        pieces.release(...piece);
      }
      expect(pieces.runs()).toEqual([made]);
      present.add(block(made));
      lastMade = [made];
    }
    const cells = new Cells(120);
    cells.used.fill(true);
    for (const free of model.blocks) cells.release(...free);
    const mergesNothing = cells.runs().length === model.blocks.length;
    model.blocks = cells.runs();
    expect([first, present.size - untold]).toEqual([
      '  The free list is sorted by address.',
      model.blocks.length,
    ]);
    expect(sentences.includes('  No two free blocks touch, so nothing merges.')).toBe(mergesNothing);
    model.expectList(list, untold === 0 ? lastMade : []);
    return sentences;
  };

  const told = churn(space, model, {
    take: (n) => space.malloc(n),
    free: (a) => space.free(a),
    sizes: [1, 1, 2, 3, 11],
    between: (explainer, step) => (step % 40 > 36 ? defrag(explainer) : []),
  });
  expectCases(told, [...CASES, /too small/, /nothing merges\./, /more merges/, /before it and/]);
});

it('does not walk a long list to explain a step', () => {
  const map = new ResourceMap({ size: 200, fit: 'best' });
  for (let i = 0; i < 200; i++) map.allocate(1);
  for (let address = 0; address < 200; address += 2) map.free(address);
  const explainer = new Explainer(map);
  // A walk from either end would have to pass one of these.
  const { blocks } = freeLists.get(map);
  for (const node of [blocks.getNode(20), blocks.getNode(80)]) {
    for (const link of ['next', 'previous'])
      Object.defineProperty(node, link, { get: () => expect.unreachable('the list was walked') });
  }
  map.free(0x61);
  map.allocate(1);
  expect(explainer.explain(LINE).slice(-3)).toEqual([
    '  It ties with <0x2, 0x2>, and a tie goes to the lowest address.',
    '  Taking 0x1 byte at 0x0 is an exact fit, so the block leaves the list.',
    '  Free list of 98 blocks: <0x2, 0x2>,<0x4, 0x4>,...,<0x5E, 0x5E>,<0x60, 0x62>,<0x64, 0x64>,...',
  ]);
  expect(explainer.explain(LINE).slice(1)).toEqual([
    '  Nothing changes.',
    '  Free list of 98 blocks: unchanged',
  ]);
});

it('tells a defrag of many blocks in a few lines', () => {
  const space = new MemorySpace(500);
  for (let i = 0; i < 500; i++) space.malloc(1);
  for (let i = 0; i < 500; i++) space.free(i);
  const explainer = new Explainer(space);
  space.defrag();
  const lines = explainer.explain(LINE);
  expect([lines.length, ...lines.slice(-2)]).toEqual([
    7,
    '  The defrag makes 496 more merges.',
    '  Free list: (0 , 500)',
  ]);
});
