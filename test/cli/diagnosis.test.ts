import { truncateSync } from 'node:fs';
import { expect, it } from 'vitest';
import { expectRefusal, workspace } from '../support/cli.js';
import { firstDifference, Model, poke } from '../support/model.js';

const dialect = { links: 'field', endian: 'big' };
const good = Model.of([20, -36, 8]).bytes(dialect);
const bad = poke(good, [[90, 25]], 'big');

function withMaps() {
  const space = workspace();
  space.write('good', good);
  space.write('bad', bad);
  return space;
}

it('--check gives each file its verdict, and fails if any does', async () => {
  const { mgr, write } = withMaps();
  write('short', 'abc');
  expect(await mgr('--check', 'good')).toMatchObject({
    status: 0,
    stdout: 'good: ok (field links, big-endian)\n',
  });
  expect(await mgr('--check', 'bad', 'good')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('tag-mismatch at 90'),
  });
  const { status, stdout } = await mgr('--check', '--json', 'bad', 'missing', 'short', 'good');
  expect(status).toBe(1);
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { file: 'bad', ok: false, dialect, problems: [{ rule: 'tag-mismatch', offset: 90 }] },
    { file: 'missing', ok: false, dialect: null, problems: [{ rule: 'unreadable' }] },
    { file: 'short', ok: false, dialect: null, problems: [{ rule: 'file-size' }] },
    { file: 'good', ok: true, dialect, problems: [] },
  ]);
});

it('--check counts a fault that is repeated all over the map', async () => {
  const { mgr, write } = workspace();
  write('m', Model.of(Array(50).fill(-8)).bytes());
  expect((await mgr('--check', 'm')).stdout).toMatch(
    /^m: 50 problems.*\n( {2}unmerged.*\n {4}expected.*\n){5} {2}and 45 more.*\n$/,
  );
});

it('--check keeps its answer when the pipe closes', () => {
  const result = withMaps().sh(`set -o pipefail; memMapMgr --check ${'bad '.repeat(1500)} | head -c 1`);
  expect(result).toMatchObject({ status: 1, stderr: '' });
});

it('-x marks the damage where it is', async () => {
  expect((await withMaps().mgr('-x', 'bad')).stdout).toMatch(/ 90 0x005a {2}00 19 .*\n +!! tag-mismatch/);
});

it('-x --json gives a problem that covers many words in one row', async () => {
  const { mgr, write } = workspace();
  write('m', Model.of([20]).bytes().fill(0, 0, 72));
  const { problems, rows } = JSON.parse((await mgr('-x', 'm', '--json')).stdout);
  expect(problems).toMatchObject([{ rule: 'bin-headers', offset: 4 }]);
  expect(rows.filter((row) => row.problems.length > 0)).toMatchObject([{ offset: 4, problems }]);
});

it.each(['-i bad', '-s bad', '-a bad -b 4', '-f bad -p 74', '-g bad -p 74', '-i bad -e good'])(
  '%s refuses a damaged map',
  async (call) => {
    const { mgr, read } = withMaps();
    expectRefusal(
      await mgr(...call.split(' ')),
      1,
      /bad: damaged map: tag-mismatch at 90.*--check.*--repair/,
    );
    expect([firstDifference(read('bad'), bad), firstDifference(read('good'), good)]).toEqual([-1, -1]);
  },
);

it('--repair lists its changes, keeps the dialect, and touches its input only if -e names it', async () => {
  const { mgr, read } = withMaps();
  expect((await mgr('--repair', 'bad', '-e', 'out')).stdout).toContain(
    'at 90, the footer of the chunk at 72: 25 -> 21',
  );
  expect([firstDifference(read('out'), good), firstDifference(read('bad'), bad)]).toEqual([-1, -1]);
  const { changes } = JSON.parse((await mgr('--repair', 'bad', '-e', 'bad', '--json')).stdout);
  expect(changes).toMatchObject([{ offset: 90, before: 25, after: 21 }]);
  expect(firstDifference(read('bad'), good)).toBe(-1);
});

it('--diff answers with its exit code, and shows both sides', async () => {
  const { mgr, write } = withMaps();
  write('same', Model.of([20, -36, 8]).bytes());
  write('other', Model.of([20, 36, 8]).bytes());
  expect((await mgr('--diff', 'good', 'same')).status).toBe(0);
  expect(await mgr('--diff', 'good', 'other')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('chunks from 92 to 127:\n  - 92+36 free\n  + 92+36 in use\nbin 7:'),
  });
  expect(JSON.parse((await mgr('--diff', 'good', 'other', '--json')).stdout).same).toBe(false);
});

it('--diff compares a damaged map word by word', async () => {
  const { mgr, write } = withMaps();
  write('mine', poke(Model.of([20, -36, 8]).bytes().fill(65, 86, 92), [[94, 128]]));
  expect(await mgr('--diff', 'good', 'mine')).toMatchObject({
    status: 1,
    stderr: '',
    stdout: `- good: valid (field links, big-endian)
+ mine: damaged, with 2 problems (chunk links, little-endian)
offset  word                                       -          +
    90  the footer of the chunk at 72             21      16705
    94  the forward link of the chunk at 92  30 (28)  128 (128)
( ) is the offset that the link leads to, in its own dialect.
data at address 74: different in 4 bytes, at 86-89
`,
  });
  expect(JSON.parse((await mgr('--diff', 'good', 'bad', '--json')).stdout)).toMatchObject({
    a: 'good',
    b: 'bad',
    same: false,
    differences: [{ kind: 'word', offset: 90, a: { value: 21 }, b: { value: 25 } }],
    maps: { a: { dialect, problems: [] }, b: { dialect, problems: [{ offset: 90 }] } },
  });
  expect(await mgr('--diff', 'bad', 'bad')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/damaged.*\nNo tag, link or user data differs.\n$/),
  });
});

