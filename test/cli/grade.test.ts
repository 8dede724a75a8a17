import { mkdirSync, readdirSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { hasCompiler, studentInC } from '../support/c-student.js';
import { expectRefusal, workspace } from '../support/cli.js';

/** A name that a shell and a spreadsheet would both misread. */
const NAME = "=it's; $(a), prog";
const RIGHT = ['size - need > 8', 'size - need >= 8'];
const jsonLines = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

function withProgram(source) {
  const space = workspace();
  space.write(NAME, source, { mode: 0o755 });
  return { ...space, grade: (...args) => space.mgr('--grade', NAME, ...args) };
}

describe.skipIf(!hasCompiler)('a program in C', () => {
  it('passes when it is right', () => {
    const { status, stdout } = withProgram(studentInC(RIGHT)).grade(
      '--runs',
      1,
      '--seed',
      5,
      '--strict',
      '--json',
    );
    expect([status, JSON.parse(stdout)]).toMatchObject([
      0,
      { program: NAME, ok: true, score: 100, seed: 5, runs: 1, script: [], readings: [] },
    ]);
  });

  it('gets a line for each check, its failures, shell lines that show them, and a score', () => {
    const { grade, sh, mgr } = withProgram(studentInC(RIGHT, ['end < MAP_SIZE && !', '0 && !']));
    const { status, stdout } = grade('--runs', 0);
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /pass +free .*\n +fail +merge\n.*merge failed.*header of the chunk at 80 +21 +48 +20\n.*Score: 92%/s,
    );
    sh(stdout.match(/^ {4}'.*/gm).join('\n'));
    expect(mgr('--check', 'map.bin').stdout).toContain('unmerged');
  });

  it('has the user data put into the shell lines when the fault needs it', () => {
    const { grade, sh, mgr } = withProgram(
      studentInC(RIGHT, [
        '  file_chunk(chunk, end',
        '  if (end < 200) map[end + 5] = 0;\n  file_chunk(chunk, end',
      ]),
    );
    const report = JSON.parse(grade('--runs', 0, '--json').stdout);
    expect(report).toMatchObject({
      ok: false,
      rule: 'lost-data',
      problems: [],
      ending: { timedOut: false, signal: null, exitCode: 0, stderr: '' },
    });
    expect(report.script.map(([mode]) => mode).join(' ')).toBe('-c -a -a -a -f');
    expect([report.before[1], report.expected[1], report.actual[1]].map(({ used }) => used)).toEqual([
      true,
      false,
      false,
    ]);
    sh(report.shell.join('\n'));
    expect(mgr('-g', 'map.bin', '-p', 102).stdout).toBe('ite\0');
  });

  it('has the map written by the shell lines when its own calls cannot make it', () => {
    const { grade, sh, mgr } = withProgram(studentInC(['!myFree(value)', '1']));
    const { checks } = JSON.parse(grade('--runs', 0, '--json').stdout);
    sh(checks.find(({ name }) => name === 'split').shell.join('\n'));
    expect(JSON.parse(mgr('-s', 'map.bin', '--json').stdout).chunks[1]).toEqual({
      start: 80,
      size: 24,
      used: true,
    });
  });

  it('is marked beside others, in the order given, as CSV', () => {
    const { mgr, write } = withProgram(studentInC());
    write('right', studentInC(RIGHT), { mode: 0o755 });
    const { status, stdout } = mgr('--grade', NAME, 'missing', 'right', '--runs', 0, '--format', 'csv');
    expect([status, ...stdout.split('\n')]).toEqual([
      1,
      'program,score,create,import,export,stats,allocate,split,best-fit,no-room,free,merge,bins,keeps-data,random,bad-free,bad-size,bad-file',
      `"'${NAME}",92.31${',pass'.repeat(5)},fail${',pass'.repeat(10)}`,
      `missing,0,blocked: no such file or folder${',blocked'.repeat(15)}`,
      `right,100${',pass'.repeat(16)}`,
      '',
    ]);
  });
});

it("--format gradescope gives Gradescope's results.json", () => {
  const { score, output } = JSON.parse(
    workspace().mgr('--grade', 'missing', '--format', 'gradescope').stdout,
  );
  expect([score, output]).toEqual([0, expect.stringContaining('no such file')]);
});

it.each([
  ['a crash', 'kill -SEGV $$', 'The program was killed by SIGSEGV'],
  ['a crash behind a wrapper', 'exit 139', 'killed by SIGSEGV'],
  [
    'no map, with what it said',
    "printf 'oops\\033[2J' >&2; exit 3",
    /no file named map.bin.*exited with 3.*oops\\u001b/s,
  ],
  ['a pipe for a map', 'mkfifo map.bin', 'no file named map.bin'],
  ['a program that removes its folder', 'rm -r "$PWD"', 'no file named map.bin'],
  ['a map of another size', 'echo hello >map.bin', 'it has 6 bytes'],
])('reports %s', (_, script, report) => {
  expect(withProgram(`#!/bin/sh\n${script}`).grade()).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(report),
  });
});

