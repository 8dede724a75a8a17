import { appendFileSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import {
  checkReportsFolder,
  isMadeWithReports,
  isTakenByReports,
  writeReport,
} from '../../src/io/reports-folder.js';
import { workspace } from '../support/cli.js';

const report = (text) => ({ text, html: `<!doctype html>${text}` });

it('makes the folder only to write in it, and replaces its own reports', () => {
  const { path, list } = workspace();
  const folder = path('feedback/a2');
  checkReportsFolder(folder, ['ann']);
  expect(list()).toEqual([]);
  writeReport(folder, 'ann', report('first'));
  checkReportsFolder(folder, ['ann']);
  writeReport(folder, 'ann', report('second'));
  expect(readdirSync(folder).map((name) => [name, readFileSync(`${folder}/${name}`, 'utf8')])).toEqual([
    ['ann.html', '<!doctype html>second\n<!-- Written by memMapMgr. -->\n'],
    ['ann.txt', 'second\n\nWritten by memMapMgr.\n'],
  ]);
});

it.each([
  ["someone's notes", (file) => writeFileSync(file, 'See me.\n')],
  ['an empty file', (file) => writeFileSync(file, '')],
  ['a folder', (file) => mkdirSync(file)],
  ['a link', (file) => symlinkSync('elsewhere', file)],
])('refuses to replace %s', (_, make) => {
  for (const name of ['bob.txt', 'bob.html']) {
    const { cwd, path } = workspace();
    make(path(name));
    expect(() => checkReportsFolder(cwd, ['ann', 'bob'])).toThrow(`${name}: is not a`);
    expect(() => writeReport(cwd, 'bob', report('new'))).toThrow(`${name}: is `);
  }
});

it('keeps a report that a teacher has added to', () => {
  const { cwd, path } = workspace();
  writeReport(cwd, 'ann', report('first'));
  appendFileSync(path('ann.txt'), 'Well done.\n');
  expect(() => checkReportsFolder(cwd, ['ann'])).toThrow('ann.txt: is not a report');
});

it('refuses a folder that cannot be made', () => {
  const { path, write } = workspace();
  write('file', '');
  expect(() => checkReportsFolder(path('file'), ['ann'])).toThrow('file: is a file, not a folder');
  expect(() => checkReportsFolder(path('file/sub'), ['ann'])).toThrow('not a folder');
  expect(() => checkReportsFolder('', ['ann'])).toThrow('not a folder name');
});

it('tells which folders it will make, and which paths it needs for itself', () => {
  const { path } = workspace();
  const those = (test, names) => names.filter((name) => test(path(name), path('out/fb'), ['ann']));
  expect(those(isMadeWithReports, ['.', 'out', 'out/fb', 'out/f', 'out/fb/sub'])).toEqual(['out', 'out/fb']);
  expect(those(isTakenByReports, ['out', 'out/fb/ann.html', 'out/fb/all.html'])).toEqual([
    'out',
    'out/fb/ann.html',
  ]);
});

it('gives every name visible files of its own, inside the folder', () => {
  const { path, list } = workspace();
  const names = ['a/b', 'a%2Fb', '../a', '.a', 'a\nb', `${'é'.repeat(200)}1`, `${'é'.repeat(200)}2`];
  for (const name of names) writeReport(path('out'), name, report(name));
  expect(list()).toEqual(['out']);
  expect(readdirSync(path('out')).filter((name) => /^[^.\n]\S*$/.test(name))).toHaveLength(2 * names.length);
});
