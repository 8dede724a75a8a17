import { describe, expect, it } from 'vitest';
import { expectRefusal, workspace } from '../support/cli.js';
import { runInProcess } from '../support/in-process.js';

const memman = (call, ...lines) =>
  workspace().run('memman', call.split(' ').filter(Boolean), lines.join('\n'));
const text = (...lines) => `${lines.join('\n')}\n`;

describe('cities', () => {
  it.each(['cities 30 3', '30 3 -'])('%s prints every outcome', async (call) => {
    const input = [
      'INSERT\t0  0x10 -2 Le  Mans',
      'insert 1 1 1 Abcdef',
      'insert 0 3 4 Pau',
      'print 0',
      'Print',
    ];
    expect(await memman(call, ...input, 'remove 0', 'remove 0', 'print 3', 'remove -1')).toMatchObject({
      status: 0,
      stderr: '',
      stdout: text(
        'Inserted record 0 at 0: (16, -2) Le  Mans',
        'No room for record 1: 15 bytes needed',
        'Removed record 0 at 0: (16, -2) Le  Mans',
        'Inserted record 0 at 0: (3, 4) Pau',
        'Found record 0 at 0: (3, 4) Pau',
        'Records:',
        '  record 0 at 0: (3, 4) Pau',
        'Free blocks:',
        '  [12, 29] (18 bytes)',
        'Removed record 0 at 0: (3, 4) Pau',
        'No record 0',
        'Error: record number 3 is outside 0 to 2',
        'Error: record number -1 is outside 0 to 2',
      ),
    });
  });

  it('counts one free byte in the singular', async () => {
    expect((await memman('cities 11 1', 'insert 0 1 2 A', 'print')).stdout).toMatch(
      / \[10, 10\] \(1 byte\)\n$/,
    );
  });

  it('names a bad line and its cause, and keeps the old record', async () => {
    const bad = [
      'insert 0 2147483648 1 B',
      'insert 0 1 1',
      `insert 0 1 1 ${'b'.repeat(248)}`,
      'remove 0 0',
      'drop 0',
      'insert A<SEP>B',
    ];
    const { status, stdout, stderr } = await memman('900 1', 'insert 0 1 1 A', '', ...bad, 'print 0');
    expect(stdout.split('\n').slice(1, -1)).toEqual(
      [
        /line 3: x must be from/,
        /line 4: the name is empty/,
        /line 5: .*248 bytes/,
        /line 6: unexpected "0"/,
        /line 7: unknown command "drop"/,
        /line 8: .*cannot mix/,
        /^Found record 0 at 0: \(1, 1\) A$/,
      ].map((line) => expect.stringMatching(line)),
    );
    expect([status, stderr]).toEqual([
      1,
      text(
        'memman: standard input: 3 lines could not be understood',
        'memman: standard input: 3 lines were refused',
      ),
    ]);
  });
});

describe('songs', () => {
  it.each(['songs 1 4', '1 4'])("%s prints in the course's words", async (call) => {
    const input = [
      'insert abc <SEP> d',
      'print blocks',
      'insert abc<SEP>e',
      'print SONG',
      'remove artist abc',
    ];
    expect(await memman(call, ...input, 'remove song D', 'print artist', 'print blocks')).toMatchObject({
      status: 0,
      stdout: text(
        'Artist hash table size doubled.',
        'Memory pool expanded to be 8 bytes.',
        '|abc| is added to the artist database.',
        'Song hash table size doubled.',
        '|d| is added to the song database.',
        '(8,0)',
        '|abc| duplicates a record already in the artist database.',
        'Song hash table size doubled.',
        'Memory pool expanded to be 12 bytes.',
        '|e| is added to the song database.',
        '|d| 0',
        '|e| 1',
        'total songs: 2',
        '|abc| is removed from the artist database.',
        '|D| does not exist in the song database.',
        'total artists: 0',
        '(0,5) -> (11,1)',
      ),
    });
  });

  it('names bad lines, even before one shows that the file holds songs', async () => {
    const bad = ['insert Only Artist', 'insert A<SEP> ', 'insert A<SEP>B<SEP>C', 'remove artist', 'print 4'];
    const { status, stdout } = await memman('10 32', ...bad, 'print blocks');
    expect(stdout).toMatch(
      /^.*1: .*<SEP>.*none\n.*2: the song's name is empty\n.*3: .*has 2\n.*4: .*empty\n.*5: .*cannot mix.*\n\(0,32\)\n$/,
    );
    expect(status).toBe(1);
  });

  it.each(['songs 4 32', '4 32'])('%s takes the plurals of later editions', async (call) => {
    expect(await memman(call, 'print Artists', 'insert a<SEP>b #1', 'print songs')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^total artists: 0\n.*\n\|b #1\| \d\ntotal songs: 1\n$/s),
    });
  });

  it('keeps control characters in a name away from the terminal', async () => {
    expect((await memman('songs 10 32', 'remove song a\x1b[2Jb')).stdout).toBe(
      '|a\\u001b[2Jb| does not exist in the song database.\n',
    );
  });

  it('loses nothing to a slow reader, and stops quietly for one that leaves', () => {
    const { sh, write } = workspace();
    write('f', 'print blocks\n'.repeat(100_000));
    expect(Number(sh('memman 10 32 f | (sleep 0.3; wc -l)').stdout)).toBe(100_000);
    expect(sh('yes print blocks | memman 10 32 | head -1')).toMatchObject({ stdout: '(0,32)\n', stderr: '' });
  });
});

