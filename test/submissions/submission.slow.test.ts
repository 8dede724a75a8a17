import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import { withTemporaryFolder } from '../../src/process/temporary-folder.js';
import { runBuildCommand } from '../../src/submissions/build/build-command.js';
import { executableOf } from '../../src/submissions/run/program-file.js';
import { needs } from '../support/needs.js';
import { classroom, inFolder, makefile, NEVER, script, tarOf } from './support.js';

const MIB = 2 ** 20;
const A2 = { path: 'A2/Makefile', content: makefile('right') };

describe('a real submission, with all its oddities', needs('a C compiler', 'zip', 'GNU tar'), () => {
  it.each([
    ['a folder', 'mv in "Zoë B.tar"'],
    ['a tar file', 'tar -C in --owner=61001 -cf "Zoë B.tar" .'],
    ['a tar file of the oldest kind', 'tar -C in --format=v7 -cf "Zoë B.tar" .'],
    ['a gzipped tar file', 'tar -C in --format=pax -czf "Zoë B.tar" .'],
    ['a zip file', 'cd in; zip -qry "../Zoë B.tar" .'],
  ])('is built from its sources, as %s named .tar', async (_, pack) => {
    const { files, sh, built } = classroom();
    files({
      'in/A2/makefile': 'all: memMapMgr\nmemMapMgr: main.o\n\t./link.sh\n',
      'in/A2/link.sh': script('test "$(ls -A | grep -c "^\\.")" = 0 && cc -o memMapMgr main.o'),
      'in/A2/main.c':
        '#include <stdio.h>\n#include "alias.h"\n#include "é è.h"\nint main(void) { puts(A B); }',
      'in/A2/include/a.h': '#define A "fr"',
      'in/A2/é è.h': '#define B "esh"',
      'in/A2/main.o': Buffer.from('cffaedfe', 'hex'),
      'in/A2/memMapMgr': script('echo stale'),
      'in/A2/._main.c': '',
      'in/A2/.DS_Store': '',
      'in/A2/Test/Makefile': makefile('test'),
      'in/A2 2/Makefile': makefile('copy'),
      'in/__MACOSX/Makefile': makefile('mac'),
      'in/._Makefile': '',
    });
    sh(
      `(cd in/A2; ln -s include/a.h alias.h; touch -t 203701010000 main.o memMapMgr; chmod 600 main.c; chmod 700 .); ${pack}`,
    );
    expect(await built('Zoë B.tar')).toEqual({
      prints: 'fresh',
      command: './memMapMgr',
      notes: [],
    });
  });
});

it.each([
  ['the topmost makefile', { Makefile: makefile('right'), 'A2/Makefile': makefile('deeper') }],
  ['A2 in a tie', { 'A1/Makefile': makefile('first'), 'A2/Makefile': makefile('right') }],
  ['anything but tests in a tie', { 'Test/Makefile': makefile('test'), 'src/Makefile': makefile('right') }],
  ['a makefile in any letter case', { MakeFile: makefile('right') }],
  ['the first target, for want of "all"', { Makefile: makefile('right').replace('all:', 'first:') }],
  ['"all", though it is not first', { Makefile: `clean:\n\tfalse\n${makefile('right')}` }],
  ['memMapMgr among others', { Makefile: `${makefile('test', 'a')}${makefile('right', 'MEMMAPMGR')}` }],
  ['the only executable that was made', { Makefile: makefile('right', 'a2'), 'run.sh': script('') }],
  [
    'a program, and not the shared library beside it',
    { Makefile: makefile('lib', 'libheap.so.1') + makefile('right', 'a2') },
  ],
  ['a program that replaces a stale one', { Makefile: makefile('right', 'a2'), a2: '\x7fELF' }],
])('takes %s', async (_, contents) => {
  const { files, built } = classroom();
  files(inFolder('in', contents));
  expect(await built('in')).toMatchObject({ prints: 'right' });
});

it('runs a build command beside the makefile, or else in A2, and notes the name of the program', async () => {
  const { files, built } = classroom();
  files({ 'ann/src/Makefile': '', 'ann/src/main': script('echo ann') });
  files({ 'bob/work/A2/main': script('echo bob'), 'bob/work/notes': '' });
  const build = 'cp main a.out';
  expect([await built('ann', { build }), await built('bob', { build })]).toEqual(
    ['ann', 'bob'].map((prints) => ({
      prints,
      command: './a.out',
      notes: ['The program is named "a.out", not memMapMgr.'],
    })),
  );
});

