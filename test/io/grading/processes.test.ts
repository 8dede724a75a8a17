import { mkdirSync, readdirSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { workspace } from '../../support/cli.js';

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
});
