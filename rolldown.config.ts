import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { defineConfig, type Plugin, type RolldownOptions } from 'rolldown';

const read = (path: string): string => readFileSync(path, 'utf8');

const forNode: RolldownOptions = {
  platform: 'node',
  transform: { target: 'node20.19' },
  optimization: { inlineConst: true },
  // The packages that users install beside ours. Each is loaded only by the calls that need it.
  external: Object.keys(JSON.parse(read('package.json')).dependencies),
};

/** Whether a source file is neither an entry nor in io/, which needs Node. */
const isCore = (path: string): boolean =>
  !['index.ts', 'node.ts', 'io'].includes(relative('src', path).split(sep)[0]);

const library: RolldownOptions = {
  ...forNode,
  input: ['src/index.ts', 'src/node.ts'],
  output: {
    dir: 'dist/lib',
    format: 'esm',
    chunkFileNames: '[name].js',
    // All that the main entry reaches goes into one file, because V8 is slower to call what a file exports.
    codeSplitting: { groups: [{ name: 'core', test: isCore }] },
  },
};

/**
 * A program is dist/cli/NAME.cjs, and what it loads by `import()` lies beside it as NAME.PART.HASH.cjs.
 * It is CommonJS, because starting Node's ES module loader would slow every call.
 */
const program = (name: string, entry: string): RolldownOptions => ({
  ...forNode,
  input: entry,
  // The parts may import from the main file, so what they share with it needs no third file.
  preserveEntrySignatures: 'allow-extension',
  // The same parser, without the Node modules that it would load to read configuration files.
  resolve: { alias: { 'yargs-parser': 'yargs-parser/browser' } },
  output: {
    dir: 'dist/cli',
    format: 'cjs',
    entryFileNames: `${name}.cjs`,
    chunkFileNames: `${name}.[name].[hash].cjs`,
    strict: true,
    // V8 holds a script that is all ASCII in half the memory, and reads it sooner.
    charset: 'ascii',
    minify: true,
    postFooter: ({ moduleIds }) =>
      moduleIds.some((id) => id.includes('yargs-parser'))
        ? `/* This file includes yargs-parser.\n\n${read('node_modules/yargs-parser/LICENSE.txt')}*/`
        : '',
  },
});

/** The page's style sheets, one after another in the order of their names. */
const styleSheet: Plugin = {
  name: 'style-sheet',
  buildStart() {
    const names = readdirSync('src/viewer/style').filter((name) => name.endsWith('.css'));
    const sheets = names.sort().map((name) => read(`src/viewer/style/${name}`));
    this.emitFile({ type: 'asset', fileName: 'style.css', source: sheets.join('\n') });
  },
};

const viewer: RolldownOptions = {
  input: 'src/viewer/main.ts',
  transform: { target: 'es2022' },
  plugins: [styleSheet],
  output: { dir: 'dist/viewer', format: 'iife', strict: true, minify: true },
};

rmSync('dist', { recursive: true, force: true });

export default defineConfig([
  library,
  program('memMapMgr', 'src/cli/mem-map-mgr/main.ts'),
  program('memman', 'src/cli/memman/main.ts'),
  program('grader', 'src/cli/mem-map-mgr/grader-main.ts'),
  viewer,
]);
