import { expect, it } from 'vitest';
import { workspace } from '../support/cli.js';
import { Model } from '../support/model.js';

const dataIn = (page) => JSON.parse(/<script id="data".*?>(.*)<\/script>/.exec(Buffer.from(page))[1]);

it.each([
  ['a short file', 'cut.bin', '1000 bytes'],
  ['a missing file', 'gone.bin', 'no such file'],
  ['a folder', '.', 'is a folder'],
])('--check --html replaces an older page when it is given only %s', async (_, name, cause) => {
  const { mgr, write, read } = workspace();
  write('good.bin', new Model().bytes());
  write('cut.bin', new Model().bytes().slice(0, 1000));
  expect((await mgr('--check', 'good.bin', '--html', 'p')).status).toBe(0);
  expect((await mgr('--check', name, '--html', 'p')).status).toBe(1);
  expect(dataIn(read('p')).maps).toEqual([{ name, error: expect.stringContaining(cause) }]);
});

it('a page carries the bytes of a damaged map, and nothing that can be worked out from them', async () => {
  const { mgr, write, read } = workspace();
  write('m', new Uint8Array(65536).fill(65, 72, 75));
  await mgr('--check', 'm', '--html', 'p');
  expect(dataIn(read('p'))).toEqual({ maps: [{ name: 'm', packed: [[72, btoa('AAA')]], dialect: {} }] });
});
