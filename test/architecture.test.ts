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
  'grade',
  'render',
  'viewer',
  'io',
  'submissions',
  'cli',
];
const layerOf = (file) => LAYERS.indexOf(relative(SRC, file).split(sep)[0]);

const imports = readdirSync(SRC, { recursive: true })
  .filter((name) => name.endsWith('.ts') && name !== 'node.ts')
  .flatMap((name) => {
    const file = join(SRC, name);
    const specifiers = readFileSync(file, 'utf8').matchAll(/(?:from |import\()'([^']+)'/g);
    const layer = name === 'index.ts' ? LAYERS.indexOf('render') : layerOf(file);
    return [...specifiers].map(([, specifier]) => ({
      name,
      layer,
      specifier,
      target: join(dirname(file), specifier),
    }));
  });

it('imports run one way', () => {
  expect(imports.length).toBeGreaterThan(100);
  expect(
    imports.filter(({ layer, specifier, target }) => specifier[0] === '.' && layerOf(target) > layer),
  ).toEqual([]);
});

it('only io, submissions and cli import Node or a package', () => {
  expect(
    imports.filter(({ layer, specifier }) => specifier[0] !== '.' && layer < LAYERS.indexOf('io')),
  ).toEqual([]);
});
