import { describe, expect, it } from 'vitest';
import { diagnose } from '../../src/grade/failure.js';
import { grade } from '../../src/grade/grade.js';
import { scoreOf } from '../../src/grade/verdict.js';
import { checkMap } from '../../src/index.js';
import { asGradescope } from '../../src/render/grade-formats.js';
import { seeded } from '../support/random.js';
import { student } from './student.js';

const gradeStudent = (quirks, options = {}) =>
  grade(student(...quirks).subject, { seed: 1, runs: 0, timeLimitMs: 2000, strict: false, ...options });

const named = ({ checks }, result) =>
  checks.filter((check) => check.result === result).map(({ name }) => name);
const failureIn = ({ checks }, name) => checks.find((check) => check.name === name).failure;

/** Each bug, the checks that are about it, and those that it leaves with nothing to judge. */
const BUGS = [
  ['-c does nothing', 'create', 'random'],
  ['-c saves half', 'create', 'random'],
  ['headers-unset', 'create', 'export random'],
  ['heap-too-short', 'create', 'export random'],
  ['-i wipes', 'import'],
  ['-i aborts after saving', 'import'],
  ['-e does nothing', 'export'],
  ['-s aborts', 'stats bad-file'],
  ['-s does nothing', 'stats'],
  ['constant-stats', 'stats'],
  ['rounds-down', 'allocate'],
  ['rounds-to-8', 'allocate'],
  ['always-rounds-up', 'allocate'],
  ['split-footer-unflagged', 'allocate'],
  ['-a wipes', 'allocate bad-size', 'split'],
  ['tags-of-8', 'allocate', 'split'],
  ['no-footer-in-use', 'allocate', 'split'],
  ['-a does nothing', 'allocate', 'split best-fit no-room bad-size bad-file'],
  ['splits-off-4', 'split'],
  ['splits-off-0', 'split'],
  ['keeps-8', 'split'],
  ['never-splits', 'split'],
  ['remainder-unfiled', 'split'],
  ['remainder-in-old-bin', 'split'],
  ['remainder-old-footer', 'split'],
  ['crash-on-exact-fit', 'split'],
  ['first-fit', 'best-fit'],
  ['largest-in-bin', 'best-fit'],
  ['first-in-bin-only', 'best-fit'],
  ['stops-at-own-bin', 'best-fit'],
  ['no-exact-fit', 'allocate best-fit'],
  ['need-wraps', 'no-room'],
  ['crash-when-full', 'no-room bad-size'],
  ['never-frees', 'free', 'merge bins bad-free'],
  ['free-unfiled', 'free', 'bins'],
  ['looks-before-heap', 'free'],
  ['looks-past-heap', 'free'],
  ['unlinks-past-heap', 'free'],
  ['crash-on-whole-heap', 'free'],
  ['no-merge-previous', 'merge'],
  ['no-merge-next', 'merge'],
  ['merges-one-side', 'merge'],
  ['merged-stays-filed', 'merge'],
  ['merged-in-old-bin', 'merge'],
  ['hangs-on-merge', 'merge'],
  ['limit-2084', 'bins'],
  ['limit-excluded', 'bins'],
  ['small-bins-too-high', 'bins'],
  ['files-at-head', 'bins'],
  ['files-at-tail', 'bins'],
  ['no-back-link', 'bins'],
  ['unlink-forward-only', 'bins'],
  ['unlink-empties-bin', 'bins'],
  ['crash-in-middle', 'bins'],
  ['clears-previous', 'keeps-data'],
  ['clears-next', 'keeps-data'],
  ['load-clears-data', 'keeps-data'],
  ['trusts-address', 'bad-free'],
  ['trusts-in-use-bit', 'bad-free'],
  ['size-is-16-bits', 'bad-size'],
  ['crash-on-bad-file', 'bad-file'],
].map(([bug, failed, blocked]) => ({ bug, failed: failed.split(' '), blocked: blocked?.split(' ') ?? [] }));

const STYLES = [
  [],
  ['big-endian', 'field-links'],
  ['data-links', 'high-end'],
  ['newest-first', 'hex-address'],
];

it.each([...STYLES.map((style) => [style]), [['exits-134']]])(
  'passes a right program: %s',
  async (quirks) => {
    const verdict = await gradeStudent(quirks, { runs: 2, strict: true });
    expect([named(verdict, 'pass').length, scoreOf(verdict)]).toEqual([16, 100]);
  },
);

it.each(BUGS.map((row, index) => ({ ...row, style: STYLES[index % STYLES.length] })))(
  '$bug fails $failed and no other, beside $style',
  async ({ bug, failed, blocked, style }) => {
    const verdict = await gradeStudent([bug, ...style]);
    expect([named(verdict, 'fail'), named(verdict, 'blocked')]).toEqual([failed, blocked]);
  },
);

