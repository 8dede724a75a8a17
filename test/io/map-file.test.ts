import { chmodSync, lstatSync, mkdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { DamagedMapError, InvalidArgumentError, MemMapError, MemoryMap } from '../../src/index.js';
import { FileError, loadMap, saveMap, updateMap } from '../../src/node.js';
import { expectRefusal, workspace } from '../support/cli.js';
import { firstDifference, Model } from '../support/model.js';

const EMPTY = new Model().bytes();

function withEmptyMap() {
  const space = workspace();
  space.write('m', EMPTY);
  return space;
}

it.each([
  ['-s missing', 'missing: no such file'],
  ['-a missing -b 4', 'missing: no such file'],
  ['-c missing/m', 'missing/m: no such file or folder'],
  ['-s folder', 'folder: is a folder'],
  ['-c folder --force', 'folder: is a folder'],
  ['-s short', 'short: not a map: it has 5 bytes'],
  ['-s long', 'long: not a map: it has 65537 bytes'],
  ['-c short', /short: has 5 bytes.*--force/],
  ['-s /dev/zero', 'device'],
  ['-s pipe', 'pipe: is a device or a pipe'],
  ['-c pipe --force', 'pipe: is a device or a pipe'],
  ['-c loop', 'loop: too many levels'],
])('%s gets one clear line', async (call, message) => {
  const { mgr, sh, write, read, list } = workspace();
  sh('mkdir folder; mkfifo pipe; ln -s loop loop; printf notes >short');
  write('long', new Uint8Array(65537));
  expectRefusal(await mgr(...call.split(' ')), 1, message);
  expect(list()).toEqual(['folder', 'long', 'loop', 'pipe', 'short']);
  expect(read('short')).toHaveLength(5);
});

describe('saving', () => {
  it('replaces a map, an empty file, and with --force anything', () => {
    const { sh, write, read } = workspace();
    write('a', Model.of([8]).bytes());
    sh(': >b; echo notes >c; memMapMgr -c a; memMapMgr -c b; memMapMgr -c c --force');
    expect(['a', 'b', 'c'].map((name) => firstDifference(read(name), EMPTY))).toEqual([-1, -1, -1]);
  });

  it('follows a symbolic link, even a dangling one, and keeps the mode', async () => {
    const { mgr, path, read } = workspace();
    mkdirSync(path('folder'));
    symlinkSync('../m', path('folder/link'));
    await mgr('-c', 'folder/link');
    chmodSync(path('m'), 0o640);
    await mgr('-a', 'folder/link', '-b', 4);
    expect(lstatSync(path('folder/link')).isSymbolicLink()).toBe(true);
    expect(statSync(path('m')).mode & 0o777).toBe(0o640);
    expect(firstDifference(read('m'), Model.of([8]).bytes())).toBe(-1);
  });

  it('respects a read-only map, but reads it', async () => {
    const { mgr, path } = withEmptyMap();
    chmodSync(path('m'), 0o444);
    expectRefusal(await mgr('-a', 'm', '-b', 4), 1, 'm: is read-only');
    expectRefusal(await mgr('-c', 'm', '--force'), 1, 'm: is read-only');
    expect((await mgr('-s', 'm')).status).toBe(0);
  });

  it.each(['echo notes >.m.lock', 'ln -s nowhere .m.lock'])(
    'names a file that is in the way of the lock: %s',
    async (script) => {
      const { mgr, sh } = withEmptyMap();
      sh(script);
      expectRefusal(await mgr('-a', 'm', '-b', 4), 1, '.m.lock is in the way');
    },
  );

  it('keeps the old map when the write is cut short', () => {
    const { sh, read, list } = withEmptyMap();
    expectRefusal(sh('ulimit -f 16; memMapMgr -a m -b 4'), 1, 'm: the file would pass the size limit');
    expect(firstDifference(read('m'), EMPTY)).toBe(-1);
    expect(list()).toEqual(['m']);
  });
});

it('the library loads, saves and updates, and its errors name the file', () => {
  const { path, write, read } = workspace();
  saveMap(path('m'), MemoryMap.create(), { endian: 'big' });
  expect(updateMap(path('m'), (map) => map.calloc(4))).toBe(74);
  expect(() => updateMap(path('m'), () => updateMap(path('m'), (map) => map.free(74)))).toThrow(
    'this very call',
  );
  expect(() => updateMap(path('m'), async (map) => map.free(74))).toThrow('synchronous');
  expect(firstDifference(read('m'), Model.of([8]).bytes({ links: 'chunk', endian: 'big' }))).toBe(-1);
  write('m', new Uint8Array(65536));
  expect(() => loadMap(path('m'))).toThrow(expect.objectContaining({ cause: expect.any(DamagedMapError) }));
  rmSync(path('m'));
  expect(() => loadMap(path('m'))).toThrow(FileError);
});

it('the library takes a file: URL', () => {
  const url = pathToFileURL(workspace().path('a map'));
  saveMap(url, MemoryMap.create());
  updateMap(url, (map) => map.malloc(4));
  expect(loadMap(url).usableSize(74)).toBe(4);
});

it('the library answers any wrong kind of argument with an error of its own', () => {
  const { path, read, list } = withEmptyMap();
  const [m, map] = [path('m'), Model.of([8]).bytes()];
  const calls = [
    [loadMap, m, {}],
    [saveMap, m, MemoryMap.from(map), {}],
    [updateMap, m, (loaded) => loaded.malloc(4), {}],
  ];
  for (const [call, ...args] of calls) {
    for (const index of args.keys()) {
      for (const wrong of [null, 3, 3n, true, Symbol(), 'a\0b']) {
        expect(() => call(...args.with(index, wrong))).toThrow(MemMapError);
      }
    }
  }
  expect(() => saveMap(m, map)).toThrow('the map must be a MemoryMap, not a Uint8Array');
  expect(() => saveMap(m, MemoryMap.create(), { force: 'no' })).toThrow('force must be true or false');
  expect(() => loadMap(map)).toThrow(InvalidArgumentError);
  expect(() => loadMap(new URL('data:,'))).toThrow(InvalidArgumentError);
  expect(() => updateMap(m)).toThrow('the change must be a function, not undefined');
  expect([firstDifference(read('m'), EMPTY), list()]).toEqual([-1, ['m']]);
});
