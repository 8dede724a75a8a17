/** Several users in one folder. They are bare numbers, which only root can take on. */
import { chmodSync, chownSync, mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { expectRefusal, ROOT, workspace } from '../support/cli.js';
import { Model } from '../support/model.js';
import { needs } from '../support/needs.js';

const [ANN, BOB, TEAM] = [61001, 61002, 61000];

/** Ann's map in Ann's folder, both of the team's group. */
function sharedFolder(folderMode = 0o770) {
  const space = workspace();
  space.write('m', new Model().bytes());
  for (const [name, mode] of [
    ['.', folderMode],
    ['m', 0o660],
  ]) {
    chownSync(space.path(name), ANN, TEAM);
    chmodSync(space.path(name), mode);
  }
  // The code is loaded while still root, since the checkout may be closed to others.
  const as = (user, script) =>
    space.run('node', [
      '--input-type=module',
      '-e',
      `
      import { updateMap } from '${join(ROOT, 'dist/lib/node.js')}';
      import { main } from '${join(ROOT, 'dist/cli/memMapMgr.cjs')}';
      process.setgroups([${TEAM}]); process.setgid(${user}); process.setuid(${user}); process.umask(0o077);
      const { uptime } = process;
      process.uptime = () => 10 * uptime();
      ${script}`,
    ]);
  return {
    ...space,
    allocate: (user) =>
      as(user, `process.exitCode = await main({ argv: ['-am', '-b4'], env: {}, stdout: 1, stderr: 2 })`),
    dieSaving: (user) => as(user, `updateMap('m', () => process.kill(process.pid, 'SIGKILL'))`),
  };
}

describe('in a shared folder', needs('root'), () => {
  it('a member keeps the group and mode, so the owner can go on; root keeps the owner too', async () => {
    const { allocate, path } = sharedFolder();
    expect((await allocate(BOB)).stdout).toBe('74\n');
    expect(statSync(path('m'))).toMatchObject({ gid: TEAM, mode: 0o100660 });
    expect([(await allocate(ANN)).stdout, (await allocate(0)).stdout]).toEqual(['82\n', '90\n']);
    expect(statSync(path('m'))).toMatchObject({ uid: ANN, gid: TEAM });
  });

  it.each([
    ['a member', BOB, 0o770],
    ['root', 0, 0o700],
    ['root, under the sticky bit', 0, 0o1777],
  ])('the owner clears the lock of %s', async (_, user, folderMode) => {
    const { allocate, dieSaving, list } = sharedFolder(folderMode);
    await dieSaving(user);
    expect(list()).toEqual(['.m.lock', 'm']);
    expect([(await allocate(ANN)).stdout, list()]).toEqual(['74\n', ['m']]);
  });

  it('a lock folder that was never shared is removed if it is empty, and else named', async () => {
    const { allocate, path, write } = sharedFolder();
    mkdirSync(path('.m.lock'), 0o700);
    expect((await allocate(ANN)).stdout).toBe('74\n');
    mkdirSync(path('.m.lock'), 0o755);
    write('.m.lock/1-3000-old.draft', '');
    expectRefusal(await allocate(ANN), 1, /another user left .*\.m\.lock/);
  });

  it.each([
    [0o750, /m: .*its folder .* is not writable/],
    [0o1770, /m: .*its folder .* lets only a file's owner replace it/],
  ])('a refusal by a folder of mode %i is blamed on the folder', async (folderMode, message) => {
    const { allocate, list } = sharedFolder(folderMode);
    expectRefusal(await allocate(BOB), 1, message);
    expect(list()).toEqual(['m']);
  });
});