it('finds both of two bugs', async () => {
  const random = seeded();
  const alone = BUGS.filter(({ failed, blocked }) => failed.length === 1 && blocked.length === 0);
  for (let pairs = 0; pairs < 12; ) {
    const [a, b] = [alone[random(alone.length)], alone[random(alone.length)]];
    if (a.failed[0] === b.failed[0]) continue;
    const verdict = await gradeStudent([a.bug, b.bug]);
    expect(named(verdict, 'fail').sort(), `${a.bug} and ${b.bug}`).toEqual([...a.failed, ...b.failed].sort());
    pairs++;
  }
});

it.each([
  ['rounds-to-8', 'first-fit', 'allocate best-fit'],
  ['always-rounds-up', 'stops-at-own-bin', 'allocate best-fit'],
  ['never-splits', 'largest-in-bin', 'split best-fit'],
  ['rounds-to-8', 'need-wraps', 'allocate no-room'],
  ['limit-excluded', 'largest-in-bin', 'best-fit bins'],
  ['always-rounds-up', 'splits-off-4', 'allocate split'],
])('does not let %s excuse %s', async (a, b, failed) => {
  expect(named(await gradeStudent([a, b]), 'fail').join(' ')).toBe(failed);
});

describe('readings', () => {
  it.each([
    [['address-is-start'], ['address-is-start'], []],
    [['address-is-start', 'hex-address'], ['address-is-start', 'hex-address'], []],
    [['size-includes-tags'], ['size-includes-tags'], ['allocate']],
    [
      ['footer-without-flag', 'size-includes-tags'],
      ['size-includes-tags', 'footer-without-flag'],
      ['allocate'],
    ],
    [['eight-exact-bins', 'address-is-start'], ['address-is-start', 'eight-exact-bins'], ['bins']],
    [['header-minus-2', 'big-endian'], ['header-links'], ['create']],
    [['header-is-bin-number', 'data-links'], ['header-links'], ['create']],
    [['other-file', 'field-links'], ['other-file'], ['create']],
    [['saves-copy'], ['other-file'], ['allocate']],
    [['footer-without-flag', 'no-merge-next'], ['footer-without-flag'], ['allocate', 'merge']],
  ])('%s is read as %s, and fails %s', async (quirks, readings, failed) => {
    const verdict = await gradeStudent(quirks);
    expect([verdict.readings.map(({ name }) => name), named(verdict, 'fail')]).toEqual([readings, failed]);
    expect(named(verdict, 'blocked')).toEqual([]);
    if (failed.length > 0)
      expect(failureIn(verdict, failed[0]).message).toContain(`The cause is ${readings.at(-1)}`);
  });

  it('finds a reading beside a slip in one tag', async () => {
    const verdict = await gradeStudent(['address-is-start', 'free-keeps-footer-flag']);
    expect(verdict.readings.map(({ name }) => name)).toEqual(['address-is-start']);
    expect(failureIn(verdict, 'free').words).toMatchObject([{ offset: 98, right: 20, found: 21 }]);
  });

  it.each(['other-file', 'saves-copy'])('gives steps that show a fault in spite of %s', async (reading) => {
    const { actions, trial } = failureIn(await gradeStudent([reading, 'no-merge-next']), 'merge');
    const { call, folder } = student(reading, 'no-merge-next');
    for (const { args, copy } of actions) {
      if (args) call(args);
      else folder.set(copy[1], folder.get(copy[0]));
    }
    expect(checkMap(folder.get('memory.dat')).problems).toEqual(diagnose(trial).problems);
    expect(diagnose(trial).rule).toBe('missed-merge');
  });

  it('names the other file', async () => {
    expect((await gradeStudent(['other-file'])).readings[0].says).toContain('memory.dat');
  });

  it('finds the dialect from -a when -c gives no map', async () => {
    const { dialect } = await gradeStudent(['-c aborts', 'big-endian', 'data-links']);
    expect(dialect).toEqual({ links: 'data', endian: 'big' });
  });
});

