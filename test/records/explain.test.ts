import { expect, it } from 'vitest';
import { SongDatabase } from '../../src/index.js';
import { Explainer } from '../../src/render/explain/explainer.js';
import { ExplainedList, expectCases, some } from '../pool/explained-list.js';
import { seeded } from '../support/random.js';
import { sfold } from './sfold.js';

const LINE = { number: 1, text: 'a command' };
const TOMBSTONE = {};
const isVacant = (entry) => entry === null || entry === TOMBSTONE;

/** The slots that a name's probes try, until they start to repeat. */
const pathOf = (name, size) =>
  Array.from({ length: Math.floor(size / 2) + 1 }, (_, i) =>
    Number((sfold(name) + BigInt(i * i)) % BigInt(size)),
  );

/** A hash table as a plain array, which says what an explanation should. */
class ExplainedTable {
  furthest = 0;

  constructor(kind, size, say) {
    Object.assign(this, { kind, say, slots: Array(size).fill(null) });
  }

  /** Tells the probes up to `last` that have not been told, of which only the first four and the last are spelt out. */
  walk(path, last, home) {
    for (let i = this.told; i <= last; i++) {
      if (i >= 4 && i < last) {
        this.say(
          `The search goes on through ${i === last - 1 ? `probe ${i}` : `probes ${i} to ${last - 1}`}.`,
        );
        i = last;
      }
      const entry = this.slots[path[i]];
      const state =
        entry === null ? 'is empty' : entry === TOMBSTONE ? 'is a tombstone' : `holds "${entry.name}"`;
      this.say(
        `${i === 0 ? `${home} slot ${path[0]} of ${this.slots.length}` : `Probe ${i} tries slot ${path[i]}`}, which ${state}.`,
      );
    }
    this.told = Math.max(this.told, last + 1);
  }

  find(name) {
    this.say(`The ${this.kind} "${name}" hashes to ${sfold(name)}.`);
    this.told = 0;
    const path = pathOf(name, this.slots.length);
    const last = path.findIndex(
      (slot, i) => i === this.furthest || this.slots[slot] === null || this.slots[slot].name === name,
    );
    this.walk(path, last, 'Its home is');
    const entry = this.slots[path[last]];
    if (entry?.name === name) this.say('So the name is in the table.');
    else if (entry === null) this.say('So the name is not in the table.');
    else {
      expect(this.slots.filter((other) => other?.name === name || other?.probe > last)).toEqual([]);
      const why =
        last === 0
          ? 'Every name in the table is in its home slot'
          : `No name in the table needed more than ${some(last, 'probe')}`;
      this.say(`${why}, so this one is not there.`);
    }
    return entry?.name === name ? entry : null;
  }

  remove(entry) {
    const slot = this.slots.indexOf(entry);
    this.slots[slot] = TOMBSTONE;
    this.say(`Slot ${slot} becomes a tombstone.`);
  }

  add(entry) {
    for (; ; this.double()) {
      const [names, size] = [this.slots.filter((other) => !isVacant(other)).length + 1, this.slots.length];
      if (names > size / 2) {
        this.say(
          `With ${some(names, 'name')} in ${some(size, 'slot')}, the table would be more than half full.`,
        );
        continue;
      }
      const path = pathOf(entry.name, size);
      const probe = path.findIndex((slot) => isVacant(this.slots[slot]));
      this.walk(path, probe < 0 ? path.length - 1 : probe, "The new name's home is now");
      if (probe >= 0) {
        const over = this.slots[path[probe]] === TOMBSTONE ? ', over the first tombstone on its path' : '';
        this.say(`The name goes in slot ${this.put(entry)}${over}.`);
        return;
      }
      this.say('Later probes would only repeat these slots, so its path has no vacant one.');
    }
  }

  put(entry) {
    const path = pathOf(entry.name, this.slots.length);
    entry.probe = path.findIndex((slot) => isVacant(this.slots[slot]));
    if (entry.probe < 0) return null;
    this.furthest = Math.max(this.furthest, entry.probe);
    this.slots[path[entry.probe]] = entry;
    return path[entry.probe];
  }

  double(old = this.slots) {
    Object.assign(this, { slots: Array(2 * this.slots.length).fill(null), furthest: 0, told: 0 });
    this.say(`The table doubles to ${this.slots.length} slots.`);
    const moves = [];
    const stuck = old.find((entry, from) => {
      if (isVacant(entry)) return false;
      const to = this.put(entry);
      if (to !== null) moves.push(`Rehashing takes "${entry.name}" from slot ${from} to slot ${to}.`);
      return to === null;
    });
    for (const move of moves.slice(0, 3)) this.say(move);
    if (moves.length > 3)
      this.say(`Rehashing goes on in slot order, with ${some(moves.length - 3, 'more name')}.`);
    if (!stuck) return;
    this.say(`Rehashing finds no vacant slot on the path of "${stuck.name}", and starts again.`);
    this.double(old);
  }
}

