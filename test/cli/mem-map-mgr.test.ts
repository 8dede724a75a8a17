import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseAst } from 'rolldown/parseAst';
import { describe, expect, it } from 'vitest';
import { completions } from '../../src/cli/help.js';
import { OPTIONS } from '../../src/cli/mem-map-mgr/options.js';
import { PROGRAM as MEMMAN } from '../../src/cli/memman/main.js';
import { nearestNames } from '../../src/cli/suggestions.js';
import { expectRefusal, ROOT, workspace } from '../support/cli.js';
import { DIALECTS, firstDifference, Model } from '../support/model.js';

function withMap(sizes, dialect = undefined) {
  const space = workspace();
  space.write('m', Model.of(sizes).bytes(dialect));
  return space;
}

describe('allocations', () => {
  it('allocates, writes, resizes, reads and frees', async () => {
    const { mgr, write } = withMap([]);
    expect(await mgr('-a', 'm', '-b', 8)).toMatchObject({ status: 0, stdout: '74\n', stderr: '' });
    expect((await mgr('-a', 'm', '-b', 8, '--json')).stdout).toBe('{"address":86}\n');
    expect(await mgr('-w', 'm', '-p', 74, '--text', 'héllo')).toMatchObject({ status: 0, stdout: '' });
    expect((await mgr('-r', 'm', '-p', 74, '-b', 12)).stdout).toBe('98\n');
    expect((await mgr('-g', 'm', '-p', 98)).stdout).toBe('héllo\0\0\0\0\0\0');
    await mgr('-w', 'm', '-p', 98, '--hex', '0xff 00 80fe');
    expect([...(await mgr('-g', 'm', '-p', 98, '-b', 4)).raw]).toEqual([0xff, 0, 0x80, 0xfe]);
    write('data', '123456789012');
    await mgr('-w', 'm', '-p', 98, '--from', 'data');
    expect((await mgr('-g', 'm', '-p', 98)).stdout).toBe('123456789012');
    expect(await mgr('-f', 'm', '-p', 98)).toMatchObject({ status: 0, stdout: '', stderr: '' });
    expectRefusal(await mgr('-f', 'm', '-p', 98), 1, 'm: address 98 is that of a free chunk');
  });

  it('zeroes what it allocates, and what a resize adds', async () => {
    const { mgr, write } = workspace();
    write('m', new Model().bytes(undefined, new Uint8Array(65536).fill(0xff)));
    await mgr('-a', 'm', '-b', 5);
    await mgr('-r', 'm', '-p', 74, '-b', 30);
    expect([...(await mgr('-g', 'm', '-p', 74)).raw]).toEqual(Array(32).fill(0));
  });

  it.each([
    ['-a m -b 65421', /m: no room for 65421 bytes.* 65420$/m],
    ['-a m -b 65540', /no room for 65540/],
    ['-a m -b 4294967300', /no room for 4294967300/],
    ['-r m -p 94 -b 65441', /no room for 65441 bytes.* 65440$/m],
    ['-f m -p 72', /m: address 72 .*did you mean 74/],
    ['-f m -p 65610', /65610 is outside/],
    ['-w m -p 74 --text 12345678901234567', /holds 16 bytes, not 17/],
    ['-w m -p 74 --from m', /holds 16 bytes, not 65536/],
    ['-w m -p 74 --from /dev/zero', /\/dev\/zero: is a device/],
    ['-g m -p 74 -b 17', /holds 16 bytes/],
    ['-x m -p 65536', /m: address 65536 is outside the map/],
    ['-a m -b 4 --links data', /valid with chunk links/],
    ['-e m', /chunks in use.*--force.*-i A -e B/],
  ])('refuses %s and changes nothing', async (call, message) => {
    const { mgr, read, list } = withMap([20, 20]);
    expectRefusal(await mgr(...call.split(' ')), 1, message);
    expect(firstDifference(read('m'), Model.of([20, 20]).bytes())).toBe(-1);
    expect(list()).toEqual(['m']);
  });
});

describe('dialects', () => {
  it.each(DIALECTS)('creates, changes and converts $links links, $endian-endian', async (dialect) => {
    const { mgr, read } = workspace();
    const flags = ['--links', dialect.links, '--endian', dialect.endian];
    await mgr('-c', 'm', ...flags);
    await mgr('-a', 'm', '-b', 16);
    expect(firstDifference(read('m'), Model.of([20]).bytes(dialect))).toBe(-1);
    await mgr('-i', 'm', '-e', 'ours', '--links', 'chunk', '--endian', 'little');
    expect(firstDifference(read('ours'), Model.of([20]).bytes())).toBe(-1);
    await mgr('-i', 'ours', '-e', 'ours', ...flags);
    expect(firstDifference(read('ours'), read('m'))).toBe(-1);
  });

  it('frees in a full map as --links says', async () => {
    const { mgr, read } = withMap([65464]);
    await mgr('-f', 'm', '-p', 74, '--links', 'data');
    expect(firstDifference(read('m'), new Model().bytes({ links: 'data', endian: 'little' }))).toBe(-1);
  });
});