describe('a failure', () => {
  it('gives the situation, and the right value of each wrong word', async () => {
    const { asked, did, words } = failureIn(await gradeStudent(['splits-off-4']), 'split');
    expect(asked).toMatch(/request of 16 .* free 24-byte chunk at 80.* remainder of 4 bytes is too small/);
    expect(did).toContain('split off the remainder of 4');
    expect(words).toContainEqual({
      offset: 80,
      field: 'the header of the chunk at 80',
      before: 24,
      right: 25,
      found: 21,
    });
  });

  it.each([
    ['-c does nothing', 'create', 'no-map', 'left no file named map.bin'],
    ['rounds-down', 'allocate', 'wrong-split', 'made a chunk of 8, not 12'],
    ['keeps-8', 'split', 'wrong-split', 'split nothing off'],
    ['first-fit', 'best-fit', 'not-best-fit', 'took the free chunk at 80 (120 bytes) instead'],
    ['stops-at-own-bin', 'best-fit', 'refused-with-room', 'left every chunk as it was'],
    ['never-frees', 'free', 'wrong-chunks', 'left every chunk as it was'],
    ['no-merge-next', 'merge', 'missed-merge', 'did not merge with the free chunk after it'],
    ['limit-2084', 'bins', 'damaged-map', '(2052 bytes) in bin 12'],
    ['files-at-head', 'bins', 'damaged-map', 'behind a larger one'],
    ['clears-next', 'keeps-data', 'lost-data', 'changed 2 bytes of the user data at address 102'],
    ['crash-on-whole-heap', 'free', 'crash', 'killed by SIGSEGV'],
    ['hangs-on-merge', 'merge', 'hang', 'did not end within'],
  ])('of %s in %s is a %s, and its calls lead to the same map', async (bug, check, rule, did) => {
    const failure = failureIn(await gradeStudent([bug]), check);
    expect([diagnose(failure.trial).rule, failure.did]).toEqual([rule, expect.stringContaining(did)]);
    expect(failure.actions.some(({ fill }) => fill)).toBe(rule === 'lost-data');
    const { call, folder } = student(bug);
    for (const { args } of failure.actions) if (args) call(args);
    const { problems } = diagnose(failure.trial);
    expect(folder.has('map.bin') ? checkMap(folder.get('map.bin')).problems : []).toEqual(problems);
  });

  it('is shown on a written map when another bug is in the way', async () => {
    const { actions } = failureIn(await gradeStudent(['never-frees', 'keeps-8']), 'split');
    expect(actions.some(({ written }) => written)).toBe(true);
  });

  it('counts an exit code such as 134 as a crash only beside a wrong map, and judges the map after a crash', async () => {
    expect(failureIn(await gradeStudent(['exits-134', 'keeps-8']), 'split').did).toContain('SIGABRT');
    const verdict = await gradeStudent(['-f aborts after saving', 'limit-2084']);
    expect(named(verdict, 'fail')).toEqual(['free', 'bins']);
  });
});

it('finds in a random run what the cases miss, and shrinks it, the same way for the same seed', async () => {
  expect(named(await gradeStudent(['skips-size-112']), 'fail')).toEqual([]);
  const verdict = await gradeStudent(['skips-size-112'], { runs: 10 });
  const calls = ({ actions }) => actions.map(({ args }) => args[0]).join(' ');
  expect(calls(failureIn(verdict, 'random'))).toBe('-c -a -f');
  expect((await gradeStudent(['skips-size-112'], { runs: 10 })).calls).toBe(verdict.calls);
  expect((await gradeStudent(['skips-size-112'], { runs: 10, seed: 2 })).calls).not.toBe(verdict.calls);
});

it.each(['always-hangs', '-a hangs', '-f hangs', 'hangs-on-merge'])(
  'allows %s few time limits in all',
  async (quirk) => {
    const { subject, waits } = student(quirk);
    await grade(subject, { seed: 1, runs: 10, timeLimitMs: 600_000, strict: false });
    expect(waits[0]).toBe(600_000);
    expect(waits.reduce((sum, wait) => sum + wait) / 600_000).toBeLessThan(10);
  },
);

it('scores the required checks, and all of them when strict', async () => {
  const quirks = ['keeps-8', 'trusts-address'];
  expect(scoreOf(await gradeStudent(quirks))).toBe(92.31);
  expect(scoreOf(await gradeStudent(quirks, { strict: true }))).toBe(87.5);
  expect(scoreOf(await gradeStudent(['does-nothing']))).toBe(0);
});

it('gives Gradescope a point for each required check', async () => {
  const verdict = await gradeStudent(['keeps-8']);
  const { score, output, tests } = asGradescope({ program: 'p', command: './p', verdict });
  expect([score, output]).toEqual([12, expect.stringContaining('Score: 92%')]);
  expect(tests.map((test) => `${test.score}/${test.max_score}`).join(' ')).toBe(
    `${'1/1 '.repeat(5)}0/1 ${'1/1 '.repeat(7)}0/0 0/0 0/0`,
  );
  expect(tests[5]).toMatchObject({ name: 'split', output: expect.stringContaining('remainder of 8') });
});