describe('resource-map', () => {
  it('takes requests as typed and as pasted', async () => {
    expect(
      await memman('resource-map --size 0x100', '5', '+ 0x10', '- +240', '• + 1', '-1', '– 2'),
    ).toMatchObject({
      status: 0,
      stderr: '',
      stdout: text(
        'Request 1: allocated 0x10 bytes at 0x0; free: <0x10, 0x100>',
        'Request 2: allocated 0xF0 bytes at 0x10; free: none',
        'Request 3: no room for 0x1 byte; free: none',
        'Request 4: freed 0x10 bytes at 0x0; free: <0x0, 0xF>',
        'Request 5: freed 0xF0 bytes at 0x10; free: <0x0, 0x100>',
      ),
    });
  });

  it('follows --fit', async () => {
    const input = ['4', '+ 8', '+ 4', '- 1', '+ 4'];
    expect((await memman('resource-map --size 16', ...input)).stdout).toMatch(/at 0x0;.*\n$/);
    expect((await memman('resource-map --size 16 --fit best', ...input)).stdout).toMatch(/at 0xC;.*\n$/);
  });

  it('gives no number to a row of dashes', async () => {
    expect(await memman('resource-map', '3', '-----', '+ 1', '+ 2', '- 2')).toMatchObject({
      status: 0,
      stderr: '',
      stdout: expect.stringMatching(/\nRequest 3: freed 0x2 bytes at 0x1;/),
    });
  });

  it('warns of a missing or wrong count', async () => {
    expect(await memman('resource-map', '+ 1')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('warning'),
    });
    expect((await memman('resource-map', '3', '+ 1')).stderr).toMatch(/says 3.* 1 request$/m);
  });

  it('gives a number to a request that cannot be understood', async () => {
    const { stdout } = await memman('resource-map', '3', '+ ten', '+ 1', '- 2');
    expect(stdout).toMatch(/\nRequest 3: freed 0x1 byte at 0x0;/);
  });

  it('refuses to free what is not allocated, and still counts that request', async () => {
    const { status, stdout } = await memman('resource-map', '4', '- 9', '+ 1', '- 2', '- 2');
    expect(stdout).toMatch(
      /^Error: line 2: request 9 .*\nRequest 2: .*\nRequest 3: freed .*\nError: line 5: request 2 /,
    );
    expect(status).toBe(1);
  });
});

it('space merges only when asked', async () => {
  expect(
    await memman(
      'space 100',
      'malloc 60',
      'free 0',
      'malloc 70',
      'print',
      'defrag',
      'malloc 70',
      'free 1',
      'print',
    ),
  ).toMatchObject({
    status: 1,
    stdout: text(
      '0',
      '-1',
      '(60 , 40) (0 , 60) ',
      '',
      '0',
      'Error: line 7: no allocated block starts at address 1',
      '(70 , 30) ',
      '(0 , 70) ',
    ),
  });
});

describe('--explain', () => {
  it.each([
    ['cities 11 2', ['insert 0 1 2 A', 'insert 1 1 2 B', 'insert 0 3 4 C', 'print 7', 'print']],
    ['songs 2 8', ['insert a<SEP>b', 'remove song b', 'remove album b', 'print artist']],
    ['2 8', ['what', 'insert a<SEP>b', 'print blocks']],
    ['20 8', ['insert 0 1 2 A']],
    ['resource-map --fit best', ['+ 1', '- 1', '- 1']],
    ['space 9', ['malloc 1', 'free 0', 'defrag', 'print']],
  ])('tells of each command of memman %s, and changes nothing else', async (call, input) => {
    const plain = await memman(call, ...input);
    const { status, stdout, stderr } = await memman(`${call} --explain`, ...input);
    const explanation = /^(line .*)\n(?: {2}.*\.\n)+ {2}Free list: .*\n/gm;
    expect(Array.from(stderr.matchAll(explanation), (match) => match[1])).toEqual(
      input.map((line, index) => `line ${index + 1}: ${line}`),
    );
    expect([status, stdout, stderr.replace(explanation, '')]).toEqual([
      plain.status,
      plain.stdout,
      plain.stderr,
    ]);
  });

  it('puts each result after its explanation, and skips the lines that are no commands', () => {
    const { sh, write } = workspace();
    write('f', text('2', '----', '+ 1', '', '- 9\x1b[2J'));
    expect(sh('memman resource-map f --size 1 --explain 2>&1').stdout.split('\n')).toEqual([
      'line 3: + 1',
      '  First fit chooses <0x0, 0x1>, the only block that is large enough.',
      '  Taking 0x1 byte at 0x0 is an exact fit, so the block leaves the list.',
      '  Free list: empty',
      'Request 1: allocated 0x1 byte at 0x0; free: none',
      'line 5: - 9\\u001b[2J',
      '  Nothing changes.',
      '  Free list: empty',
      expect.stringMatching(/^Error: line 5: /),
      'memman: f: 1 line could not be understood',
      '',
    ]);
  });
});

