import { readFileSync, rmSync } from 'node:fs';
import { type BuildOptions, build } from 'esbuild';
import { inlineSteps } from './inline.config.js';

const forNode: BuildOptions = { bundle: true, platform: 'node', target: 'node20.19' };

const library: BuildOptions = {
  ...forNode,
  entryPoints: ['src/index.ts', 'src/node.ts'],
  outdir: 'dist/lib',
  format: 'esm',
  splitting: true,
  // This inlines the layout's constants, which a bundle would otherwise load from variables at every use.
  minifySyntax: true,
};

// Each program is one small CommonJS file, because starting Node's ES module loader would slow every call.
const programs: BuildOptions = {
  ...forNode,
  entryPoints: {
    memMapMgr: 'src/cli/mem-map-mgr/main.ts',
    memman: 'src/cli/memman/main.ts',
    grader: 'src/cli/mem-map-mgr/grader-main.ts',
  },
  outdir: 'dist/cli',
  outExtension: { '.js': '.cjs' },
  format: 'cjs',
  minify: true,
  external: ['yargs', 'iconv-lite'],
  // The same parser, without the Node modules that it would load to read configuration files.
  alias: { 'yargs-parser': 'yargs-parser/browser' },
  define: { 'import.meta.filename': '__filename', 'import.meta.dirname': '__dirname' },
  footer: {
    js: `/* This file includes yargs-parser.\n\n${readFileSync('node_modules/yargs-parser/LICENSE.txt')}*/`,
  },
};

const viewer: BuildOptions = {
  entryPoints: ['src/viewer/main.ts', 'src/viewer/style.css'],
  outdir: 'dist/viewer',
  bundle: true,
  minify: true,
  target: 'es2022',
};

rmSync('dist', { recursive: true, force: true });
await Promise.all(
  [library, programs, viewer].map((options) => build({ ...options, plugins: [inlineSteps] })),
);
