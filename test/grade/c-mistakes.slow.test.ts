/** Mistakes in the C around the allocator of the manual's program. Each must be named, by every failure that it causes. */
import { describe, expect, it } from 'vitest';
import { RIGHT, withProgram } from '../cli/grade-support.js';
import { studentInC } from '../support/c-student.js';
import { needs } from '../support/needs.js';
import { C_MISTAKES } from './c-mistakes.js';

/** Several of these programs never end, and more would on a map in another dialect. */
const QUICKLY = ['--runs', 0, '--timeout', 100, '--links', 'chunk', '--endian', 'little'];

describe('a mistake in C', needs('a C compiler'), () => {
  it.each(C_MISTAKES)('$mistake is named as $name', async ({ name, edits }) => {
    const { grade } = withProgram(studentInC(RIGHT, ...edits));
    const { mistakes, checks } = JSON.parse((await grade(...QUICKLY, '--json')).stdout);
    expect(mistakes.map((mistake) => mistake.name)).toEqual([name]);
    const failures = checks.filter(({ required, result }) => required && result === 'fail');
    expect([...new Set(failures.map(({ hint }) => hint))]).toEqual([mistakes[0].hint]);
  });
});