describe('reports', () => {
  it('-i prints a summary', async () => {
    expect((await withMap([20]).mgr('-i', 'm')).stdout).toBe(
      'm: valid (chunk links, little-endian); 20 bytes in use in 1 chunk, 65444 free in 1 chunk\n',
    );
  });

  it('-e alone says that it exports an empty memory', async () => {
    const { mgr, read } = withMap([20]);
    expect(await mgr('-e', 'm', '--force')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('-i A -e B'),
    });
    expect(firstDifference(read('m'), new Model().bytes())).toBe(-1);
  });

  it('-s shows totals, a picture, chunks and bins', async () => {
    const { mgr } = withMap([-16348, 32768]);
    const { stdout } = await mgr('-s', 'm');
    expect(stdout).toMatch(
      /used +32768 .*\n +free +32696 .*\n.*overhead +4 .*\n.*request +16344 .*\n.* 50\.0%/,
    );
    expect(stdout).toContain(`[${'.'.repeat(15)}+${'#'.repeat(32)}+${'.'.repeat(15)}]`);
    expect(stdout).toMatch(/in use +16420 +16422 +32768 +49187\n/);
    expect(stdout).toMatch(/15 +8196-16384 +2 +32696\n/);
    const stats = JSON.parse((await mgr('-s', 'm', '--json')).stdout);
    expect(stats).toMatchObject({
      usedBytes: 32768,
      freeBytes: 32696,
      largestFree: 16348,
      fragmentation: 0.5,
    });
    expect(stats.chunks).toEqual(Model.of([-16348, 32768]).layout());
    expect(stats.bins[15]).toEqual({ limit: 16384, count: 2, bytes: 32696 });
  });

  it('-x -p shows one chunk', async () => {
    const { mgr } = withMap([20, 20]);
    expect((await mgr('-x', 'm', '-p', 94)).stdout.match(/^(Chunk at \d+|Bin)/gm)).toEqual(['Chunk at 92']);
    const { rows } = JSON.parse((await mgr('-x', 'm', '-p', 94, '--json')).stdout);
    expect(rows).toMatchObject([{ offset: 92, hex: '15 00' }, { offset: 94, kind: 'data' }, { offset: 110 }]);
  });

  it.each([
    [0, 'Bin headers'],
    [71, 'Bin headers'],
    [72, 'Chunk at 72'],
    [91, 'Chunk at 72'],
    [92, 'Chunk at 92'],
    [30_001, 'Chunk at 112'],
    [65_535, 'Chunk at 112'],
  ])('-x -p %i shows "%s" alone, and does not fold that byte away', async (byte, title) => {
    const { mgr } = withMap([20, 20]);
    expect((await mgr('-x', 'm', '-p', byte)).stdout.match(/^(Chunk at \d+|Bin headers)/gm)).toEqual([title]);
    const { rows } = JSON.parse((await mgr('-x', 'm', '-p', byte, '--json')).stdout);
    expect(rows.findLast(({ offset }) => offset <= byte)).toHaveProperty('hex');
  });

  it('uses colour in a pipe only when asked to', async () => {
    const { mgr } = withMap([20]);
    expect((await mgr('-x', 'm')).stdout).not.toContain('\x1b');
    expect((await mgr('-x', 'm', '--color=always')).stdout).toContain('\x1b[');
  });

  it('ends quietly when the pipe closes, and says so when the output is full', () => {
    const { sh } = withMap(Array(8000).fill(8));
    expect(sh('set -o pipefail; memMapMgr -x m | head -c 1')).toMatchObject({ status: 0, stderr: '' });
    if (process.platform === 'linux') expectRefusal(sh('memMapMgr -s m >/dev/full'), 1, 'no space left');
  });
});