it('is not steered by the flags of a make that started it', async () => {
  const { files, built } = classroom();
  files({ 'in/Makefile': makefile('right') });
  vi.stubEnv('MAKEFLAGS', 'n');
  expect(await built('in')).toMatchObject({ prints: 'right' });
});

describe('nothing outside the copy changes', () => {
  it('through the entries and links of a tar file', async () => {
    const { files, built, path } = classroom();
    files({ 'outside/kept': 'kept' });
    const link = (name, linkpath, type = 'SymbolicLink') => ({ path: name, linkpath, type });
    files({
      'in.tar': tarOf(
        {
          path: 'A2/Makefile',
          content: `${makefile('right')}\t-for f in file hard up/new; do echo x >$$f; done\n`,
        },
        { path: '../../../outside/climbed', content: 'x' },
        { path: path('outside/absolute'), content: 'x' },
        link('A2/folder', path('outside')),
        { path: 'A2/folder/through', content: 'x' },
        link('A2/folder/link', 'through'),
        link('A2/file', path('outside/kept')),
        link('A2/hard', path('outside/kept'), 'Link'),
        link('A2/top', '..'),
        link('A2/up', 'top/../../../outside'),
      ),
    });
    expect(await built('in.tar')).toMatchObject({
      prints: 'right',
      notes: ['file', 'hard', 'up'].map((name) => expect.stringContaining(`link "A2/${name}" was left out`)),
    });
    expect([readdirSync(path('outside')), readFileSync(path('outside/kept'), 'utf8')]).toEqual([
      ['kept'],
      'kept',
    ]);
  });

  it('through the links of a folder, though a linked file can be read', async () => {
    const { files, built, path, sh } = classroom();
    files({ 'outside/word': 'right', 'in/sub/own': 'own' });
    sh(
      'ln -s $PWD/outside/word $PWD/outside in; ln -s $PWD/in/sub in/alias; ln -s loop in/loop; mkfifo in/pipe',
    );
    const build = `printf '#!/bin/sh\\necho %s %s' $(cat word) $(cat alias/own) >memMapMgr; chmod +x memMapMgr;
      echo x >word; echo x >alias/own; echo x >outside/new; true`;
    expect(await built('in', { build })).toMatchObject({ prints: 'right own' });
    expect(readdirSync(path('outside'))).toEqual(['word']);
    expect(['outside/word', 'in/sub/own'].map((name) => readFileSync(path(name), 'utf8'))).toEqual([
      'right',
      'own',
    ]);
  });
});

it('follows a hard link within a tar file', async () => {
  const { files, built } = classroom();
  const link = { path: 'A2/Makefile', type: 'Link', linkpath: 'old/rules' };
  files({ 'in.tar': tarOf({ ...A2, path: 'old/rules' }, link) });
  expect(await built('in.tar')).toMatchObject({ prints: 'right' });
});

describe('a limit', () => {
  const folders = (count) => Array.from({ length: count }, () => ({ path: 'A2/', type: 'Directory' }));

  it('allows 10,000 entries, and no more', async () => {
    const { files, built } = classroom();
    files({ 'most.tar': tarOf(A2, ...folders(9999)), 'more.tar': tarOf(A2, ...folders(10_000)) });
    expect([await built('most.tar'), await built('more.tar')]).toMatchObject([
      { prints: 'right' },
      { cause: 'holds more than 10,000 files and folders' },
    ]);
  });

  it('does not count what the copy leaves out', async () => {
    const { files, built } = classroom();
    const objects = Array.from({ length: 10_001 }, (_, n) => ({ path: `A2/.git/objects/${n}` }));
    files({ 'in.tar': tarOf(A2, ...objects) });
    expect(await built('in.tar')).toMatchObject({ prints: 'right' });
  });

  it('counts all the layers together', async () => {
    const { files, built } = classroom();
    files({ 'in.tar': tarOf({ path: 'A2.tar', content: tarOf(A2, ...folders(5000)) }, ...folders(5000)) });
    expect(await built('in.tar')).toMatchObject({
      fault: 'unclear',
      cause: 'holds more than 10,000 files and folders',
    });
  });

  it('counts the folders that a name implies', async () => {
    const { files, built } = classroom();
    const deep = Array.from({ length: 300 }, (_, n) => ({ path: `${n}/${'a/'.repeat(40)}file` }));
    files({ 'in.tar': tarOf(A2, ...deep) });
    expect((await built('in.tar')).cause).toBe('holds more than 10,000 files and folders');
  });

  it('refuses more than 256 MiB by the sizes alone', async () => {
    const { files, built, sh } = classroom();
    files({ 'in.tar': tarOf(A2, { path: 'film', size: 256 * MIB }), 'in/Makefile': A2.content });
    sh(`dd if=/dev/null of=in/film bs=${MIB} seek=256`);
    for (const name of ['in.tar', 'in']) expect((await built(name)).cause).toBe('holds more than 256 MiB');
  });
});

