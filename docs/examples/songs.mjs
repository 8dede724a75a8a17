// A solution of the song assignment, with one bug for `memman songs --grade` to find.
import { readFileSync } from 'node:fs';

const [hashSize, blockSize] = process.argv.slice(2, 4).map(Number);
const tables = { artist: Array(hashSize), song: Array(hashSize) };
const TOMBSTONE = {};
let poolSize = blockSize;
let free = [{ start: 0, end: blockSize }];

function allocate(length) {
  const room = ({ start, end }) => end - start;
  while (!free.some((block) => room(block) >= length)) {
    if (free.at(-1)?.end !== poolSize) free.push({ start: poolSize });
    poolSize += blockSize;
    free.at(-1).end = poolSize;
    console.log(`Memory pool expanded to be ${poolSize} bytes.`);
  }
  const [best] = free.filter((block) => room(block) >= length).sort((a, b) => room(a) - room(b));
  best.start += length;
  free = free.filter((block) => room(block) > 0);
  return { start: best.start - length, end: best.start };
}

function release({ start, end }) {
  const after = free.find((block) => block.start === end);
  if (after) after.start = start;
  else free = [...free, { start, end }].sort((a, b) => a.start - b.start);
}

/** The first slot on a name's path that is `wanted`. */
function probe(table, name, wanted) {
  const home = name.split('').reduce((sum, letter, i) => sum + letter.charCodeAt(0) * 256 ** (i % 4), 0);
  for (let i = 0; i < table.length; i++) {
    const slot = (home + i * i) % table.length;
    if (wanted(table[slot])) return slot;
  }
}

const isVacant = (record) => record?.name === undefined;
const recordsOf = (kind) => tables[kind].filter((record) => !isVacant(record));
const slotOf = (kind, name) => probe(tables[kind], name, (record) => !record || record.name === name);
const has = (kind, name) => tables[kind][slotOf(kind, name)] !== undefined;

function insert(kind, name) {
  if (has(kind, name)) return console.log(`|${name}| duplicates a record already in the ${kind} database.`);
  const records = recordsOf(kind);
  while (
    2 * (records.length + 1) > tables[kind].length ||
    probe(tables[kind], name, isVacant) === undefined
  ) {
    tables[kind] = Array(2 * tables[kind].length);
    for (const record of records) tables[kind][probe(tables[kind], record.name, isVacant)] = record;
    console.log(`${kind} hash table size doubled.`);
  }
  tables[kind][probe(tables[kind], name, isVacant)] = { name, ...allocate(2 + Buffer.byteLength(name)) };
  console.log(`|${name}| is added to the ${kind} database.`);
}

function remove(kind, name) {
  if (!has(kind, name)) return console.log(`|${name}| does not exist in the ${kind} database.`);
  release(tables[kind][slotOf(kind, name)]);
  tables[kind][slotOf(kind, name)] = TOMBSTONE;
  console.log(`|${name}| is removed from the ${kind} database.`);
}

function print(what) {
  if (what === 'blocks') {
    const blocks = free.map(({ start, end }) => `(${start},${end - start})`);
    return console.log(blocks.join(' -> ') || 'none');
  }
  for (const record of recordsOf(what)) console.log(`|${record.name}| ${tables[what].indexOf(record)}`);
  console.log(`total ${what}s: ${recordsOf(what).length}`);
}

for (const line of readFileSync(process.argv[4], 'utf8').split('\n')) {
  const [verb, ...words] = line.split(' ');
  if (verb === 'print') print(words[0]);
  if (verb === 'remove') remove(words[0], words.slice(1).join(' '));
  if (verb === 'insert') {
    const [artist, song] = words.join(' ').split('<SEP>');
    insert('artist', artist);
    insert('song', song);
  }
}