describe('arguments', () => {
  it.each(['-am -b100', '-b 0x64 -a m', '-b0x64 --allocate=m', '--bytes 100 --allocate m', '-a m -b 0100'])(
    'takes %s',
    async (call) => {
      const { mgr, read } = withMap([]);
      expect((await mgr(...call.split(' '))).stdout).toBe('74\n');
      expect(firstDifference(read('m'), Model.of([104]).bytes())).toBe(-1);
    },
  );

  it.each(['1e3', '007', '0x10', 'true', '-odd', '-b1', '–s', '"quoted"', 'a b=c'])(
    'takes %s as a file name',
    async (name) => {
      const { mgr, list } = workspace();
      await mgr('-c', name);
      expect(list()).toEqual([name]);
      expect((await mgr('--check', '--', name)).stdout).toContain(`${name}: ok`);
    },
  );

  it('keeps the quotes of an attached value', async () => {
    const { mgr } = withMap([20]);
    await mgr('-w', 'm', '-p', 74, '--text="a"');
    expect((await mgr('-g', 'm', '-p', 74, '-b', 3)).stdout).toBe('"a"');
  });

  it.each(['--json', '--', '-b1', '--bytes=1', '–s', "'x'", '-5', ''])('takes "%s" as text', async (text) => {
    const { mgr } = withMap([20]);
    expect((await mgr('-w', 'm', '--text', text, '-p', 74)).status).toBe(0);
    expect((await mgr('-g', 'm', '-p', 74)).stdout).toBe(text + '\0'.repeat(16 - Buffer.byteLength(text)));
  });

  it.each([
    ['', 'no mode'],
    ['-z', 'unknown flag -z; see'],
    ['–s m', '"–s" has a typographic dash; did you mean -s?'],
    ['-a m −b100', 'typographic dash; did you mean -b100?'],
    ['-s m —json', 'typographic dash; did you mean --json?'],
    ['-s m -‑json', 'typographic dash; did you mean --json?'],
    ['–stat m', 'typographic dash; did you mean --stats?'],
    ['-a m - b 100', '"- b" has a space after its dash; did you mean -b?'],
    ['-a m – b100', 'a typographic dash and a space after its dash; did you mean -b100?'],
    ['-s m - - json', 'did you mean --json?'],
    ['--stat m', 'unknown flag --stat; did you mean --stats?'],
    ['-s m --jsno', 'did you mean --json?'],
    ['-s m -json', 'did you mean --json?'],
    ['-help', 'did you mean --help?'],
    ['-S m', 'did you mean -s?'],
    ['--s m', 'did you mean -s?'],
    ['--_ m', 'unknown flag --_'],
    ['-s m --no-json', 'unknown flag --no-json'],
    ['-f m -p 004a', 'write 0x004a'],
    ['--stats', '--stats must be followed by its MAP'],
    ['--check --check=m', '--check is given more than once'],
    ['--constructor', 'unknown flag'],
    ['-s', '-s must be followed by its MAP'],
    ['-c --json', '-c must be followed by its MAP'],
    ['-a m', '-b SIZE is missing'],
    ['-a m -b 1 -b 1', '-b is given more than once'],
    ['-s m --json --json', '--json is given more than once'],
    ['-s m --json=no', 'takes no value'],
    ['-s m -c n', 'two modes'],
    ['-s m -b 4', '-s does not use -b'],
    ['-s m n', 'unexpected argument "n"; see'],
    ['-a m 100', '"100"; if it is the SIZE, put -b before it'],
    ['-r m -p 74 100', 'put -b before it'],
    ['-f m 74', 'put -p before it'],
    ['-stats m', 'did you mean --stats?'],
    ['-s m -- json', 'did you mean --json?'],
    ['--re m', 'did you mean --resize or --repair or --replay or --reports?'],
    ['-a m -b 0', '1 or more'],
    ['-a m -b -5', '1 or more'],
    ['-a m -b 1e3', 'whole number'],
    ['-a m -b 18446744073709551620', 'too many digits'],
    ['-c m --links odd', 'chunk, data, field'],
    ['-w m -p 74', 'exactly one of'],
    ['-w m -p 74 --hex abc', 'pairs of hex digits'],
    ['--check', 'at least one'],
    ['--diff m', 'two maps'],
    ['--repair m', '-e MAP is missing'],
  ])('"%s" is a wrong call', async (call, message) => {
    const { mgr, list } = workspace();
    expectRefusal(await mgr(...call.split(' ').filter(Boolean)), 2, message);
    expect(list()).toEqual([]);
  });

  it('keeps the order of operands, attached or not, and takes a file whose name has a typographic dash', async () => {
    const { mgr, write } = withMap([]);
    for (const name of ['–s', 'true']) write(name, new Model().bytes());
    expect((await mgr('–s', '--check=m', 'true')).stdout.match(/^.*(?=: ok)/gm)).toEqual(['–s', 'm', 'true']);
  });

  it.each([
    ['mrege', ['merge']],
    ['Split', ['split']],
    ['bin', ['bins', 'bin-order']],
    ['colour', []],
    ['', []],
  ])('the names nearest to "%s" are %j', (typed, nearest) => {
    expect(nearestNames(typed, ['merge', 'split', 'bins', 'bin-order'])).toEqual(nearest);
  });

  it("shows the assignment's six calls when given nothing, and at the start of a help that has every option", async () => {
    const { mgr, memman } = workspace();
    const calls = ['-c MAP', '-i MAP', '-e MAP', '-s MAP', '-a MAP -b SIZE', '-f MAP -p ADDRESS'];
    const usage = `Usage:\n${calls.map((call) => `  memMapMgr ${call}  .+\n`).join('')}`;
    expectRefusal(await mgr(), 2, new RegExp(`${usage}$`));
    const help = (await mgr('--help')).stdout;
    expect(help).toMatch(new RegExp(`^${usage}.*-a, --allocate.*Examples:`, 's'));
    for (const name of Object.keys(OPTIONS)) expect(help).toMatch(new RegExp(`^ +(-\\w, )?--${name} `, 'm'));
    expectRefusal(await memman(), 2, 'memman N M [FILE]');
  });

  it('keeps control characters in a name away from the terminal', async () => {
    expectRefusal(
      await workspace().mgr('-s', 'a\x1b[2J\nb\x9b'),
      1,
      'a\\u001b[2J\\u000ab\\u009b: no such file',
    );
  });

  it('has a version and completion', async () => {
    const { mgr, sh } = workspace();
    expect((await mgr('--version')).stdout.trim()).toBe(
      JSON.parse(readFileSync(join(ROOT, 'package.json'))).version,
    );
    const complete = (words) =>
      sh(`eval "$(memMapMgr --completion)"; COMP_WORDS=(memMapMgr ${words}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1))
          _memMapMgr_yargs_completions; echo "\${COMPREPLY[*]}"`).stdout;
    expect(complete('--li')).toBe('--links\n');
    expect(complete('--links f')).toBe('field\n');
    expect(complete('-s ma')).toBe('\n');
  });

  it.each([
    ['r', true],
    ['--size 9 r', true],
    ['songs 4 32 r', false],
    ['4 32 r', false],
    ['--size r', false],
  ])('after "memman %s", offers commands: %s', async (words, isOffered) => {
    const offers = await completions(MEMMAN, words.split(' '));
    expect(offers.includes('resource-map')).toBe(isOffered);
  });
});

