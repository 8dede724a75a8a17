import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, workspace } from './support/cli.js';

const built = (path) => readFileSync(join(ROOT, 'dist', path), 'utf8');

/** The files of dist/cli, and of packages, that a call loads. */
async function filesLoadedBy(call) {
  const { mgr, run, write } = workspace();
  await mgr('-c', 'm');
  await mgr('-a', 'm', '-b', 8);
  write('spy.cjs', `process.on('exit', () => console.error(JSON.stringify(Object.keys(require.cache))));`);
  const { status, stderr } = await run('node', [
    '-r',
    './spy.cjs',
    join(ROOT, 'bin/memMapMgr'),
    ...call.split(' '),
  ]);
  expect(status).toBe(0);
  return JSON.parse(stderr.trim().split('\n').at(-1)).filter(
    (file) => file.startsWith(join(ROOT, 'dist')) || file.includes('node_modules'),
  );
}

it.each(['-c m', '-i m', '-e n', '-s m', '-a m -b 8', '-f m -p 74'])(
  '%s loads one file of the build',
  async (call) => {
    expect(await filesLoadedBy(call)).toEqual([join(ROOT, 'dist/cli/memMapMgr.cjs')]);
  },
);

it.each([
  ['-x m', 'bytes, and what they mean'],
  ['-s m --html p', '<!doctype html>'],
  ['-a m -b 8 --explain', 'the best fit is'],
])('%s loads its own code, which the main file does not have', async (call, itsText) => {
  const [main, ...parts] = (await filesLoadedBy(call)).map((file) => readFileSync(file, 'utf8'));
  expect([main.includes(itsText), parts.join().includes(itsText)]).toEqual([false, true]);
});

it.each([
  ['--check', 'needs at least one MAP'],
  ['--repair', 'are uncertain, so they are kept in use'],
  ['--diff', 'hold the same heap'],
  ['--replay', 'is a report of the mtrace script'],
  ['--grade', 'refused-with-room'],
])('the code of %s is in a part, and not in the main file', (_, itsText) => {
  const names = readdirSync(join(ROOT, 'dist/cli')).filter((name) => built(`cli/${name}`).includes(itsText));
  expect(names).not.toEqual([]);
  expect(names).not.toContain('memMapMgr.cjs');
});

it("the song grader's code is in a part, and not in memman's main file", () => {
  const names = readdirSync(join(ROOT, 'dist/cli')).filter((name) =>
    built(`cli/${name}`).includes('name behind a tombstone'),
  );
  expect(names).toEqual([expect.stringMatching(/^memman\.grade\./)]);
});

it("the page's script has nothing that HTML would end it at, or change", () => {
  expect(built('viewer/main.js').match(/<\/script|<!--|\0|\r/i)?.[0]).toBeUndefined();
});

it("the page's style holds every sheet, in the order of their names", () => {
  const folder = join(ROOT, 'src/viewer/style');
  const names = readdirSync(folder).filter((name) => name.endsWith('.css'));
  const places = names
    .sort()
    .map((name) => built('viewer/style.css').indexOf(readFileSync(join(folder, name), 'utf8')));
  expect(places[0]).toBe(0);
  expect(places).toEqual(places.toSorted((a, b) => a - b));
});
