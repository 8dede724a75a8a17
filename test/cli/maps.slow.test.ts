import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, workspace } from '../support/cli.js';
import { firstDifference, Model } from '../support/model.js';

const example = (name) => join(ROOT, 'maps', name);
const maps = readdirSync(example('')).filter((name) => name.endsWith('.bin'));

it.each(maps)('%s is what the script beside it makes', async (name) => {
  const { run, read } = workspace();
  expect(await run('sh', [example(name.replace('.bin', '.sh'))])).toMatchObject({ status: 0, stderr: '' });
  expect(firstDifference(read(name), readFileSync(example(name)))).toBe(-1);
});

it.each([
  ['empty.bin', []],
  ['full.bin', [32772, 32692]],
  ['fragmented.bin', [-36, 20, -64, 20, -132, 148]],
])('%s is what the rules give', (name, sizes) => {
  expect(firstDifference(readFileSync(example(name)), Model.of(sizes).bytes())).toBe(-1);
});
