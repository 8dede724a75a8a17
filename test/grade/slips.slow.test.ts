/** One-line slips in the manual's C program. A failure's first sentence and its hint should lead to the line. */
import { describe, expect, it } from 'vitest';
import { RIGHT, withProgram } from '../cli/grade-support.js';
import { studentInC } from '../support/c-student.js';
import { needs } from '../support/needs.js';
import { SLIPS } from './slips.js';

/** It marks the freed chunk first, and after a merge with the previous chunk it leaves that chunk's footer standing. */
const MISSES_FOOTER = `int own = address - 2, size = get(own) & ~1;
  set_tags(own, size, 0);
  file_chunk(chunk, end - chunk);
  if (end == own + size) put(end - 2, size);`;

describe('a slip in a C program', needs('a C compiler'), () => {
  it.each(SLIPS)('$slip costs $check alone, in $when', async ({ edit, check, when, hint }) => {
    const { grade } = withProgram(studentInC(RIGHT, edit));
    const { checks, mistakes } = JSON.parse((await grade('--runs', 0, '--json')).stdout);
    expect(mistakes).toEqual([]);
    const failures = checks.filter(({ result }) => result === 'fail');
    expect(failures).toMatchObject([{ name: check, hint: expect.stringContaining(hint) }]);
    const { failed, calls, task } = failures[0].when;
    expect(`${failed === calls ? 'all' : 'some'} calls that ${task}`).toContain(when);
  });
});

it.each([
  ['a merge that misses its footer', ['file_chunk(chunk, end - chunk);', MISSES_FOOTER], /did not merge/],
  ['a split that keeps the old size', [', size = need;', ';'], /split nothing off/],
])('says nothing false of %s', needs('a C compiler'), async (_, edit, falsehood) => {
  const { status, stdout } = await withProgram(studentInC(RIGHT, edit)).grade('--runs', 0, '--json');
  expect(status).toBe(1);
  expect(stdout).not.toMatch(falsehood);
});

it('shows a second bug that fails the same check as a reading', needs('a C compiler'), async () => {
  const forgetsBackward = [
    '{ join(get(backward(chunk)), get(forward(chunk))); }',
    '{ put(forward(get(backward(chunk))), get(forward(chunk))); }',
  ];
  const { grade } = withProgram(studentInC(RIGHT, ['size > limit', 'size >= limit'], forgetsBackward));
  const { readings, checks } = JSON.parse((await grade('--runs', 0, '--json')).stdout);
  expect([readings, checks.find(({ name }) => name === 'bins')]).toMatchObject([
    ['own-bins'],
    {
      when: { task: 'take a chunk out of a bin' },
      message: expect.stringContaining('besides the reading own-bins'),
    },
  ]);
});