it.each([
  ['18.20.4', false],
  ['20.18.3', false],
  ['20.19.0', true],
  ['21.7.3', false],
  ['22.11.0', false],
  ['22.12.0', true],
  ['23.0.0', true],
])('Node %s is supported: %s', async (version, isSupported) => {
  const { run, write } = workspace();
  write('pose.cjs', `Object.defineProperty(process.versions, 'node', { value: '${version}' });`);
  const result = await run('node', ['-r', './pose.cjs', join(ROOT, 'bin/memman'), '--version']);
  if (isSupported) expect(result).toMatchObject({ status: 0, stderr: '' });
  else expectRefusal(result, 1, `needs Node 20.19+, 22.12+ or 23+, but this is Node ${version}`);
});

/** The kinds of syntax that the launchers may use, all of which ES5 has. */
const ES5_SYNTAX = `Program ExpressionStatement BlockStatement IfStatement ReturnStatement VariableDeclaration
  VariableDeclarator FunctionDeclaration FunctionExpression CallExpression MemberExpression BinaryExpression
  LogicalExpression UnaryExpression AssignmentExpression ObjectExpression Property Identifier Literal`.split(
  /\s+/,
);

function syntaxNewerThanEs5(node) {
  if (typeof node !== 'object' || node === null) return [];
  const isNewKind = node.type !== undefined && !ES5_SYNTAX.includes(node.type);
  const isNewForm =
    ['let', 'const'].includes(node.kind) ||
    ['**', '??'].includes(node.operator) ||
    ['async', 'generator', 'shorthand', 'method'].some((form) => node[form]);
  return isNewKind || isNewForm ? [node.type] : Object.values(node).flatMap(syntaxNewerThanEs5);
}

it('the launchers have no syntax newer than ES5', () => {
  const newSyntaxIn = (code) => syntaxNewerThanEs5(parseAst(code.replace(/^#!.*/, '')));
  expect(newSyntaxIn('let a; f(() => 1, { a })')).toHaveLength(3);
  for (const name of ['memMapMgr', 'memman', 'launch.js']) {
    expect(newSyntaxIn(readFileSync(join(ROOT, 'bin', name), 'utf8'))).toEqual([]);
  }
});