it.each([
  ['space 100', 'free 370', 'was refused'],
  ['space 100', 'malloc 0', 'was refused'],
  ['space 100', 'free', 'could not be understood'],
  ['resource-map', '- 9', 'was refused'],
  ['resource-map', '+ 0', 'was refused'],
  ['resource-map', '+ ten', 'could not be understood'],
  ['resource-map', 'plus 5', 'could not be understood'],
  ['songs 4 8', `insert a<SEP>${'b'.repeat(65_536)}`, 'was refused'],
  ['songs 4 8', 'print albums', 'could not be understood'],
  ['4 8', 'insert x', 'could not be understood'],
])('memman %s tells a refused line from one that it cannot understand (%#)', async (call, line, verdict) => {
  const { status, stderr } = await memman(call, line);
  expect([status, stderr.match(/1 line .*/g)]).toEqual([1, [`1 line ${verdict}`]]);
});

it.each([
  ['space 100', ['malloc 8 # first', 'print# both lists'], '0\n(8 , 92) \n(0 , 8) \n'],
  [
    'resource-map --size 8',
    ['1 # count', '+ 8 # all'],
    'Request 1: allocated 0x8 bytes at 0x0; free: none\n',
  ],
])('memman %s skips a comment after a command', async (call, lines, stdout) => {
  expect(await memman(call, ...lines)).toMatchObject({ status: 0, stdout, stderr: '' });
});

it.each([
  ['', 2, 'no command'],
  ['towns 1 1', 2, 'unknown command "towns"'],
  ['cities 100', 2, 'NUM-RECS is missing'],
  ['songs 0 32', 2, 'HASH-SIZE must be 1 or more'],
  ['songs 10 9999999999', 2, 'BLOCK-SIZE must be from 1 to 1073741824'],
  ['space 10 --fit best', 2, '--fit does not go'],
  ['compare --explain', 2, '--explain does not go'],
  ['space 10 a b', 2, 'unexpected argument "b"'],
  ['10 32 missing', 1, 'missing: no such file'],
  ['10 32 .', 1, 'is a folder'],
  ['10 32 /dev/zero', 1, 'binary file'],
])('refuses "%s"', async (call, status, message) => {
  expectRefusal(await memman(call), status, message);
});

it.each([
  ['songs 4 8', 'remove album x', 'remove needs artist or song, not "album"'],
  ['4 8 -', 'insert x', 'neither a city command'],
  ['resource-map --size 64', 'plus 5', 'expected "+ SIZE" or "- REQUEST", not "plus 5"'],
])('memman %s says what is wrong with "%s"', async (call, line, cause) => {
  const { stdout, stderr } = await memman(call, line);
  expect(stdout + stderr).toContain(cause);
});

it("the assignments' own call stops when nothing near the start tells cities from songs", async () => {
  const result = await memman('10 32', ...Array(300).fill('x'.repeat(1000)), 'print blocks');
  expectRefusal(result, 1, 'standard input: has no city or song command in its first 250000 characters');
});

it.each([
  ['cities --grade x', /cities has no --grade.*--explain/],
  ['resource-map --grade x', /resource-map has no --grade.*--explain/],
  ['space 10 --grade x', /space has no --grade.*--explain/],
  ['10 32 --grade x', /--grade goes with songs/],
  ['--grade x', /--grade goes with songs/],
  ['songs --grade=', /--grade needs a command/],
  ['songs --grade x --explain', /--explain does not go with --grade/],
  ['songs --grade x 10', /BLOCK-SIZE is missing/],
  ['songs --grade x 10 32 a b', /unexpected argument "b"/],
  ['songs 10 32 --json', /--json does not go with this command/],
])('memman %s is a wrong call', async (call, message) => {
  const { status, stdout, stderr } = await runInProcess('memman', call.split(' '), {
    cwd: '.',
    env: {},
    input: '',
  });
  expectRefusal({ status, stdout: `${stdout}`, stderr: `${stderr}` }, 2, message);
});
