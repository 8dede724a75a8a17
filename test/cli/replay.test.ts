import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { expectRefusal, workspace } from '../support/cli.js';
import { firstDifference, Model } from '../support/model.js';

const dialect = { links: 'data', endian: 'big' };
const START = Model.of([20]).bytes(dialect);

function withTrace(trace) {
  const space = workspace();
  space.write('t', trace);
  space.write('m', START);
  return space;
}

it('--replay starts from -i, saves to -e in its dialect, and takes no room as a result', async () => {
  const { mgr, read } = withTrace('a 0 10\r\na 1 4\r\na 2 65460\r\nf 0\r\n');
  const { status, stdout } = await mgr('--replay', 't', '-i', 'm', '-e', 'm', '--json');
  expect([status, JSON.parse(stdout)]).toMatchObject([0, { operations: 4, failed: 1, peakLiveBytes: 14 }]);
  expect(firstDifference(read('m'), Model.of([20, -16, 8]).bytes(dialect))).toBe(-1);
  expect((await mgr('--replay', 't')).stdout).toMatch(
    /operations +4\n +failed allocations +1\n.*utilisation +58\.3%/s,
  );
});

it('a malformed line stops it, and nothing is saved', async () => {
  const { mgr, read, list } = withTrace('a 0 10\n\nf zero\n');
  expectRefusal(
    await mgr('--replay', 't', '-e', 'm', '--html', 'p'),
    1,
    't: line 3: the id must be a whole number',
  );
  expect([firstDifference(read('m'), START), list()]).toEqual([-1, ['m', 't']]);
});

it('does not overwrite what another call saved while it ran', () => {
  const { sh, read } = withTrace('');
  const result = sh(`mkfifo slow; (memMapMgr -a m -b 4 >/dev/null; echo a 0 100) >slow &
                     memMapMgr --replay slow -i m -e m`);
  expectRefusal(result, 1, 'changed by another call');
  expect(firstDifference(read('m'), Model.of([20, 8]).bytes(dialect))).toBe(-1);
});

it.each([
  ['-s m --html m', 1, 'm: is not an HTML page'],
  ['--replay t -e out --html t', 1, 't: is not an HTML page'],
  ['--replay t -e out --html missing/p', 1, 'no such file or folder'],
  ['--replay t -e t', 1, 'is not a map'],
  ['--replay t -e out --html ./out', 2, 'the same file'],
  ['-x m --html p', 2, 'does not use --html'],
  ['-s m --force', 2, 'does not use --force'],
])('refuses %s, and writes nothing', async (call, status, message) => {
  const { mgr, read, list } = withTrace('a 0 1\n');
  expectRefusal(await mgr(...call.split(' ')), status, message);
  expect([firstDifference(read('m'), START), read('t').length, list()]).toEqual([-1, 6, ['m', 't']]);
});

it('--html replaces an earlier page, and refuses a trace past its limit', async () => {
  const { mgr } = withTrace('f -1\n'.repeat(100_001));
  expect([
    (await mgr('-s', 'm', '--html', 'p')).status,
    (await mgr('--check', 'm', '--html', 'p')).status,
  ]).toEqual([0, 0]);
  expectRefusal(await mgr('--replay', 't', '--html', 'p'), 1, 'at most 100000 operations');
});

it('memman compare prints one table, and says which row pays for tags', async () => {
  const { memman } = withTrace('a 0 10\n');
  expect((await memman('compare', 't')).stdout).toMatch(
    /binned map +best +yes +yes +65464 +0 +16 .*\n +free list +first +yes +no +65464 +0 +10 /,
  );
  expect(
    JSON.parse((await memman('compare', 't', '--size', 9, '--json')).stdout).rows.map(({ failed }) => failed),
  ).toEqual([0, 1, 1, 1, 1, 1, 1]);
});

it.each([
  ['memMapMgr', '--replay'],
  ['memman', 'compare'],
])('%s %s gives the need and the notes, and says first that the heap is too small', async (program, mode) => {
  const { run, write } = withTrace('a 0 50000\na 1\nf 7\nf 0\nf 0\n');
  const { status, stdout, stderr } = await run(program, [mode, 't', '--json']);
  expect([status, JSON.parse(stdout).neededBytes]).toEqual([0, 100_000]);
  expect(stderr).toMatch(/^\w+: t: 1 line with no size.*\n\w+: t: 2 frees did nothing.*\n$/);
  expect((await run(program, [mode, 't'])).stdout).toMatch(
    /^This trace needs 100000 bytes.*65464.*\n.*fitted.\n.*memman compare --size 262144/,
  );
  write('t', 'a 0 65464\n');
  expect((await run(program, [mode, 't'])).stdout).toMatch(/^t\b/);
  write('t', gzipSync('a 0 1\n'));
  expectRefusal(await run(program, [mode, 't']), 1, 't: is compressed with gzip');
});

it('compare with room enough says that only the binned map fell short', async () => {
  expect((await withTrace('a 0 70000\n').memman('compare', 't', '--size', 70000)).stdout).toMatch(
    /^t: 1 operation, 70000 bytes needed\n.*The binned map cannot grow/s,
  );
});

it('--replay - says that standard input is never read', async () => {
  expectRefusal(await withTrace('').mgr('--replay', '-'), 2, 'standard input is never read');
});
