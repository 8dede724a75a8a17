import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, it, vi } from 'vitest';
import { expectRefusal, ROOT, workspace } from '../support/cli.js';

const [{ text: STUDENT }] = buildSync({
  entryPoints: [join(ROOT, 'test/grade/student-main.ts')],
  bundle: true,
  platform: 'node',
  write: false,
}).outputFiles;

/** A name that a shell would misread. */
const NAME = "it's; $(a) prog";

function withProgram(source, env = {}) {
  const space = workspace(env);
  space.write(NAME, source, { mode: 0o755 });
  return { ...space, grade: (...args) => space.mgr('--grade', NAME, ...args) };
}

const withStudent = (quirk) => withProgram(`#!${process.execPath}\n${STUDENT}`, { QUIRK: quirk });

it('passes memMapMgr itself', () => {
  const { status, stdout } = workspace().mgr('--grade', 'memMapMgr', '--runs', 0, '--seed', 5, '--json');
  expect([status, JSON.parse(stdout)]).toMatchObject([0, { ok: true, seed: 5, script: [] }]);
});

it('prints shell lines that show the fault, with the expected and actual chunks', () => {
  const { grade, sh, mgr } = withStudent('no-merge');
  const { status, stdout } = grade();
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /missed-merge.*unmerged at .*expected +72\+65464 free\n +actual +72\+8 free, 80\+8 free/s,
  );
  sh(stdout.match(/^ {2}'.*/gm).join('\n'));
  expect(mgr('--check', 'map.bin').stdout).toContain('unmerged');
});

it('puts the user data into the shell lines when the fault needs it', () => {
  const { grade, sh, mgr } = withStudent('loses-data');
  const { ok, rule, script, shell } = JSON.parse(grade('--json').stdout);
  expect([ok, rule, script.map(([mode]) => mode).join(' ')]).toEqual([false, 'lost-data', '-c -a -a -f']);
  sh(shell.join('\n'));
  expect(mgr('-g', 'map.bin', '-p', 82).stdout).toBe('dat\0');
});

it.each([
  ['a crash', 'kill -SEGV $$', 'crash: the program was killed by SIGSEGV'],
  ['a crash behind a wrapper', 'exit 139', 'crash'],
  [
    'no map, with what it said',
    "printf 'oops\\033[2J' >&2; exit 3",
    /no-map: map.bin: no such file.*exited with 3.*oops\\u001b/s,
  ],
  ['a pipe for a map', 'mkfifo map.bin', 'no-map'],
])('reports %s', (_, script, report) => {
  expect(withProgram(`#!/bin/sh\n${script}`).grade()).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(report),
  });
});

it.each(['a hang', 'an interrupt'])('leaves no process and no folder after %s', async (ending) => {
  const { start, path, list, write, sh } = workspace();
  mkdirSync(path('tmp'));
  sh('mkfifo pipe');
  // The program's own child holds the pipe open, so `cat` ends only when that child is dead.
  const watcher = start('cat', 'pipe');
  write('prog', `#!/bin/sh\n(touch "${path('started')}"; exec sleep 600) >"${path('pipe')}" & wait`, {
    mode: 0o755,
  });
  const timeout = ending === 'a hang' ? 1000 : 100_000;
  const { child, done } = start(
    'env',
    `TMPDIR=${path('tmp')}`,
    'memMapMgr',
    '--grade',
    'prog',
    '--timeout',
    timeout,
  );
  await vi.waitUntil(() => list().includes('started'), 30_000);
  if (ending === 'an interrupt') child.kill('SIGINT');
  expect((await done).stdout.includes('hang: the call did not end within 1000 ms')).toBe(ending === 'a hang');
  expect(readdirSync(path('tmp'))).toEqual([]);
  expect((await watcher.done).status).toBe(0);
});

it('says why a program cannot be started', () => {
  const { mgr, write } = workspace();
  write('source.c', 'int main;');
  expectRefusal(mgr('--grade', 'missing'), 1, 'missing: no such file');
  expectRefusal(mgr('--grade', './'), 1, 'is a folder');
  expectRefusal(mgr('--grade', 'source.c'), 1, 'permission denied');
});
