import { closeSync, linkSync, openSync, statSync } from 'node:fs';
import { constants } from 'node:os';
import { afterEach, expect, it, vi } from 'vitest';
import { Output } from '../../src/io/output.js';
import { updateMap } from '../../src/node.js';
import { expectRefusal, workspace } from '../support/cli.js';
import { firstDifference, Model } from '../support/model.js';

/** The errors that the next syncs of a file and of a folder, and the next removals of a folder, will meet. */
const faults = vi.hoisted(() => ({ file: [], folder: [], removal: [] }));
/** What a test does at each sync, and how many bytes each of the next writes takes. At 0, the pipe is full. */
const disk = vi.hoisted(() => ({ onSync: () => {}, writeLimits: [] }));
vi.mock('node:fs', async (original) => {
  const fs = await original();
  const meet = (errors) => {
    if (errors.length > 0) throw errors.shift();
  };
  return {
    ...fs,
    fsyncSync(fd) {
      const stats = fs.fstatSync(fd);
      disk.onSync(stats);
      meet(stats.isFile() ? faults.file : faults.folder);
    },
    writeSync(fd, bytes, offset) {
      const limit = disk.writeLimits.shift();
      if (limit === 0) throw systemError('EAGAIN');
      return fs.writeSync(fd, bytes, offset, limit);
    },
    rmdirSync: (path) => meet(faults.removal) ?? fs.rmdirSync(path),
  };
});
afterEach(() => {
  vi.restoreAllMocks();
  Object.assign(disk, { onSync: () => {}, writeLimits: [] });
});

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

it('syncs the whole draft, then renames it over the map, then syncs the folder', () => {
  const { path, read, write } = workspace();
  write('m', new Model().bytes());
  linkSync(path('m'), path('old'));
  const syncs = [];
  disk.onSync = (stats) => {
    const map = firstDifference(read('m'), read('old')) === -1 ? 'old map' : 'new map';
    syncs.push([stats.isFile() ? stats.size : 'folder', map]);
  };
  updateMap(path('m'), (map) => map.calloc(4));
  expect(syncs).toEqual([
    [65536, 'old map'],
    ['folder', 'new map'],
  ]);
});

it('output waits for a full pipe, goes on after a short write, and holds back only a little', () => {
  const file = workspace().path('out');
  const fd = openSync(file, 'w');
  disk.writeLimits = [0, 10, 0, 7];
  new Output(fd, 'out').write('x'.repeat(100_000));
  closeSync(fd);
  expect([statSync(file).size, disk.writeLimits]).toEqual([100_000, []]);
});
