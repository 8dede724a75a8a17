import { constants } from 'node:os';
import { afterEach, expect, it, vi } from 'vitest';
import { updateMap } from '../../src/node.js';
import { expectRefusal, workspace } from '../support/cli.js';
import { firstDifference, Model } from '../support/model.js';

/** The errors that the next syncs of a file and of a folder, and the next removals of a folder, will meet. */
const faults = vi.hoisted(() => ({ file: [], folder: [], removal: [] }));
vi.mock('node:fs', async (original) => {
  const fs = await original();
  const meet = (errors) => {
    if (errors.length > 0) throw errors.shift();
  };
  return {
    ...fs,
    fsyncSync: (fd) => meet(fs.fstatSync(fd).isFile() ? faults.file : faults.folder),
    rmdirSync: (path) => meet(faults.removal) ?? fs.rmdirSync(path),
  };
});
afterEach(() => vi.restoreAllMocks());

/** A system error as Node throws it, which is without a name if Node has none. */
function systemError(name) {
  const errno = -constants.errno[name];
  const code = name === 'EIO' ? name : `Unknown system error ${errno}`;
  return Object.assign(new Error(`${code}: ${code}, fsync`), { code, errno });
}

function failingAt(step, name) {
  const space = workspace();
  space.write('m', Model.of([8]).bytes());
  space.write('t', 'a 0 4\n');
  faults[step] = [systemError(name)];
  return { ...space, holds: (sizes) => firstDifference(space.read('m'), Model.of(sizes).bytes()) === -1 };
}

it.each([
  ['-a m -b 4', /^82\n$/],
  ['-r m -p 74 -b 8', /^74\n$/],
  ['-f m -p 74', /^$/],
  ['-w m -p 74 --text a', /^$/],
  ['-c m', /^$/],
  ['-i m -e out', /valid/],
  ['--repair m -e out', /./],
  ['--replay t -e out', /operations/],
  ['-s m --html out', /used/],
])('%s succeeds with a warning when only the sync of the folder fails', async (call, stdout) => {
  expect(await failingAt('folder', 'EIO').mgr(...call.split(' '))).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(stdout),
    stderr: expect.stringMatching(/^memMapMgr: warning: (m|out): saved, but .*reported an error\n$/),
  });
});

it.each(['EINVAL', 'ENOTSUP', 'ENOSYS'])('saves, with one warning, where fsync answers %s', async (name) => {
  const { mgr, holds, list } = failingAt('file', name);
  faults.folder = [systemError(name)];
  expect(await mgr('-a', 'm', '-b', 4)).toMatchObject({
    status: 0,
    stdout: '82\n',
    stderr: expect.stringMatching(/^memMapMgr: warning: m: saved, but .*cannot sync files\n$/),
  });
  expect([holds([8, 8]), list()]).toEqual([true, ['m', 't']]);
});

it('the library then gives its result, and a warning of the process', () => {
  const emit = vi.spyOn(process, 'emitWarning').mockReturnValue();
  const { path, holds } = failingAt('folder', 'EIO');
  expect([updateMap(path('m'), (map) => map.calloc(4)), holds([8, 8])]).toEqual([82, true]);
  expect(emit).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('m: saved, but'), 'MemMapWarning');
});

it.each([
  ['its lock folder cannot be removed', 'removal', 'EIO'],
  ['another host deleted its first draft', 'file', 'ESTALE'],
])('a save succeeds, once, though %s', async (_, step, name) => {
  const { mgr, holds } = failingAt(step, name);
  expect(await mgr('-a', 'm', '-b', 4)).toMatchObject({ status: 0, stdout: '82\n', stderr: '' });
  expect(holds([8, 8])).toBe(true);
});

it('names a full quota, and keeps the old map', async () => {
  const { mgr, holds, list } = failingAt('file', 'EDQUOT');
  expectRefusal(await mgr('-a', 'm', '-b', 4), 1, 'm: the disk quota is used up');
  expect([holds([8]), list()]).toEqual([true, ['m', 't']]);
});
