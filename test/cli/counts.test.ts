import { expect, it } from 'vitest';
import { workspace } from '../support/cli.js';
import { Model } from '../support/model.js';

it.each([
  ['-a full -b 1', 'no room for 1 byte;'],
  ['-c short', 'has 1 byte, so it is not a map'],
])('%s counts one byte in the singular', async (call, message) => {
  const { mgr, write } = workspace();
  write('full', Model.of([65464]).bytes());
  write('short', 'x');
  expect((await mgr(...call.split(' '))).stderr).toContain(message);
});
