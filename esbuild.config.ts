import { rmSync } from 'node:fs';
import { type BuildOptions, build } from 'esbuild';

const forNode: BuildOptions = {
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  // This inlines the layout's constants, which a bundle would otherwise load from variables at every use.
  minifySyntax: true,
};

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  build({ ...forNode, entryPoints: ['src/index.ts', 'src/node.ts'], outdir: 'dist/lib' }),
  build({
    ...forNode,
    entryPoints: { memMapMgr: 'src/cli/mem-map-mgr/main.ts', memman: 'src/cli/memman/main.ts' },
    outdir: 'dist/cli',
  }),
  build({
    entryPoints: ['src/viewer/main.ts', 'src/viewer/style.css'],
    outdir: 'dist/viewer',
    bundle: true,
    minify: true,
    target: 'es2022',
  }),
]);
