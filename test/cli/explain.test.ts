import { expect, it } from 'vitest';
import { expectRefusal, workspace } from '../support/cli.js';
import { Model } from '../support/model.js';

function withMap(sizes, dialect = undefined) {
  const space = workspace();
  space.write('m', Model.of(sizes).bytes(dialect));
  return space;
}

it("--explain gives the sentence and the changed words on stderr, as the file's dialect spells them", async () => {
  const { status, stdout, stderr } = await withMap([20, 8], { links: 'field', endian: 'big' }).mgr(
    '-f',
    'm',
    '-p',
    74,
    '--explain',
  );
  expect([status, stdout]).toEqual([0, '']);
  expect(stderr.split('\n').map((line) => line.trim().replace(/ +/g, ' '))).toEqual([
    'Address 74 is freed: the 20-byte chunk at 72, which is the first of the heap,',
    'has no free neighbour, and goes to bin 3 (20 bytes).',
    '12 the forward link of the header of bin 3 14 -> 76',
    '14 the backward link of the header of bin 3 12 -> 74',
    '72 the header of the chunk at 72 21 -> 20',
    '74 the forward link of the chunk at 72 0 -> 14',
    '76 the backward link of the chunk at 72 0 -> 12',
    '90 the footer of the chunk at 72 21 -> 20',
    '',
  ]);
});

it('--explain leaves stdout as it is, and names erased links and moved data', async () => {
  const { mgr } = withMap([20, 8]);
  expect(await mgr('-a', 'm', '-b', 4, '--explain')).toMatchObject({
    stdout: '102\n',
    stderr: expect.stringMatching(/102 +the old forward link of the chunk at 100 +68 +-> +0/),
  });
  await mgr('-w', 'm', '-p', 74, '--text', '0123456789abcdef');
  expect(await mgr('-r', 'm', '-p', 74, '-b', 40, '--explain', '--json')).toMatchObject({
    stdout: '{"address":110}\n',
    stderr: expect.stringMatching(/so it moves.*110 +16 bytes of user data at address 110/s),
  });
  expectRefusal(await mgr('-a', 'm', '-b', 65460, '--explain'), 1, 'no room');
  expectRefusal(await mgr('-s', 'm', '--explain'), 2, 'does not use --explain');
});

it('--html alone writes a page, and keeps a file that is not one', async () => {
  const { mgr, read } = withMap([]);
  expect(await mgr('--html', 'p')).toMatchObject({ status: 0, stdout: '', stderr: '' });
  expect(Buffer.from(read('p')).toString()).toMatch(/^<!doctype html>/);
  expectRefusal(await mgr('--html', 'm'), 1, 'is not an HTML page');
  expectRefusal(await mgr('--grade', 'missing', '--html', 'm'), 1, 'is not an HTML page');
});
