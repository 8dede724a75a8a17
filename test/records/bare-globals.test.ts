import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { build } from 'rolldown';
import { expect, it } from 'vitest';
import { ROOT } from '../support/cli.js';

it("the built library works with only the language's own globals, as in an AudioWorklet", async () => {
  const { output } = await build({
    input: join(ROOT, 'dist/lib/index.js'),
    output: { format: 'iife', name: 'library' },
    write: false,
  });
  const results = runInNewContext(`${output[0].code}
    const { MemManager, MemoryMap, MemorySpace, checkMap } = library;
    const map = MemoryMap.create();
    [typeof TextEncoder, typeof TextDecoder, map.malloc(100), checkMap(map.bytes).ok,
      new MemorySpace(9).malloc(1), new MemManager(9).insert(new Uint8Array(1))]`);
  expect([...results]).toEqual(['undefined', 'undefined', 74, true, 0, 0]);
});
