/** Leases, on a clock that moves only while a writer sleeps. */
import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  chownSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  utimesSync,
} from 'node:fs';
import { beforeEach, expect, it, vi } from 'vitest';
import { updateMap } from '../../src/node.js';
import { workspace } from '../support/cli.js';
import { firstDifference, Model } from '../support/model.js';
import { needs } from '../support/needs.js';

const clock = vi.hoisted(() => ({ ms: 0, onSleep: () => {} }));
vi.mock('../../src/io/wait.js', async (original) => ({
  ...(await original()),
  now: () => clock.ms,
  sleep() {
    clock.ms += 500;
    clock.onSleep();
  },
}));
const disk = vi.hoisted(() => ({ beforeDraft: () => {} }));
vi.mock('node:fs', async (original) => {
  const fs = await original();
  return {
    ...fs,
    openSync(path, ...rest) {
      if (path.endsWith('.draft')) disk.beforeDraft();
      return fs.openSync(path, ...rest);
    },
  };
});
beforeEach(() => {
  disk.beforeDraft = () => {};
  Object.assign(clock, { ms: 0, onSleep: () => {} });
});

const DEAD = spawnSync('true').pid;
const HOUR = 3600;
const allocate = (map) => map.calloc(4);

function withMap() {
  const space = workspace();
  space.write('m', new Model().bytes());
  const drafts = () => readdirSync(space.path('.m.lock'));
  const plant = (name) => {
    mkdirSync(space.path('.m.lock'), { recursive: true });
    space.write(`.m.lock/${name}`, '');
  };
  return { ...space, drafts, plant, update: (change) => updateMap(space.path('m'), change) };
}

it.each([
  ['a dead process here', DEAD, 3000, 'HERE_', 0],
  ['a live process here', process.pid, 3000, 'HERE_', 3000],
  ['a process elsewhere', DEAD, 3000, 'elsewhere_', 3000],
  ['a slow process', DEAD, 12_000, 'elsewhere_', 12_000],
  ['release 0.1.0', DEAD, 3000, '', 3000],
  ['one that asks for more than a waiter has', DEAD, 48_000, '', 24_000],
])(
  "the lock of %s is cleared in its time, whatever the server's clock says",
  (_, pid, lease, place, wait) => {
    const { update, drafts, plant, path, list } = withMap();
    const here = /-([^-]+)_/.exec(update(drafts)[0])[1];
    const name = `${pid}-${lease}-${place.replace('HERE', here)}x.draft`;
    for (const skew of [-HOUR, HOUR]) {
      plant(name);
      utimesSync(path(`.m.lock/${name}`), 0, Date.now() / 1000 + skew);
      clock.ms = 0;
      update(allocate);
      expect([clock.ms, list()]).toEqual([wait, ['m']]);
    }
  },
);

it('a draft has the name that release 0.1.0 respects', () => {
  const { update, drafts } = withMap();
  expect(update(drafts)).toEqual([expect.stringMatching(new RegExp(`^${process.pid}-3000-\\w+\\.draft$`))]);
});

it("a draft's name tells its kernel and its pid namespace", needs('Linux'), () => {
  const { update, drafts } = withMap();
  const [name] = update(drafts);
  expect(name).toContain(readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').replace(/\W/g, ''));
  expect(name).toContain(readlinkSync('/proc/self/ns/pid').replace(/\D/g, ''));
});

it('makes no draft while it waits, which would make other writers back off', () => {
  const { update, plant } = withMap();
  const times = [];
  plant('1-3000-elsewhere_x.draft');
  disk.beforeDraft = () => times.push(clock.ms);
  update(allocate);
  expect(times).toEqual([3000]);
});

it('backs off if another writer makes a draft at the same moment', () => {
  const { update, plant } = withMap();
  disk.beforeDraft = () => clock.ms === 0 && plant('1-3000-elsewhere_x.draft');
  expect(update(() => clock.ms)).toBe(3000);
});

it("the lock folder has its parent's mode", () => {
  const { update, cwd, path } = withMap();
  chmodSync(cwd, 0o770);
  expect(update(() => statSync(path('.m.lock')).mode & 0o777)).toBe(0o770);
});

it("the lock folder has its parent's group", needs('root'), () => {
  const { update, cwd, path } = withMap();
  chownSync(cwd, 0, 61000);
  expect(update(() => statSync(path('.m.lock')).gid)).toBe(61000);
});

it('gives up when one writer after another has the lock', () => {
  const { update, plant, path } = withMap();
  clock.onSleep = () => {
    rmSync(path('.m.lock'), { recursive: true, force: true });
    plant(`1-3000-elsewhere_${clock.ms}.draft`);
  };
  clock.onSleep();
  expect(() => update(allocate)).toThrow('m: could not lock it within 30 seconds');
});

it('saves nothing, and asks for longer, each time that it loses the lock', () => {
  const { update, drafts, path, read } = withMap();
  const leases = [];
  const loseLock = (map) => {
    leases.push(Number(drafts()[0].split('-')[1]));
    rmSync(path('.m.lock'), { recursive: true });
    allocate(map);
  };
  expect(() => update(loseLock)).toThrow('too slow');
  expect([leases, firstDifference(read('m'), new Model().bytes())]).toEqual([
    [3000, 6000, 12_000, 24_000],
    -1,
  ]);
});

it('nested updates of files that share a lock folder run once each, without waiting', () => {
  const { path, write, read, list } = workspace();
  const names = ['a', 'b'].map((end) => 'm'.repeat(240) + end);
  for (const name of names) write(name, new Model().bytes());
  updateMap(path(names[0]), (map) => [allocate(map), updateMap(path(names[1]), allocate)]);
  expect(names.map((name) => firstDifference(read(name), Model.of([8]).bytes()))).toEqual([-1, -1]);
  expect([clock.ms, list()]).toEqual([0, names]);
});

it('refuses a nested update of the same file under another name', () => {
  const { update, path } = withMap();
  linkSync(path('m'), path('M'));
  expect(() => update(() => updateMap(path('M'), allocate))).toThrow('this very call');
});
