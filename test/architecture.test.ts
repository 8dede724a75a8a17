import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from './support/cli.js';

const SRC = join(ROOT, 'src');

/** A folder may import only from those before it. */
const LAYERS = [
  'format',
  'check',
  'map',
  'inspect',
  'text',
  'pool',
  'records',
  'trace',
  'history',
  'search',
  'grade',
  'render',
  'song-grader',
  'viewer',
  'io',
  'process',
  'submissions',
  'cli',
];
const layerOf = (file) => LAYERS.indexOf(relative(SRC, file).split(sep)[0]);

const sources = readdirSync(SRC, { recursive: true })
  .filter((name) => name.endsWith('.ts') && name !== 'node.ts')
  .map((name) => ({
    name,
    layer: name === 'index.ts' ? LAYERS.indexOf('render') : layerOf(join(SRC, name)),
    text: readFileSync(join(SRC, name), 'utf8'),
  }));

const imports = sources.flatMap(({ name, layer, text }) =>
  [...text.matchAll(/(?:from |import |import\()'([^']+)'/g)].map(([, specifier]) => ({
    name,
    layer,
    specifier,
    target: join(SRC, dirname(name), specifier),
  })),
);

it('imports run one way', () => {
  expect(imports.length).toBeGreaterThan(100);
  expect(
    imports.filter(({ layer, specifier, target }) => specifier[0] === '.' && layerOf(target) > layer),
  ).toEqual([]);
});

it('the song grader knows nothing of maps, and the library nothing of the song grader', () => {
  const foldersImportedBy = (isImporter) =>
    new Set(
      imports
        .filter(({ name, specifier }) => isImporter(name) && specifier[0] === '.')
        .map(({ target }) => relative(SRC, target).split(sep)[0]),
    );
  const isOfSongGrader = (name) => name.startsWith(`song-grader${sep}`);
  expect([...foldersImportedBy(isOfSongGrader)].sort()).toEqual([
    'errors.js',
    'pool',
    'records',
    'render',
    'search',
    'song-grader',
    'syntax.js',
    'text',
  ]);
  expect(
    imports.filter(({ name, specifier }) => isOfSongGrader(name) && specifier.includes('/render/grade/')),
  ).toEqual([]);
  expect([...foldersImportedBy((name) => name.startsWith(`search${sep}`))]).toEqual([]);
  expect(
    imports.filter(
      ({ name, target }) =>
        !isOfSongGrader(name) &&
        layerOf(target) === LAYERS.indexOf('song-grader') &&
        name !== join('cli', 'memman', 'grade.ts'),
    ),
  ).toEqual([]);
});

it('only io, process, submissions and cli import Node or a package', () => {
  expect(
    imports.filter(({ layer, specifier }) => specifier[0] !== '.' && layer < LAYERS.indexOf('io')),
  ).toEqual([]);
});

it('the rest do not print, or reach Node through its globals', () => {
  const core = sources.filter(({ layer }) => layer < LAYERS.indexOf('io'));
  const usesNode = ({ text }) => /\b(?:console|process|Buffer)\.\w|\brequire\(/.test(text);
  expect(core.filter(usesNode).map(({ name }) => name)).toEqual([]);
});

it("every package but yargs' parser is loaded only when it is needed", () => {
  const loadedAtOnce = sources.flatMap(({ text }) =>
    [...text.matchAll(/^import (?!type )[^']*'(?!\.|node:)([^']+)'/gm)].map(([, specifier]) => specifier),
  );
  expect(loadedAtOnce).toEqual(['yargs-parser']);
});
