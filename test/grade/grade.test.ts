import { expect, it } from 'vitest';
import { grade } from '../../src/grade/grade.js';
import { MemMapError } from '../../src/index.js';
import { student } from './student.js';

/** Grades the student in this process, with a variable for a file. */
function gradeStudent(quirk, options = {}) {
  let file;
  const subject = {
    async run(args) {
      const result = student(quirk, args, file);
      if (typeof result !== 'string') file = result;
      return {
        timedOut: result === 'hang',
        signal: result === 'crash' ? 'SIGSEGV' : null,
        exitCode: 0,
        stderr: '',
      };
    },
    readMap() {
      if (!file) throw new MemMapError('no such file');
      return file.slice();
    },
    writeMap(bytes) {
      file = bytes.slice();
    },
    deleteMap() {
      file = undefined;
    },
  };
  return grade(subject, { seed: 1, runs: 10, timeLimitMs: 1000, ...options });
}

it.each(['none', 'high-end', 'last-of-equals'])('passes a correct program: %s', async (quirk) => {
  expect((await gradeStudent(quirk)).failure).toBeNull();
});

// The last column counts the calls, -c included, that are left once no step can go. Other sizes might need fewer.
it.each([
  ['no-map', 'no-map', 1],
  ['bad-link', 'damaged-map', 3],
  ['first-fit', 'not-best-fit', 8],
  ['no-split-of-8', 'wrong-split', 5],
  ['no-merge', 'missed-merge', 5],
  ['no-whole-heap', 'refused-with-room', 2],
  ['no-free', 'wrong-chunks', 3],
  ['wraps', 'wrong-chunks', 2],
  ['loses-data', 'lost-data', 4],
  ['crash', 'crash', 5],
  ['hang', 'hang', 5],
])('catches %s as %s, and shrinks it', async (quirk, rule, calls) => {
  const { failure } = await gradeStudent(quirk);
  expect(failure.rule).toBe(rule);
  expect(failure.actions.filter(({ args }) => args)).toHaveLength(calls);
  expect(failure.actions.some(({ fill }) => fill)).toBe(quirk === 'loses-data');
});

it('finds in a random run what the boundary cases miss, the same way for the same seed', async () => {
  expect((await gradeStudent('rare', { runs: 0 })).failure).toBeNull();
  const verdict = await gradeStudent('rare');
  expect(verdict.failure.plan).toMatchObject([{ kind: 'allocate' }, { kind: 'free' }]);
  expect(await gradeStudent('rare')).toEqual(verdict);
  expect((await gradeStudent('rare', { seed: 2 })).calls).not.toBe(verdict.calls);
});
