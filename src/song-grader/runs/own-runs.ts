/** The runs that every program is given. They are few and long, because a start of Java is slow. */
import { commandOf, type Run } from '../run.js';
import { type Recipe, randomRun } from './random-run.js';
import { situationRow } from './situations.js';

/** A table of this size does not double in these runs, and nor does a pool of this size grow. */
const [ROOMY_TABLE, ROOMY_POOL] = [1009, 30_000];

/** The first four show only the pool or only the tables, so that a bug in one hides none in the other. */
const RECIPES: readonly Recipe[] = [
  {
    hashSize: ROOMY_TABLE,
    blockSize: 32,
    tides: [8, 2, 16, 6, 30, 12, 30, 0, 8],
    longest: [7, 7, 20],
    printEvery: { blocks: 1 },
  },
  {
    hashSize: 10,
    blockSize: ROOMY_POOL,
    tides: [8, 3, 18, 8, 45, 20, 50],
    longest: [7, 7, 30],
    printEvery: { names: 1 },
  },
  {
    hashSize: ROOMY_TABLE,
    blockSize: 100,
    tides: [6, 2, 14, 4, 24, 8],
    longest: [7, 40, 250, 400],
    printEvery: { blocks: 1 },
  },
  {
    hashSize: 7,
    blockSize: ROOMY_POOL,
    tides: [4, 0, 4, 1, 4, 0, 10, 2, 10, 2, 24, 0, 24],
    longest: [7],
    printEvery: { names: 2 },
  },
  {
    hashSize: 10,
    blockSize: 32,
    tides: [12, 4, 30, 10, 60, 20, 50],
    longest: [12, 30],
    printEvery: { blocks: 4, names: 8 },
  },
  {
    hashSize: 2,
    blockSize: 5,
    tides: [3, 0, 4, 0, 6, 1, 12, 3, 20, 0, 6],
    longest: [3, 8, 16],
    printEvery: { blocks: 2, names: 3 },
  },
  // Its pool passes 65,535 bytes, and its tables double many times.
  {
    hashSize: 12,
    blockSize: 1000,
    tides: [20, 8, 700, 640],
    longest: [12, 450, 450, 450],
    printEvery: { blocks: 10, names: 150 },
  },
];

/** The same run, with the songs as artists and the artists as songs. */
function mirrored(run: Run): Run {
  const other = { artist: 'song', song: 'artist', blocks: 'blocks' };
  const lines = run.commands.map((command) => {
    if (command.verb === 'insert') return `insert ${command.song}<SEP>${command.artist}`;
    return command.verb === 'print'
      ? `print ${other[command.what]}`
      : `remove ${other[command.kind]} ${command.name}`;
  });
  return { ...run, commands: lines.map(commandOf) };
}

let runs: readonly Run[] | undefined;

/** They are made when first asked for, since a user's own file needs none. */
export function ownRuns(): readonly Run[] {
  const noFreeSlot = situationRow('no free slot').example;
  runs ??= [
    situationRow('any command').example,
    ...RECIPES.map((recipe, index) => randomRun(recipe, index + 1)),
    noFreeSlot,
    mirrored(noFreeSlot),
    situationRow('record outside ASCII').example,
  ];
  return runs;
}
