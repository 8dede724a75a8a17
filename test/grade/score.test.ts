import { expect, it } from 'vitest';
import { isPassed, scoreOf, ungraded } from '../../src/grade/verdict.js';
import { composeReport } from '../../src/render/grade/compose.js';
import { asGradescope } from '../../src/render/grade/gradescope.js';
import { gradeStudent, named, OPTIONS } from './support.js';

const BUGS = ['keeps-8', 'trusts-address'];
const weights = (byName) => new Map(Object.entries(byName));
const graded = (verdict) => ({ program: 'p', name: 'p', command: './p', notes: [], verdict });

it.each([
  ['the required checks', { runs: 1 }, 92.31],
  ['all the checks when strict', { runs: 1, strict: true }, 87.5],
  ['no point for random without runs', {}, 91.67],
  ['by weight', { weights: weights({ split: 3, import: 0, 'bad-free': 0.5 }) }, 74.07],
  ['a weight before --strict', { strict: true, weights: weights({ split: 0, 'bad-free': 0 }) }, 100],
  ['only the checks named', { only: ['split', 'merge'] }, 50],
  ['no weight of a check that is left out', { only: ['merge'], weights: weights({ split: 9 }) }, 100],
])('scores %s', async (_, options, score) => {
  const verdict = await gradeStudent(BUGS, options);
  expect([scoreOf(verdict), isPassed(verdict)]).toEqual([score, score === 100]);
});

it('gives nothing to a program that does nothing, or that cannot be started', async () => {
  expect(scoreOf(await gradeStudent(['does-nothing'], { runs: 1, strict: true }))).toBe(0);
  const missing = ungraded(
    { fault: 'submission', text: 'no such file', lines: [] },
    { ...OPTIONS, only: ['bad-free'] },
  );
  expect([scoreOf(missing), isPassed(missing)]).toEqual([0, false]);
});

it('never rounds a failure up to 100', async () => {
  const verdict = await gradeStudent(BUGS, { weights: weights({ merge: 1_000_000 }) });
  expect([scoreOf(verdict), composeReport(graded(verdict)).score]).toEqual([99.99, '99%']);
});

it('makes fewer calls for fewer checks', async () => {
  const [all, some] = [await gradeStudent([]), await gradeStudent([], { only: ['merge'] })];
  expect(named(some, 'pass')).toEqual(['merge']);
  expect(some.calls).toBeLessThan(all.calls / 4);
});

it.each([
  ['rounds-to-8', 'split'],
  ['small-bins-too-high', 'best-fit'],
  ['no-back-link', 'random'],
])('does not charge %s, whose check is left out, to %s', async (bug, only) => {
  expect(scoreOf(await gradeStudent([bug], { only: [only], runs: 2 }))).toBe(100);
});

it('counts the blocked checks in its summary', async () => {
  expect(composeReport(graded(await gradeStudent(['never-frees'], { runs: 1 }))).summary).toBe(
    'Score: 69% (9 of 13 required checks passed, 1 failed, 3 blocked; seed 1)',
  );
});

it('gives Gradescope each weight, their sum, and plain text', async () => {
  const verdict = await gradeStudent(['keeps-8'], { weights: weights({ split: 2, merge: 2.5 }) });
  const { tests, ...top } = asGradescope(graded(verdict));
  expect(top).toMatchObject({
    score: 12.5,
    output: expect.stringContaining('12.5 of 14.5 points'),
    output_format: 'text',
  });
  expect(tests.map((test) => `${test.score}/${test.max_score}`).join(' ')).toBe(
    '1/1 1/1 1/1 1/1 1/1 0/2 1/1 1/1 1/1 2.5/2.5 1/1 1/1 0/0 0/0 0/0 0/0',
  );
  expect(tests[5]).toMatchObject({
    name: 'split',
    output: expect.stringContaining('remainder of 8'),
    output_format: 'text',
  });
});
