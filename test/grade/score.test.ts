import { expect, it } from 'vitest';
import { CHECKS } from '../../src/grade/checks/checks.js';
import { isPassed, scoreOf, ungraded } from '../../src/grade/verdict.js';
import { composeReport } from '../../src/render/grade/compose.js';
import { asGradescope } from '../../src/render/grade/gradescope.js';
import { fewChecks, gradeStudent, named, OPTIONS } from './support.js';

const firstCasesOf = (name) => CHECKS.find((check) => check.name === name).cases.slice(0, 5);
/** A table of its own keeps these sums the same when a check is added. Seven of its rows are required. */
const TABLE = fewChecks(
  Object.fromEntries(
    ['create', 'import', 'allocate', 'split', 'free', 'merge', 'random', 'bad-free'].map((name) => [
      name,
      firstCasesOf(name),
    ]),
  ),
);
const BUGS = ['keeps-8', 'trusts-address'];
const weights = (byName) => new Map(Object.entries(byName));
const graded = (verdict) => ({ program: 'p', name: 'p', command: './p', notes: [], verdict });

it.each([
  ['the required checks', { runs: 1 }, 85.71],
  ['all the checks when strict', { runs: 1, strict: true }, 75],
  ['no point for random without runs', {}, 83.33],
  ['by weight', { weights: weights({ split: 3, import: 0, 'bad-free': 0.5 }) }, 53.33],
  ['a weight before --strict', { strict: true, weights: weights({ split: 0, 'bad-free': 0 }) }, 100],
  ['only the checks named', { only: ['split', 'merge'] }, 50],
  ['no weight of a check that is left out', { only: ['merge'], weights: weights({ split: 9 }) }, 100],
])('scores %s', async (_, options, score) => {
  const verdict = await gradeStudent(BUGS, options, TABLE);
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
  const verdict = await gradeStudent(BUGS, { weights: weights({ merge: 1_000_000 }) }, TABLE);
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
  expect(composeReport(graded(await gradeStudent(['never-frees'], { runs: 1 }, TABLE))).summary).toBe(
    'Score: 57% (4 of 7 required checks passed, 1 failed, 2 blocked; seed 1)',
  );
});

it('counts a single check in words', async () => {
  const { summary } = composeReport(graded(await gradeStudent([], { only: ['create'] })));
  expect(summary).toBe('Score: 100% (the only required check passed; seed 1)');
});

it('gives Gradescope each weight, their sum, and plain text', async () => {
  const verdict = await gradeStudent(['keeps-8'], { weights: weights({ split: 2, merge: 2.5 }) }, TABLE);
  const { tests, ...top } = asGradescope(graded(verdict));
  expect(top).toMatchObject({
    score: 6.5,
    output: expect.stringContaining('6.5 of 8.5 points'),
    output_format: 'text',
  });
  expect(tests.map((test) => `${test.score}/${test.max_score}`).join(' ')).toBe(
    '1/1 1/1 1/1 0/2 1/1 2.5/2.5 0/0 0/0',
  );
  expect(tests[3]).toMatchObject({
    name: 'split',
    output: expect.stringContaining('remainder of 8'),
    output_format: 'text',
  });
});