/** Runs ['insert', artist, song] and [kind, name] to remove, holding each against the models. Gives all that was told. */
function explainLikeModel(hashSize, blockSize, commands) {
  const database = new SongDatabase(hashSize, blockSize);
  const explainer = new Explainer(database);
  const list = new ExplainedList(blockSize, {
    fit: 'Best',
    merge: true,
    block: (block) => `(${block})`,
    separator: ' -> ',
  });
  const say = (sentence) => list.said.push(sentence);
  const tables = {
    artist: new ExplainedTable('artist', hashSize, say),
    song: new ExplainedTable('song', hashSize, say),
  };
  let poolSize = blockSize;

  const grow = (length) => {
    const tail = list.blocks.find(([start, size]) => start + size === poolSize)?.[1] ?? 0;
    let steps = 1;
    while (tail + steps * blockSize < length) steps++;
    const added = [poolSize, steps * blockSize];
    poolSize += added[1];
    say(`The pool grows from ${added[0]} to ${poolSize} bytes, in ${some(steps, 'step')} of ${blockSize}.`);
    say(`The new space is (${added}).`);
    list.add(added);
    return list.take(length);
  };
  const insert = (table, name) => {
    if (table.find(name)) return;
    const entry = { name, length: 2 + Buffer.byteLength(name) };
    table.add(entry);
    say(`The record needs ${entry.length} bytes: 2 for its length, and ${entry.length - 2} for its data.`);
    entry.address = list.take(entry.length) ?? grow(entry.length);
  };

  return commands.flatMap(([verb, name, song]) => {
    if (verb === 'insert') {
      database.insert(name, song);
      insert(tables.artist, name);
      insert(tables.song, song);
    } else {
      database.remove(verb, name);
      const entry = tables[verb].find(name);
      if (entry) {
        tables[verb].remove(entry);
        list.free([entry.address, entry.length]);
      }
    }
    const lines = explainer.explain(LINE);
    list.expectTold(lines);
    return lines;
  });
}

it('explains songs as the models do', () => {
  const random = seeded();
  // Names made of few pieces collide often, and some have the very same hash.
  const pieces = ['aaaa', 'qbcd', 'A', 'é', '𝄞'];
  const name = () => Array.from({ length: 1 + random(3) }, () => pieces[random(pieces.length)]).join('');
  const commands = Array.from({ length: 300 }, () => [
    ['insert', 'artist', 'song'][random(3)],
    name(),
    name(),
  ]);
  const told = [...explainLikeModel(1, 3, commands), ...explainLikeModel(7, 8, commands)];
  expectCases(told, [
    /which is a tombstone/,
    /over the first tombstone/,
    /needed more than/,
    /through probe \d/,
    /through probes/,
    /half full/,
    /more names/,
    /1 step /,
    /2 steps/,
    /ties/,
    /before it and/,
    /no free block/,
  ]);
});

it('explains a path with no vacant slot, and a rehash that has to start again', () => {
  const inserts = (names) => [...names].map((name) => ['insert', name, 'x']);
  // Modulo 16, the squares are 0, 1, 4 and 9; and these five names have the same home.
  expectCases(explainLikeModel(16, 32, inserts('!1AQa')), [/has no vacant one/, /in its home slot/]);
  // In 32 slots, F and f both start at slot 6, whose path has only seven slots. The other six names take the rest.
  expectCases(explainLikeModel(16, 32, inserts('VFGJfWO_H')), [/starts again/]);
});

it('stays short for the longest names, and for growth by a byte at a time', () => {
  const database = new SongDatabase(1, 1);
  const explainer = new Explainer(database);
  const name = `\x1b${'𝄞'.repeat(16_000)}`;
  database.insert(name, name);
  const lines = explainer.explain({ number: 1, text: name });
  expect(lines.slice(0, 2)).toEqual([
    `line 1: \\u001b${'𝄞'.repeat(49)}...`,
    `  The artist "\\u001b${'𝄞'.repeat(15)}..." hashes to ${sfold(name)}.`,
  ]);
  expect(lines).toContain('  The pool grows from 1 to 64003 bytes, in 64002 steps of 1.');
  expect(lines.join('\n').length).toBeLessThan(2000);
});
