import { describe, expect, it } from 'vitest';
import { free, planOf, used } from '../../src/grade/checks/cases.js';
import { CHECKS } from '../../src/grade/checks/checks.js';
import { scoreOf } from '../../src/grade/verdict.js';
import { gradeStudent, named, RELEASED_ROWS, scoreWithOneFailed } from './support.js';

it('a picture is the heap that it shows', () => {
  expect(planOf({ heap: [used(8), free(20), used(28)], free: 2 })).toEqual([
    {
      kind: 'write',
      file: 'map.bin',
      chunks: [
        { start: 72, size: 8, used: true },
        { start: 80, size: 20, used: false },
        { start: 100, size: 28, used: true },
        { start: 128, size: 65408, used: false },
      ],
    },
    { kind: 'free', file: 'map.bin', address: 102 },
  ]);
});

it('every picture in the table is a heap that the rules allow', () => {
  const cases = CHECKS.flatMap(({ cases, readings }) => [
    ...cases,
    ...(readings ?? []).flatMap((trial) => trial.cases),
  ]);
  const heaps = cases.flatMap(planOf).flatMap(({ chunks }) => (chunks ? [chunks] : []));
  const breaksARule = (chunks) =>
    chunks.some(
      ({ size, used }, i) => size < 8 || size % 4 !== 0 || (!used && chunks[i + 1]?.used === false),
    );
  expect(heaps.length).toBeGreaterThan(150);
  expect(heaps.filter(breaksARule)).toEqual([]);
});

it('a check depends only on checks above it', () => {
  for (const [index, { dependsOn = [] }] of CHECKS.entries()) {
    expect(CHECKS.slice(0, index).map(({ name }) => name)).toEqual(expect.arrayContaining(dependsOn));
  }
});

describe('a new row that overlaps the other checks of -a', () => {
  const row = {
    name: 'odd-sizes',
    holds: 'requests of odd sizes are served',
    hint: 'Check the rounding.',
    dependsOn: ['allocate'],
    owns: ['refusal'],
    cases: [12345, 777, 9].map((size) => ({ heap: [used(20), free(16), used(20)], allocate: size })),
  };

  it.each([
    ['no bug', []],
    ['refuses-12345', ['odd-sizes']],
    ['rounds-down', ['allocate']],
    ['never-splits', ['split']],
    ['remainder-in-old-bin', ['split']],
  ])('with %s, fails %s', async (bug, failed) => {
    const checks = [...RELEASED_ROWS, row];
    const score =
      failed.length === 0 ? 100 : scoreWithOneFailed(checks.filter(({ isOptional }) => !isOptional));
    const verdict = await gradeStudent([bug], { runs: 1 }, checks);
    expect([named(verdict, 'fail'), scoreOf(verdict)]).toEqual([failed, score]);
  });
});

it.each([
  ['split', 'no bug', []],
  ['allocate', 'no bug', []],
  ['best-fit', 'keeps-8', ['split']],
  ['no-room', 'rounds-down', ['allocate']],
  ['split', 'never-splits', ['allocate']],
])('without the row %s, %s fails %s', async (name, bug, failed) => {
  const checks = CHECKS.filter((check) => check.name !== name);
  const verdict = await gradeStudent([bug], {}, checks);
  expect([verdict.checks.length, named(verdict, 'fail')]).toEqual([CHECKS.length - 1, failed]);
});
