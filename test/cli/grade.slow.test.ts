import { describe, expect, it } from 'vitest';
import { studentInC } from '../support/c-student.js';
import { workspace } from '../support/cli.js';
import { needs } from '../support/needs.js';
import { csvRows, linesToRun, NAME, REQUIRED, RIGHT, withProgram } from './grade-support.js';

const jsonLines = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

describe('a program in C', needs('a C compiler'), () => {
  it('has the user data put into the shell lines when the fault needs it', async () => {
    const { grade, sh, mgr } = withProgram(
      studentInC(RIGHT, [
        '  file_chunk(chunk, end',
        '  if (end < 200) map[end + 5] = 0;\n  file_chunk(chunk, end',
      ]),
    );
    const report = JSON.parse((await grade('--runs', 0, '--json')).stdout);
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
    expect((await mgr('-g', 'map.bin', '-p', 114, '-b', 4)).stdout).toBe('ite\0');
  });

  it('has the map written by the shell lines when its own calls cannot make it', async () => {
    const { grade, sh, mgr } = withProgram(studentInC(['!myFree(value)', '1']));
    const { checks } = JSON.parse((await grade('--runs', 0, '--json')).stdout);
    sh(checks.find(({ name }) => name === 'split').shell.join('\n'));
    expect(JSON.parse((await mgr('-s', 'map.bin', '--json')).stdout).chunks[1]).toEqual({
      start: 80,
      size: 24,
      used: true,
    });
  });

  it('is marked beside others, in the order given, as CSV', async () => {
    const { mgr, write } = withProgram(studentInC());
    write('right', studentInC(RIGHT), { mode: 0o755 });
    const { status, stdout } = await mgr('--grade', NAME, 'missing', 'right', '--runs', 0, '--format', 'csv');
    const judged = REQUIRED - 1;
    const score = String(Number(((100 * (judged - 1)) / judged).toFixed(2)));
    const plain = { cause: '', id: '', notes: '', create: 'pass', random: 'blocked', 'bad-file': 'pass' };
    expect([status, ...csvRows(stdout)]).toMatchObject([
      1,
      { ...plain, program: `'${NAME}`, name: `'${NAME}`, score, split: 'fail' },
      { program: 'missing', name: 'missing', score: '0', create: 'blocked', cause: 'no such file or folder' },
      { ...plain, program: 'right', name: 'right', score: '100', split: 'pass' },
    ]);
  });
});

it.each(['./wrapper', 'my bin/wrapper', '$PWD/wrapper', 'on-the-path'])(
  'the shell lines for the script %s work where it is run, and leave the map there alone',
  (program) => {
    const { sh, write } = workspace();
    // Like many wrappers, it finds the real program beside itself.
    write('wrapper', '#!/bin/sh\nexec sh "$(dirname "$0")/real" "$@"', { mode: 0o755 });
    write('real', 'echo too short >"$2"');
    sh('echo mine >map.bin; mkdir "my bin"; cp wrapper real "my bin"; cp wrapper "my bin/on-the-path"');
    const inShell = (lines) => sh(`PATH="$PWD/my bin:$PATH"\n${lines}`).stdout;
    const report = inShell(`memMapMgr --grade "${program}" --only create`);
    expect([inShell(`${linesToRun(report)}cat map.bin`), inShell('cat map.bin')]).toEqual([
      'too short\n',
      'mine\n',
    ]);
  },
);

it("--format gradescope gives Gradescope's results.json", async () => {
  const { score, output } = JSON.parse(
    (await workspace().mgr('--grade', 'missing', '--format', 'gradescope')).stdout,
  );
  expect([score, output]).toEqual([0, expect.stringContaining('no such file')]);
});

it.each([
  ['a crash', 'kill -SEGV $$', 'The program was killed by SIGSEGV'],
  ['a crash behind a wrapper', 'exit 139', 'killed by SIGSEGV'],
  [
    'no map, with what it said',
    "printf 'oops\\033[2J' >&2; exit 3",
    /no file named map.bin.*stderr:\n.*oops\\u001b.*exited with 3/s,
  ],
  ['what it printed on stdout', 'echo Unknown option', /stdout:\n +\| Unknown option\n/],
  ['a pipe for a map', 'mkfifo map.bin', 'no file named map.bin'],
  ['a program that removes its folder', 'rm -r "$PWD"', 'no file named map.bin'],
  ['a map of another size', 'echo hello >map.bin', 'it has 6 bytes'],
])('reports %s', async (_, script, report) => {
  expect(await withProgram(`#!/bin/sh\n${script}`).grade()).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(report),
  });
});

it('gives a row to a program that cannot be started, and grades the rest', async () => {
  const { mgr, write } = workspace();
  write('idle', '#!/bin/sh\n', { mode: 0o755 });
  expect(jsonLines((await mgr('--grade=missing', 'idle', '--json')).stdout)).toMatchObject([
    { program: 'missing', ok: false, score: 0, script: [], message: 'no such file or folder' },
    { program: 'idle', ok: false, score: 0, script: [['-c', 'map.bin']], rule: 'no-map', actual: null },
  ]);
});
