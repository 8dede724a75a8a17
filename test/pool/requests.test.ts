import { expect, it } from 'vitest';
import { isDividerLine, isRequest } from '../../src/pool/requests.js';

const kindOf = (text) => {
  if (isDividerLine(text)) return 'skipped';
  return isRequest(text) ? 'numbered' : 'unnumbered';
};

it.each([
  ['skipped', ['--', '-------', '- - - -', '–––', '———', '=====', '+++', '+----+----+', '* * *', '____']],
  ['unnumbered', ['--- Test 1 ---', '-- notes', '-> next', '+-+-+', 'Requests:']],
  ['numbered', ['+ 1', '-1', '— 2', '− 2', '- +0x10', '- - 2', '• + 1', '+ 1O0', '+ -5', '-- 2', '+', '- +']],
])('these lines are %s', (kind, texts) => {
  expect(texts.filter((text) => kindOf(text) !== kind)).toEqual([]);
});

it('gives no number to a dividing line that starts with a sign', () => {
  expect(['-~~~~~~-', '+______+'].filter(isRequest)).toEqual([]);
});