it('--diff keeps long lists short, and shows bad tags behind wiped bin headers', async () => {
  const { mgr, write } = workspace();
  const model = Model.of(Array(20).fill(36));
  const stripes = new Uint8Array(65536).map((_, offset) => offset % 2);
  const footers = model.chunks.slice(0, 20).map(({ start }) => [start + 34, 0]);
  write('a', model.bytes());
  write('b', poke(model.bytes(undefined, stripes), footers).fill(0, 0, 72));
  const { stdout } = await mgr('--diff', 'a', 'b');
  const count = (pattern) => stdout.match(pattern).length;
  expect([count(/header of bin/g), count(/footer/g), count(/^data at/gm)]).toEqual([12, 12, 8]);
  expect(stdout).toMatch(/^and 30 more words; .*and 12 more\nand 12 more allocations; /ms);
});

it.each([
  ['cut short', good.subarray(0, 100), /m: 100 bytes, not 65536.*\nOnly the first 100 bytes/],
  ['one byte', good.subarray(0, 1), /m: 1 byte, not 65536.*\nOnly the first byte can/],
  ['too long', Buffer.concat([good, Buffer.from('\n')]), /\nAssumed that the file is too long/],
])('--diff counts the size of a file that is %s as its difference', async (_, bytes, text) => {
  const { mgr, write } = withMaps();
  write('m', bytes);
  expect(await mgr('--diff', 'good', 'm')).toMatchObject({ status: 1, stdout: expect.stringMatching(text) });
  expect(JSON.parse((await mgr('--diff', 'good', 'm', '--json')).stdout).differences).toEqual([
    { kind: 'size', a: 65536, b: bytes.length },
  ]);
});

it("-x -p finds each problem's offset", async () => {
  const { mgr, write } = workspace();
  const words = [
    [6, 1],
    [72, 25],
    [96, 1],
  ];
  write('m', poke(good, words, 'big'));
  for (const [offset] of words)
    expect((await mgr('-x', 'm', '-p', offset)).stdout).toMatch(new RegExp(`^ +${offset} 0x.*\n +!! `, 'm'));
});

it.each(['-i m', '-s m', '-a m -b 4', '-g m -p 74', '--check m'])(
  '%s tells why a file has the wrong size',
  async (call) => {
    const { mgr, write } = withMaps();
    write('m', Buffer.from(Buffer.from(good).toString('latin1').replaceAll('\n', '\r\n'), 'latin1'));
    expectRefusal(await mgr(...call.split(' ')), 1, /m: not a map: .*text mode/);
  },
);

it('--repair and -x rescue a file that is cut short, and say what they assumed', async () => {
  const { mgr, read, write } = workspace();
  write('m', good.subarray(0, 65000));
  const assumed = /cut short, .* 536 bytes missing/;
  for (const call of [
    ['-x', 'm'],
    ['--repair', 'm', '-e', 'out'],
  ]) {
    expect((await mgr(...call)).stdout).toMatch(new RegExp(`^Assumed that .*${assumed.source}`, 'm'));
    expect(JSON.parse((await mgr(...call, '--json')).stdout).assumed).toMatch(assumed);
  }
  expect(firstDifference(read('out'), good)).toBe(-1);
  expectRefusal(await mgr('--repair', 'm', '-e', 'm'), 1, /only with --force/);
});

it('--repair takes the map from the start of a file too large to read', async () => {
  const { mgr, path, read, write } = workspace();
  write('m', good);
  truncateSync(path('m'), 2 ** 33);
  expect((await mgr('--repair', 'm', '-e', 'out')).stdout).toContain(
    `the ${2 ** 33 - 65536} bytes at its end`,
  );
  expect(firstDifference(read('out'), good)).toBe(-1);
});

it.each(['-x m', '--repair m -e out', '--diff good m'])('%s refuses the text of a dump', async (call) => {
  const { mgr, write } = withMaps();
  write('m', '00000000: 0000 0000 0400 0400  ........\n');
  expectRefusal(await mgr(...call.split(' ')), 1, /m: not a map: .*xxd -r/);
});

it('names the data that differs, the bytes that a repair doubts, and the most maps of a page', async () => {
  const { mgr, write } = withMaps();
  write('data', poke(good, [[76, 0x0101]], 'big'));
  expect((await mgr('--diff', 'good', 'data')).stdout).toContain(
    'data at address 74: different in 2 bytes, first at offset 76',
  );
  write('short', Model.of([65464]).bytes().slice(0, 65000));
  expect((await mgr('--repair', 'short', '-e', 'out')).stdout).toContain(
    'the 65464 bytes at 72 are uncertain',
  );
  expectRefusal(
    await mgr('--check', '--html', 'p', ...Array(201).fill('good')),
    2,
    'at most 200 maps, not 201',
  );
});
