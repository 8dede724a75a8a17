/** A hang that does not happen again costs nothing, and changes nothing in a report. */
import { expect, it } from 'vitest';
import { grade } from '../../src/grade/grade.js';
import { student } from './student.js';
import { named, OPTIONS } from './support.js';

const TIMED_OUT = {
  timedOut: true,
  signal: 'SIGKILL',
  exitCode: null,
  oversizedFile: null,
  stdout: '',
  stderr: '',
};

/** Grades a student that is stopped in each call of which `stalls` is true, given the call and its number from 1. */
function gradeStalling(quirks, stalls, options) {
  const { program } = student(...quirks);
  let calls = 0;
  const untouched = ({ files }) =>
    new Map([...files].map(([name, bytes]) => [name, { bytes, size: bytes.length }]));
  const stalling = async (invocation) =>
    stalls(invocation, ++calls) ? { ending: TIMED_OUT, files: untouched(invocation) } : program(invocation);
  return grade(stalling, { ...OPTIONS, ...options });
}

const never = () => false;
const findingsOf = ({ checks, readings, dialect, hangs }) => ({
  checks: checks.map(({ result, message, failure }) => [result, message, failure?.when, failure?.actions]),
  readings,
  dialect,
  hangs,
});

it.each([
  ['a right program', ['big-endian', 'data-links', 'hex-address'], { runs: 1 }],
  ['a failure that is reproduced', ['limit-2084', 'no-merge-next'], {}],
  ['a failure that is shrunk', ['ignores-free-at-11'], { runs: 3 }],
  ['a real hang', ['hangs-on-merge'], {}],
])('one stall changes nothing for %s, wherever it falls', async (_, quirks, options) => {
  const steady = await gradeStalling(quirks, never, options);
  const spread = [0.02, 0.6, 0.9, 1].map((share) => Math.ceil(share * steady.calls));
  for (const stalled of [1, 60, ...spread]) {
    const verdict = await gradeStalling(quirks, (_, number) => number === stalled, options);
    expect(findingsOf(verdict), `call ${stalled}`).toEqual(findingsOf(steady));
  }
});

it('imports again before it repeats an -e that stalled', async () => {
  const flags = [];
  const secondExport = ({ args, keepsFolder }) => {
    flags.push(args[0]);
    return keepsFolder && flags.length < 5;
  };
  const verdict = await gradeStalling([], secondExport, { only: ['export'] });
  expect(flags.slice(0, 5)).toEqual(['-c', '-i', '-e', '-i', '-e']);
  expect([named(verdict, 'pass'), verdict.hangs]).toEqual([['export'], 0]);
});

it('counts a hang that happens again once, and charges it', async () => {
  const verdict = await gradeStalling([], ({ args }) => args.at(-1) === '1001');
  // One is the case, and one its reproduction.
  expect([named(verdict, 'fail'), verdict.hangs]).toEqual([['allocate'], 2]);
});

it("does not charge a slow call for the short limit that follows an optional check's hang", async () => {
  let slowSize;
  let hasHung = false;
  const stalls = ({ args, timeLimitMs }) => {
    const size = args[0] === '-a' ? Number(args.at(-1)) : undefined;
    hasHung ||= size < 0;
    if (hasHung && size > 16 && size < 65536) slowSize ??= size;
    return size < 0 || (size !== undefined && size === slowSize && timeLimitMs < 600_000);
  };
  const verdict = await gradeStalling([], stalls, { runs: 2, timeLimitMs: 600_000 });
  expect([slowSize > 0, named(verdict, 'fail'), named(verdict, 'blocked')]).toEqual([true, ['bad-size'], []]);
});
