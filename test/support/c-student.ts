import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT, workspace } from './cli.js';

/** The manual's C program, compiled after each `[old, new]` edit of its source. */
export function studentInC(...edits) {
  let source = readFileSync(join(ROOT, 'docs/examples/student.c'), 'utf8');
  for (const [old, changed] of edits) {
    expect(source).toContain(old);
    source = source.replace(old, changed);
  }
  const { path, read } = workspace();
  execFileSync('cc', ['-x', 'c', '-o', path('student'), '-'], { input: source });
  return read('student');
}