const NO_ARCHIVE = 'cannot be unpacked: it is not a tar, tar.gz or zip file';
const DAMAGED = 'cannot be unpacked: it is damaged or cut short';

it.each([
  ['a RAR file', 'Rar!\x1a\x07', 'cannot be unpacked: it is in RAR format'],
  ['an xz file', Buffer.from('fd377a585a00', 'hex'), 'cannot be unpacked: it is in xz format'],
  ['a bzip2 file', 'BZh91AY&SY', 'cannot be unpacked: it is in bzip2 format'],
  ['a tar file that is cut between two files', tarOf(A2).subarray(0, 1030), DAMAGED],
  ['half a tar file', tarOf(A2).subarray(0, 530), DAMAGED],
  ['half a gzip file', gzipSync(tarOf(A2)).subarray(0, 100), DAMAGED],
  ['half a zip file', 'PK\x03\x04', DAMAGED],
  ['a spoilt header', tarOf(A2, A2).fill(7, 1030, 1031), DAMAGED],
  ['a file that is a folder too', tarOf({ path: 'A2' }, A2), 'cannot be unpacked: file already exists'],
])('leaves %s unmarked', async (_, bytes, cause) => {
  const { write, built } = classroom();
  write('in.tar', bytes);
  expect(await built('in.tar')).toMatchObject({
    fault: 'unclear',
    cause: expect.stringMatching(`^${cause}[^/]*$`),
  });
});

it.each([
  ['an empty file', '', NO_ARCHIVE],
  ['a web page', '<html>'.repeat(200), NO_ARCHIVE],
  ['a gzipped source', gzipSync('int main;'), NO_ARCHIVE],
  ['an empty archive', tarOf(), 'has no makefile'],
  ['an empty zip file', `PK\x05\x06${'\0'.repeat(18)}`, 'has no makefile'],
  [
    'no target but a stale program',
    tarOf({ path: 'Makefile', content: 'all:' }, { path: 'memMapMgr', mode: 0o755, content: script('') }),
    'its build makes no program',
  ],
  [
    'two programs',
    tarOf({ ...A2, content: makefile('', 'a') + makefile('', 'b') }),
    'makes no memMapMgr, but 2 .*"a" and "b"',
  ],
])('blames the submission for %s', async (_, bytes, cause) => {
  const { write, built } = classroom();
  write('in.tar', bytes);
  expect(await built('in.tar')).toMatchObject({
    fault: 'submission',
    cause: expect.stringMatching(`^[^/]*${cause}[^/]*$`),
  });
});

it('gives the cause for a zip file that is damaged or locked', needs('zip'), async () => {
  const { files, built, sh, read } = classroom();
  files({ Makefile: A2.content });
  sh('zip -q0 plain.zip Makefile; zip -qP secret locked.zip Makefile');
  const plain = Buffer.from(read('plain.zip'));
  files({ 'damaged.zip': plain.fill('R', plain.indexOf('right'), plain.indexOf('right') + 1) });
  expect([(await built('damaged.zip')).cause, (await built('locked.zip')).cause]).toEqual([
    'cannot be unpacked: Makefile is damaged',
    'cannot be unpacked: it needs a password',
  ]);
});

