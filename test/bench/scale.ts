import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { seeded } from '../support/random.js';
import { BASELINE, baselineFolder } from './baseline.js';
import { inProject, median, printTable, runNode, scratchFile } from './measure.js';

const ROUNDS = 3;
const SYLLABLES =
  'la mor ti ben sa ru ko el vin da sto my an gre lo que sh ill or ne ja wy ex pu fa zé ch ow it'.split(' ');

function fileOf(name, lines) {
  const path = scratchFile(name);
  let batch = '';
  for (const line of lines) {
    batch += `${line}\n`;
    if (batch.length < 1 << 20) continue;
    appendFileSync(path, batch);
    batch = '';
  }
  appendFileSync(path, batch);
  return path;
}

const HEADING = [
  'Job',
  'Time',
  'Ratio',
  'Memory',
  'Memory at a tenth',
  ...(BASELINE ? [`Time over ${BASELINE}'s`, `Memory over ${BASELINE}'s`] : []),
];

/** A row of the table. It runs a command on an input of `size`, and on one a tenth as large. */
function compareSizes(job, size, makeLines, [program, ...args]) {
  const baseline = baselineFolder();
  const [small, large] = [size / 10, size].map((count) => fileOf(`${job}-${count}`, makeLines(count)));
  const run = (folder, file) => runNode([join(folder, 'bin', program), ...args, file], { withMemory: true });
  const rounds = Array.from({ length: ROUNDS }, () => ({
    small: run(inProject(''), small),
    large: run(inProject(''), large),
    old: baseline && run(baseline, large),
  }));
  const figure = (input, name) => median(rounds.map((round) => round[input][name]));
  const overBaseline = (name) => median(rounds.map(({ large, old }) => large[name] / old[name])).toFixed(2);
  return [
    job,
    `${(figure('large', 'ms') / 1000).toFixed(1)} s`,
    (figure('large', 'ms') / figure('small', 'ms')).toFixed(1),
    `${figure('large', 'megabytes').toFixed(0)} MB`,
    `${figure('small', 'megabytes').toFixed(0)} MB`,
    ...(baseline ? [overBaseline('ms'), overBaseline('megabytes')] : []),
  ];
}

/** Inserts, then half of the pairs removed in random order, then as many new pairs. Nearly every name is different. */
function* songCommands(count) {
  const random = seeded();
  const several = (least, more, make) => Array.from({ length: least + random(more + 1) }, make);
  const word = () =>
    several(1, 3, () => SYLLABLES[random(SYLLABLES.length)])
      .join('')
      .replace(/^./, (c) => c.toUpperCase());
  const pair = () => [several(2, 1, word).join(' '), several(2, 3, word).join(' ')];
  const inserted = [];
  for (let i = 0; i < count; i++) {
    const names = pair();
    inserted.push(names);
    yield `insert ${names.join('<SEP>')}`;
  }
  while (inserted.length > count / 2) {
    const index = random(inserted.length);
    yield `remove artist ${inserted[index][0]}\nremove song ${inserted[index][1]}`;
    inserted[index] = inserted.at(-1);
    inserted.pop();
  }
  for (let i = 0; i < count / 2; i++) yield `insert ${pair().join('<SEP>')}`;
}

function* numberedSongs(count) {
  for (let i = 0; i < count; i++) yield `insert Artist ${i}<SEP>Song ${i}`;
}

/** Ids that never repeat, with about 200 live at a time. */
function* traceLines(count) {
  const random = seeded();
  const slots = Array(400).fill(null);
  for (let id = 0; id < count; id++) {
    const slot = random(slots.length);
    yield slots[slot] === null ? `a ${id} ${1 + random(400)}` : `f ${slots[slot]}`;
    slots[slot] = slots[slot] === null ? id : null;
  }
}

function* allocationsOnly(count) {
  for (let id = 0; id < count; id++) yield `a ${id} 8`;
}

function* idsFarApart(count) {
  for (let i = 0; i < count; i++) yield `a ${i * 2 ** 30} 8`;
}

/** Every other word is freed, so that the free list keeps growing, with a defrag after each free. */
function* defragCommands(count) {
  const words = Math.floor(count / 4) * 2;
  for (let i = 0; i < words; i++) yield 'malloc 1';
  const random = seeded();
  const addresses = Array.from({ length: words / 2 }, (_, i) => 2 * i);
  while (addresses.length > 0) {
    const index = random(addresses.length);
    yield `free ${addresses[index]}\ndefrag`;
    addresses[index] = addresses.at(-1);
    addresses.pop();
  }
}

export function defrag() {
  const command = ['memman', 'space', '1000000'];
  printTable([HEADING, compareSizes('Defrag', 1_000_000, defragCommands, command)]);
}

export function songs() {
  const command = ['memman', '10', '32'];
  printTable([
    HEADING,
    compareSizes('Songs, varied names', 1_000_000, songCommands, command),
    compareSizes('Songs, numbered names', 200_000, numberedSongs, command),
  ]);
}

export function replay() {
  const command = ['memMapMgr', '--replay'];
  printTable([
    HEADING,
    compareSizes('Replay', 10_000_000, traceLines, command),
    compareSizes('Replay, nothing freed', 4_000_000, allocationsOnly, command),
    compareSizes('Replay, ids far apart', 2_200_000, idsFarApart, command),
  ]);
}
