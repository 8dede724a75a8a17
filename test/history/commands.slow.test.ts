/** The lines of "Copy commands", pasted into an interactive shell. */
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { analyseMap } from '../../src/check/check.js';
import { MapHistory } from '../../src/history/history.js';
import { renderCommands } from '../../src/render/commands.js';
import { ROOT, workspace } from '../support/cli.js';
import { DIALECTS, firstDifference, Model } from '../support/model.js';
import { noise, seeded } from '../support/random.js';

const OURS = join(ROOT, 'bin/memMapMgr');
const STUDENTS = '#!/bin/sh\n# See .vscode/launch.json\ntouch student-ran\n';
const ALLOCATE = { kind: 'allocate', size: 8 };

/** A folder whose shell has Node and the system's tools on its PATH, and then the folder `installed`. */
function folder() {
  const space = workspace({ PATH: 'tools:/usr/bin:/bin:installed' });
  for (const name of ['tools', 'installed']) mkdirSync(space.path(name));
  symlinkSync(process.execPath, space.path('tools/node'));
  /** The shell must still be there afterwards, and as it was. */
  const paste = (lines) => {
    space.write('pasted', [...lines, 'echo "status $?"', 'false', 'echo "still here$map"', ''].join('\n'));
    const { stdout, stderr } = space.sh('bash --norc -i <pasted');
    expect(stdout).toMatch(/^still here$/m);
    return { status: Number(/^status (\d+)/m.exec(stdout)[1]), stdout, stderr };
  };
  return { ...space, paste };
}

/** As `make all` leaves it. */
function checkout() {
  const space = folder();
  symlinkSync(OURS, space.path('memMapMgr'));
  return space;
}

function commandsFor(start, actions, dialect = {}) {
  const history = new MapHistory(analyseMap(start, dialect));
  for (const [step, action] of actions.entries()) history.branch(step, action);
  const lines = renderCommands(history, actions.length);
  return { lines, last: history.resultOf(actions.length).after.image.bytes };
}

it("make the page's map, with its texts, edits and repairs", () => {
  const { lines, last } = commandsFor(
    Model.of([65464]).bytes({ links: 'data', endian: 'big' }),
    [
      { kind: 'resize', address: 74, size: 40 },
      ...["-it's $(é) !! \\n `x` and more", 'a\tb\0\u202e', 'END', ' '].map((text) => ({
        kind: 'write',
        address: 74,
        text,
      })),
      { kind: 'edit', offset: 114, word: 0x0102 },
      { kind: 'repair' },
      { kind: 'allocate', size: 7 },
      { kind: 'free', address: 118 },
      { kind: 'edit', offset: 2, word: 0x0304 },
    ],
    { links: 'data' },
  );
  const { paste, read } = checkout();
  expect(paste(lines).status).toBe(0);
  expect(firstDifference(read('map.bin'), last)).toBe(-1);
});

it.each([
  ['data', 72],
  ['chunk', 74],
])('keep %s links, though edits make the map valid with others', (links, word) => {
  const edits = [68, 70].map((offset) => ({ kind: 'edit', offset, word }));
  const { lines } = commandsFor(new Model().bytes({ links, endian: 'little' }), [
    ...edits,
    { kind: 'repair' },
    ALLOCATE,
  ]);
  const { paste, read } = checkout();
  expect(paste(lines).status).toBe(0);
  expect(firstDifference(read('map.bin'), Model.of([12]).bytes({ links, endian: 'little' }))).toBe(-1);
});

it('start from any bytes', () => {
  const { lines, last } = commandsFor(Model.of([8, -24, 8]).bytes(DIALECTS[5], noise(seeded())), [ALLOCATE]);
  const { paste, read } = checkout();
  expect(paste(lines).status).toBe(0);
  expect(firstDifference(read('map.bin'), last)).toBe(-1);
});

it('leave out the steps of a trace that did nothing, and those after the step on show', () => {
  const sizes = [65460, 4, 0, 0];
  const operations = [0, 1, 1, 0].map((id, step) => ({ id, size: sizes[step] }));
  const { paste, read } = checkout();
  expect(paste(renderCommands(new MapHistory(analyseMap(new Model().bytes()), operations), 3)).status).toBe(
    0,
  );
  expect(firstDifference(read('map.bin'), Model.of([65464]).bytes())).toBe(-1);
});

it('change no map that is there, and say which file they made', () => {
  const { lines } = commandsFor(new Model().bytes(), [ALLOCATE]);
  const { paste, read, write } = checkout();
  const mine = Model.of([100]).bytes();
  write('map.bin', mine);
  for (const name of ['map2.bin', 'map3.bin']) {
    expect(paste(lines).stdout).toContain(`The map is in ${name}\n`);
    expect(firstDifference(read(name), Model.of([12]).bytes())).toBe(-1);
  }
  expect(firstDifference(read('map.bin'), mine)).toBe(-1);
});

it("never run a student's memMapMgr, but do find ours on the PATH", () => {
  const { lines } = commandsFor(Model.of([8]).bytes(), [ALLOCATE]);
  const { paste, read, write, list, path } = folder();
  write('memMapMgr', STUDENTS, { mode: 0o755 });
  expect(paste(lines)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^The reference memMapMgr is not here/m),
  });
  expect(list()).not.toContain('map.bin');

  symlinkSync(OURS, path('installed/memMapMgr'));
  expect(paste(lines).status).toBe(0);
  expect(firstDifference(read('map.bin'), Model.of([8, 12]).bytes())).toBe(-1);
  expect(list()).not.toContain('student-ran');
});

it('stop at the first line that fails', () => {
  const { lines } = commandsFor(Model.of([8]).bytes(), [ALLOCATE]);
  const { paste, write, read } = checkout();
  write('tools/dd', '#!/bin/sh\necho >>tries\nexit 7\n', { mode: 0o755 });
  const { status, stdout } = paste(lines);
  expect([status, read('tries').length]).toEqual([7, 1]);
  expect(stdout).not.toContain('The map is in');
});
