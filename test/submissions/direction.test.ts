import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../support/cli.js';

const FOLDERS = ['sites', 'unpack', 'build', 'run'];

it.each(FOLDERS)('submissions/%s imports from no later step', (folder) => {
  const path = join(ROOT, 'src/submissions', folder);
  const source = readdirSync(path).map((name) => readFileSync(path + sep + name, 'utf8'));
  const later = [
    ...FOLDERS.slice(FOLDERS.indexOf(folder) + 1),
    'result',
    'grade-built',
    'find-program',
    'trial',
    'choose',
    'attempt',
    'jobs',
  ];
  const imported = Array.from(source.join().matchAll(/from '\.\.\/([\w-]+)/g), ([, name]) => name);
  expect(imported.filter((name) => later.includes(name))).toEqual([]);
});
