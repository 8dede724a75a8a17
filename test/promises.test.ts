/** What has been released must keep working. Add to these lists; never take from them. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { loadMap } from '../src/node.js';
import { ROOT, workspace } from './support/cli.js';
import { DIALECTS, firstDifference, Model } from './support/model.js';

it('the built package exports what is promised, and no more', async () => {
  const namesIn = async (entry) =>
    Object.keys(await import(join(ROOT, 'dist/lib', entry)))
      .sort()
      .join(' ');
  expect(await namesIn('index.js')).toBe(
    'CityStore DamagedMapError InvalidAddressError InvalidArgumentError LimitError LinkedList ListIterator ListNode ' +
      'MAP_SIZE MAX_REQUEST MemManager MemMapError MemoryBlock MemoryMap MemorySpace ResourceMap SongDatabase ' +
      'checkMap diffMaps repairMap',
  );
  expect(await namesIn('node.js')).toBe('FileError loadMap saveMap updateMap');
});

it('the built types have every promised name, and a copy of a map fits a Blob', async () => {
  const { write, run } = workspace();
  const types = join(ROOT, 'dist/types');
  write(
    'user.ts',
    `import type { Bin, BinStats, Change, CheckReport, Chunk, City, CityInsertion, CityRecord, Dialect, Difference, Handle,
       MemManagerOptions, NameEntry, NameInsertion, NameKind, Problem, Repair, ResourceMapOptions, Rule, Stats,
     } from '${types}/index.js';
     import type { SaveOptions } from '${types}/node.js';
     import { MemManager, MemoryMap, repairMap } from '${types}/index.js';
     const bytes = MemoryMap.create().toBytes();
     new Blob([bytes, repairMap(bytes).bytes, new MemManager(8).get(0)]);`,
  );
  const tsc = join(ROOT, 'node_modules/.bin/tsc');
  expect(
    await run(tsc, ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', 'user.ts']),
  ).toMatchObject({ status: 0, stdout: '' });
});

it.each(DIALECTS)('a map of the first release opens whole, with $links links, $endian-endian', (dialect) => {
  const file = join(ROOT, `test/fixtures/first-release.${dialect.links}-${dialect.endian}.bin`);
  const map = loadMap(file);
  const textAt = (address, length) => Buffer.from(map.data(address)).toString('latin1', 0, length);
  expect([map.dialect, map.chunks()]).toEqual([
    dialect,
    Model.of([16, -40, 12, -344, 104, 24, 404]).layout(),
  ]);
  expect([textAt(74), textAt(130), textAt(614, 18)]).toEqual([
    'Hello, heap!',
    '\xff\0\r\n\t\0\t\0',
    'moved by a resize\0',
  ]);
  expect(firstDifference(map.toBytes(), readFileSync(file))).toBe(-1);
});

function withFiles() {
  const space = workspace();
  space.write('m', Model.of([20]).bytes());
  space.write('other', Model.of([24]).bytes());
  space.write('bad', Model.of([20]).bytes().fill(0, 90, 92));
  space.write('t', 'a 0 8\n');
  space.write('empty', '');
  space.write('idle', '#!/bin/sh\n', { mode: 0o755 });
  return space;
}

const DIALECT = '--links chunk --endian little';

it.each([
  `memMapMgr -c m ${DIALECT} --force --color never`,
  `memMapMgr -i m -e out ${DIALECT} --force --json`,
  `memMapMgr -e out ${DIALECT} --force`,
  `memMapMgr -s m ${DIALECT} --html p --force --json`,
  `memMapMgr -a m -b 4 ${DIALECT} --json`,
  `memMapMgr -f m -p 74 ${DIALECT}`,
  `memMapMgr -r m -p 74 -b 4 ${DIALECT} --json`,
  `memMapMgr -w m -p 74 --text a ${DIALECT}`,
  'memMapMgr -w m -p 74 --hex 00',
  'memMapMgr -w m -p 74 --from t',
  `memMapMgr -g m -p 74 -b 4 ${DIALECT}`,
  `memMapMgr -x m -p 74 ${DIALECT} --json`,
  `memMapMgr --check m other ${DIALECT} --html p --force --json`,
  `memMapMgr --repair bad -e out ${DIALECT} --force --json`,
  'memMapMgr --diff m m --json',
  `memMapMgr --replay t -i m -e out ${DIALECT} --html p --force --json`,
  'memMapMgr --create m',
  'memMapMgr --import m --export out',
  'memMapMgr --stats m',
  'memMapMgr --allocate m --bytes 4',
  'memMapMgr --free m --address 74',
  'memMapMgr --resize m --address 74 --bytes 4',
  'memMapMgr --write m --address 74 --text a',
  'memMapMgr --get m --address 74',
  'memMapMgr --dump m',
  'memMapMgr --version',
  'memMapMgr -h',
  'memman cities 10 1 empty --color never',
  'memman songs 10 1 empty',
  'memman 10 1 empty',
  'memman resource-map empty --size 8 --fit best',
  'memman space 10 empty',
  'memman compare t --size 8 --json',
  'memman --version',
])('%s is still a right call', async (call) => {
  const [program, ...args] = call.split(' ');
  expect((await withFiles().run(program, args)).status).toBe(0);
});

const STATS =
  'file dialect.links dialect.endian usedBytes freeBytes overheadBytes largestFree largestRequest fragmentation chunks.0.start chunks.0.size chunks.0.used bins.0.limit bins.0.count bins.0.bytes';
const PROBLEM = 'problems.0.rule problems.0.offset problems.0.message';
const REPLAY =
  'operations failed peakLiveBytes highWaterMark utilisation fragmentation meanFragmentation peakFragmentation';
const under = (parent, fields) => fields.replace(/\S+/g, `${parent}.$&`);

it.each([
  ['memMapMgr -s m', STATS],
  ['memMapMgr -i m', STATS],
  ['memMapMgr -a m -b 4', 'address'],
  ['memMapMgr -r m -p 74 -b 4', 'address'],
  [
    'memMapMgr -x bad',
    `file dialect ${PROBLEM} ${under('rows.17', 'offset length kind problems hex ascii meaning target')}`,
  ],
  ['memMapMgr --check bad', `file ok dialect ${PROBLEM}`],
  [
    'memMapMgr --repair bad -e out',
    `file output dialect ${PROBLEM} uncertain ${under('changes.0', 'offset before after field')}`,
  ],
  ['memMapMgr --diff m other', `a b same ${under('differences.0', 'kind start end a b')} differences.1.bin`],
  ['memMapMgr --replay t', `file ${REPLAY}`],
  [
    // Without the dialect, most of the grader's calls would go on looking for one.
    `memMapMgr --seed 2 --runs 1 --timeout 5000 --grade idle ${DIALECT}`,
    `ok seed runs calls script.0.0 shell.0 rule message problems before expected actual ${under('ending', 'timedOut signal exitCode stderr')}`,
  ],
  ['memman compare t', `file ${under('rows.0', `allocator fit merge tags size ${REPLAY}`)}`],
])('%s --json still has its fields', async (call, fields) => {
  const [program, ...args] = call.split(' ');
  const report = JSON.parse((await withFiles().run(program, [...args, '--json'])).stdout);
  for (const field of fields.split(' ')) expect(report).toHaveProperty(field);
});