describe('a build that fails', () => {
  it('shows a multiple definition after any number of warnings', needs('a C compiler'), async () => {
    const { files, built } = classroom();
    files({
      'in/heap.h': `${'#warning error: none\n'.repeat(200)}int heap;`,
      'in/a.c': '#include "heap.h"\nint main(void) { return heap; }',
      'in/b.c': '#include "heap.h"',
      'in/Makefile': 'all:\n\t@$(CC) -g -o memMapMgr a.c b.c\n',
    });
    const { cause, lines } = await built('in', { build: 'make all CC="cc -fno-common"' });
    expect([cause, lines[0]]).toEqual([
      'does not build',
      expect.stringMatching(/multiple definition|duplicate symbol/),
    ]);
    expect(lines.join()).not.toMatch(/memmapmgr-|warning/);
    expect(await built('in', { build: 'make all CC="cc -fcommon"' })).toMatchObject({
      command: './memMapMgr',
    });
  });

  it(
    "shows the compiler's first errors, and blames no machine for words in the source",
    needs('a C compiler'),
    async () => {
      const { files, built } = classroom();
      files({
        'in/a.c': `int a = b; // malloc: No space left on device\n${'int c = ;\n'.repeat(50)}`,
        'in/Makefile': 'all: a.o',
      });
      const { lines } = await built('in');
      expect(lines.slice(0, 2)).toEqual([
        expect.stringMatching(/^a.c:1:9: error: /),
        expect.stringContaining('int a = b;'),
      ]);
      expect(lines.length).toBeLessThanOrEqual(20);
    },
  );

  it.each([
    ['all:\n    spaces', 'does not build', /missing separator/],
    ['all: gone.c', 'does not build', /No rule to make target .gone.c/],
    ['all: a gone.c\na:\n\techo warnings', 'does not build', /^make: .*No rule to make target .gone.c/],
    ['all:\n\tno-such-cc', 'does not build', /no-such-cc: /],
    [`all:\n\t@yes ${'flood'.repeat(20)}`, 'its build prints more than 64 MiB', /^(flood)+$/m],
    ['all:\n\tdd if=/dev/null of=huge bs=1048576 seek=257', 'does not build', /size limit/],
  ])('%j: %s', async (rules, cause, line) => {
    const { files, built } = classroom();
    files({ 'in/Makefile': rules });
    const result = await built('in');
    expect([result.cause, result.lines.join('\n')]).toEqual([cause, expect.stringMatching(line)]);
  });

  it("shows the compiler's error behind a step that does not matter", needs('a C compiler'), async () => {
    const { files, built } = classroom();
    files({ 'in/a.c': 'int a = b;', 'in/Makefile': 'all: clean a.o\nclean:\n\trm *.o' });
    expect((await built('in')).lines[0]).toMatch(/^a.c:1:9: error: /);
  });

  it('is stopped if it hangs', async () => {
    classroom();
    const hang = (folder) => runBuildCommand('sleep 600', { cwd: folder, folder, abort: NEVER }, 200);
    expect((await withTemporaryFolder(hang)).failure).toMatch('does not build within');
  });

  it.each([
    [
      'its own test, afterwards',
      'all: memMapMgr test\ntest:\n\t@echo 3 tests failed; false\n',
      '3 tests failed',
    ],
    ['a bare rm, beforehand', 'all: clean memMapMgr\nclean:\n\trm memMapMgr\n', 'memMapMgr'],
  ])('only in %s, gives the program and a note', async (_, rules, error) => {
    const { files, built } = classroom();
    files({ 'in/Makefile': rules + makefile('right'), 'in/memMapMgr': script('echo stale') });
    expect(await built('in')).toMatchObject({
      prints: 'right',
      notes: [expect.stringMatching(`^The build made the program, but .*${error}`)],
    });
  });

  it('is not rescued by some other program that it has made', async () => {
    const { files, built } = classroom();
    files({ 'in/Makefile': `all: memMapMgr\nmemMapMgr:\n\tfalse\n${makefile('test', 'tester')}` });
    expect((await built('in')).cause).toBe('does not build');
  });
});

it.each([
  ['source.c', 'int main;', 'is a source file'],
  ['no-shell', '#!/no/such/shell\n', 'names "/no/such/shell"'],
  ['windows', '#!/bin/sh\r\n', 'CRLF'],
  ['marked', '\ufeff#!/bin/sh\n', 'byte-order mark'],
  ['empty', '', 'is empty'],
  ['plain', 'echo', 'permission denied'],
])('says why the program %s cannot be started', (name, content, cause) => {
  const { files, path } = classroom();
  files({ [name]: content });
  expect(() => executableOf(path(name))).toThrow(cause);
});

const elf = (bits, rest) => `7f454c46${bits}${'00'.repeat(11)}${rest}`;

it.each([
  ['an object file', elf('02', '01003e00')],
  ['a program for macOS', 'cffaedfe0c000001'],
  ['a program for Windows', '4d5a9000'],
  ['a program for another processor;', elf('02', '0200fe7f')],
  ['a program for another processor (RISC-V)', elf('01', '0200f300')],
  ['not a program for this machine', '25504446000102'],
])('does not let a shell run what is %s', needs('Linux'), (kind, bytes) => {
  const { write, path } = classroom();
  write('program', Buffer.from(bytes, 'hex'), { mode: 0o755 });
  expect(() => executableOf(path('program'))).toThrow(`is ${kind}`);
});
