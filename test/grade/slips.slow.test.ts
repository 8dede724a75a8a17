/** One-line slips in the manual's C program. A failure's first sentence and its hint should lead to the line. */
import { describe, expect, it } from 'vitest';
import { RIGHT, withProgram } from '../cli/grade-support.js';
import { studentInC } from '../support/c-student.js';
import { needs } from '../support/needs.js';
import { SLIPS } from './slips.js';

describe('a slip in a C program', needs('a C compiler'), () => {
  it.each(SLIPS)('$slip costs $check alone, in $when', async ({ edit, check, when, hint }) => {
    const { grade } = withProgram(studentInC(RIGHT, edit));
    const { checks } = JSON.parse((await grade('--runs', 0, '--json')).stdout);
    const failures = checks.filter(({ result }) => result === 'fail');
    expect(failures).toMatchObject([{ name: check, hint: expect.stringContaining(hint) }]);
    const { failed, calls, task } = failures[0].when;
    expect(`${failed === calls ? 'all' : 'some'} calls that ${task}`).toContain(when);
  });
});