it.each(['a hang', 'SIGINT', 'SIGQUIT'])('leaves no process and no folder after %s', async (ending) => {
  const { start, path, list, write, sh } = workspace();
  mkdirSync(path('tmp'));
  sh('mkfifo pipe');
  // The program's own child holds the pipe open, so `cat` ends only when that child is dead.
  const watcher = start('cat', 'pipe');
  const started = path('started');
  write(
    'prog',
    `#!/bin/sh\n[ -e "${started}" ] && exit\n(touch "${started}"; exec sleep 600) >"${path('pipe')}" & wait`,
    { mode: 0o755 },
  );
  const timeout = ending === 'a hang' ? 1000 : 100_000;
  const { child, done } = start(
    'sh',
    '-c',
    `ulimit -c 0; TMPDIR=$PWD/tmp exec memMapMgr --grade prog --timeout ${timeout}`,
  );
  await vi.waitUntil(() => list().includes('started'), 30_000);
  if (ending !== 'a hang') child.kill(ending);
  expect((await done).stdout.includes('Score: 0%')).toBe(ending === 'a hang');
  expect(readdirSync(path('tmp'))).toEqual([]);
  expect((await watcher.done).status).toBe(0);
});

it('gives each program that cannot be started a row with its cause, and grades the rest', () => {
  const { mgr, write } = workspace();
  const causes = [
    ['source.c', 'int main;', 'is a source file'],
    ['no-shell', '#!/no/such/shell\n', 'names "/no/such/shell"'],
    ['no-python', '#!/usr/bin/env no-such-python\n', 'names "no-such-python"'],
    ['windows', '#!/bin/sh\r\n', 'CRLF'],
    ['marked', '\ufeff#!/bin/sh\n', 'byte-order mark'],
    ['empty', '', 'is empty'],
    ['a.o', Buffer.from(`7f454c46${'00'.repeat(12)}0100`, 'hex'), 'is an object file'],
    process.platform === 'darwin'
      ? ['linux', Buffer.from('7f454c46', 'hex'), 'is a Linux program']
      : ['mac', Buffer.from('cffaedfe', 'hex'), 'is a macOS program'],
    ['idle', '#!/bin/sh\n', 'failed: create'],
  ];
  for (const [name, content] of causes) write(name, content, { mode: 0o755 });
  write('plain', '#!/bin/sh\n');
  causes.push(['plain', '', 'permission denied'], ['missing', '', 'no such file'], ['./', '', 'is a folder']);
  const { status, stdout, stderr } = mgr('--grade', ...causes.map(([name]) => name));
  expect(stdout.split('\n').slice(1, -1)).toEqual(
    causes.map(([name, , cause]) => expect.stringMatching(`^  ${name} +0%  .*${cause}`)),
  );
  expect([status, stderr]).toEqual([1, expect.stringContaining('missing: no such file')]);
  expect(jsonLines(mgr('--grade=missing', 'idle', '--json').stdout)).toMatchObject([
    { program: 'missing', ok: false, score: 0, script: [], message: 'no such file or folder' },
    { program: 'idle', ok: false, score: 0, script: [['-c', 'map.bin']], rule: 'no-map', actual: null },
  ]);
});

it.each([
  ['--grade', 'at least one PROGRAM'],
  ['--grade a b --format gradescope', 'one PROGRAM, not 2'],
  ['--grade a --format csv --json', 'two forms'],
])('"%s" is a wrong call', (call, message) => {
  expectRefusal(workspace().mgr(...call.split(' ')), 2, message);
});
