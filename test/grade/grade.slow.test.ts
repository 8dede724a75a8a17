import { describe, expect, it } from 'vitest';
import { CHECKS } from '../../src/grade/checks/checks.js';
import { grade } from '../../src/grade/grade.js';
import { scoreOf } from '../../src/grade/verdict.js';
import { checkMap } from '../../src/index.js';
import { Model } from '../support/model.js';
import { seeded } from '../support/random.js';
import { student } from './student.js';
import { failureIn, gradeStudent, named } from './support.js';

/** Each bug, the one check that is about it, and those that it leaves with nothing to judge. */
const BUGS = [
  ['-c does nothing', 'create', 'random'],
  ['-c saves half', 'create', 'random'],
  ['headers-unset', 'create', 'random'],
  ['heap-too-short', 'create', 'random'],
  ['aborts-after-saving', 'create'],
  ['aborts-at-the-end', 'create'],
  ['no-footers', 'create'],
  ['-i wipes', 'import'],
  ['-i aborts after saving', 'import'],
  ['-e does nothing', 'export'],
  ['-s aborts', 'stats'],
  ['-s does nothing', 'stats'],
  ['constant-stats', 'stats'],
  ['rounds-down', 'allocate'],
  ['rounds-to-8', 'allocate'],
  ['always-rounds-up', 'allocate'],
  ['-a wipes', 'allocate', 'split best-fit no-room random bad-size bad-file'],
  ['tags-of-8', 'allocate'],
  ['no-footer-in-use', 'allocate'],
  ['-a does nothing', 'allocate', 'split best-fit no-room random bad-size bad-file'],
  ['split-footer-unflagged', 'split'],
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
  ['no-exact-fit', 'best-fit'],
  ['own-bin-or-last', 'best-fit'],
  ['one-bin-ahead', 'best-fit', 'random'],
  ['need-wraps', 'no-room'],
  ['starts-afresh-when-full', 'no-room', 'bad-size'],
  ['crash-when-full', 'no-room'],
  ['never-frees', 'free', 'merge bins random bad-free'],
  ['free-unfiled', 'free'],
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
  ['largest-first', 'bins'],
  ['no-back-link', 'bins'],
  ['unlink-forward-only', 'bins'],
  ['unlink-empties-bin', 'bins'],
  ['links-over-header', 'bins'],
  ['crash-in-middle', 'bins'],
  ['clears-previous', 'keeps-data'],
  ['clears-next', 'keeps-data'],
  ['load-clears-data', 'keeps-data'],
  ['trusts-address', 'bad-free'],
  ['trusts-in-use-bit', 'bad-free'],
  ['size-is-16-bits', 'bad-size'],
  ['crash-on-bad-file', 'bad-file'],
].map(([bug, failed, blocked]) => ({ bug, failed, blocked: blocked?.split(' ') ?? [] }));

/** The few of those that are no slip in the allocator, with the mistake in C that each is. */
const IN_C = {
  '-c saves half': 'wrong-count',
  'aborts-after-saving': 'crash-at-end',
  'aborts-at-the-end': 'crash-at-end',
  '-a wipes': 'not-loaded',
  '-a does nothing': 'map-not-reached',
};

const STYLES = [
  [],
  ['big-endian', 'field-links'],
  ['data-links', 'high-end'],
  ['newest-first', 'hex-address'],
];

it.each([...STYLES.map((style) => [style]), [['exits-134']], [['exports-only-with-import']]])(
  'passes a right program: %s',
  async (quirks) => {
    const verdict = await gradeStudent(quirks, { runs: 2, strict: true });
    expect([named(verdict, 'pass').length, scoreOf(verdict)]).toEqual([CHECKS.length, 100]);
  },
);

it.each(BUGS.map((row, index) => ({ ...row, style: STYLES[index % STYLES.length] })))(
  '$bug fails $failed and no other, beside $style',
  async ({ bug, failed, blocked, style }) => {
    const verdict = await gradeStudent([bug, ...style], { runs: 2 });
    expect([named(verdict, 'fail'), named(verdict, 'blocked')]).toEqual([[failed], blocked]);
    const misreadings = verdict.readings.filter(({ accepted }) => !accepted).map(({ name }) => name);
    expect(misreadings).toEqual(/^limit-|^small-bins/.test(bug) ? ['own-bins'] : []);
    expect(verdict.mistakes.map(({ name }) => name).join()).toBe(IN_C[bug] ?? '');
  },
);

it('charges two bugs to their two checks in nine pairs of ten, and always to one of them', async () => {
  const random = seeded();
  // These spoil every allocation, and so can hide a second bug in -a.
  const hiding = ['tags-of-8', 'no-footers', 'one-bin-ahead', 'no-footer-in-use'];
  const alone = BUGS.filter(
    ({ bug, blocked }) => blocked.every((name) => name === 'random') && !hiding.includes(bug),
  );
  const inexact = [];
  for (let pairs = 0; pairs < 150; ) {
    const [a, b] = [alone[random(alone.length)], alone[random(alone.length)]];
    if (a.failed === b.failed) continue;
    const failed = named(await gradeStudent([a.bug, b.bug]), 'fail');
    const rightly = failed.filter((name) => name === a.failed || name === b.failed);
    expect(rightly, `${a.bug} and ${b.bug}`).not.toEqual([]);
    if (rightly.length !== 2 || failed.length !== 2) inexact.push(`${a.bug} and ${b.bug}: ${failed}`);
    pairs++;
  }
  expect(inexact.length, inexact.join('\n')).toBeLessThanOrEqual(15);
});

it.each([
  ['rounds-to-8', 'first-fit', 'allocate best-fit'],
  ['always-rounds-up', 'stops-at-own-bin', 'allocate best-fit'],
  ['never-splits', 'largest-in-bin', 'split best-fit'],
  ['rounds-to-8', 'need-wraps', 'allocate no-room'],
  ['limit-excluded', 'largest-in-bin', 'best-fit bins'],
  ['always-rounds-up', 'splits-off-4', 'allocate split'],
  ['tags-of-8', 'first-fit', 'allocate best-fit'],
  ['remainder-unfiled', 'stops-at-own-bin', 'split best-fit'],
  ['load-clears-data', 'crash-on-exact-fit', 'split keeps-data'],
  ['aborts-after-saving', 'never-splits', 'create split'],
  ['aborts-at-the-end', 'first-fit', 'create best-fit'],
  ['aborts-at-the-end', 'limit-2084', 'create bins'],
  ['no-footer-in-use', 'free-keeps-footer-flag', 'allocate free'],
  ['-s aborts', 'crash-on-whole-heap', 'stats free'],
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
    const { actions, diagnosis } = failureIn(await gradeStudent([reading, 'no-merge-next']), 'merge');
    const { call, folder } = student(reading, 'no-merge-next');
    for (const { args, from, to } of actions) {
      if (args) call(args);
      else folder.set(to, folder.get(from));
    }
    expect(checkMap(folder.get('memory.dat')).problems).toEqual(diagnosis.problems);
    expect(diagnosis.rule).toBe('missed-merge');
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
    ['files-at-head', 'bins', 'damaged-map', 'at 240 (184 bytes) in front of a smaller one'],
    ['clears-next', 'keeps-data', 'lost-data', 'changed 2 bytes of the user data in the chunk at 112'],
    ['crash-on-whole-heap', 'free', 'crash', 'killed by SIGSEGV'],
    ['hangs-on-merge', 'merge', 'hang', 'did not end within'],
  ])('of %s in %s is a %s, and its calls lead to the same map', async (bug, check, rule, did) => {
    const failure = failureIn(await gradeStudent([bug]), check);
    expect([failure.diagnosis.rule, failure.did]).toEqual([rule, expect.stringContaining(did)]);
    expect(failure.actions.some(({ kind }) => kind === 'fill')).toBe(rule === 'lost-data');
    const { call, folder } = student(bug);
    for (const { args } of failure.actions) if (args) call(args);
    const { problems } = failure.diagnosis;
    expect(folder.has('map.bin') ? checkMap(folder.get('map.bin')).problems : []).toEqual(problems);
  });

  it('is shown on a written map when another bug is in the way', async () => {
    const { actions } = failureIn(await gradeStudent(['never-frees', 'keeps-8']), 'split');
    expect(actions.some(({ kind }) => kind === 'write')).toBe(true);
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
    const { program, waits } = student(quirk);
    await grade(program, { seed: 1, runs: 10, timeLimitMs: 600_000, strict: false });
    expect(waits[0]).toBe(600_000);
    expect(waits.reduce((sum, wait) => sum + wait) / 600_000).toBeLessThan(10);
  },
);

it('finds a fault that only a random run shows beside one that the cases show', async () => {
  const verdict = await gradeStudent(['skips-size-112', 'no-merge-next', 'keeps-8'], { runs: 10 });
  expect(named(verdict, 'fail')).toEqual(['split', 'merge', 'random']);
});

it('gives a slow starter the whole limit each time, and names --timeout', async () => {
  const { program, waits } = student('always-hangs');
  const verdict = await grade(program, { seed: 1, runs: 1, timeLimitMs: 2000, strict: false });
  expect(new Set(waits)).toEqual(new Set([2000]));
  expect(failureIn(verdict, 'create').did).toMatch(/within 2000 ms .*--timeout/);
});

it('shows a hang that has had the whole limit', async () => {
  expect(failureIn(await gradeStudent(['hangs-on-merge']), 'merge').did).toContain('within 2000 ms');
});

it('takes the dialect that it is given', async () => {
  const quirks = ['data-links', 'big-endian'];
  const given = (links) => gradeStudent(quirks, { dialect: { links }, only: ['create'] });
  expect(await given('data')).toMatchObject({
    dialect: { links: 'data', endian: 'big' },
    checks: { 0: { result: 'pass' } },
  });
  expect(await given('chunk')).toMatchObject({
    dialect: { links: 'chunk', endian: 'big' },
    checks: { 0: { result: 'fail' } },
  });
});

it.each([
  ['address-is-start', '100', /^Address 100 is freed/],
  ['hex-address', '66', /-p 66 is address 102\. Address 102 is freed/],
])('speaks of an address as a program with %s does', async (reading, told, asked) => {
  const failure = failureIn(await gradeStudent([reading, 'no-merge-previous']), 'merge');
  expect([failure.actions.at(-1).args.at(-1), failure.asked]).toEqual([told, expect.stringMatching(asked)]);
});

it('has a legal map to show when -c leaves none', async () => {
  const { maps } = failureIn(await gradeStudent(['-c does nothing']), 'create');
  expect(maps).toEqual({ before: null, legal: Model.of([]).bytes(), found: null });
});

it('gives a skeleton, whose -a and -f do nothing, only the checks of its other calls', async () => {
  const verdict = await gradeStudent(['-a does nothing', '-f does nothing'], { runs: 1 });
  expect([named(verdict, 'pass'), named(verdict, 'fail')]).toEqual([
    ['create', 'import', 'export', 'stats'],
    ['allocate', 'free'],
  ]);
});

it('finds no reading in a program that appends to its map, though a refused call then looks better', async () => {
  const verdict = await gradeStudent(['appends'], { runs: 1 });
  expect([verdict.readings, named(verdict, 'fail')]).toEqual([[], ['create']]);
  expect(named(verdict, 'blocked')).toContain('random');
});

it('shows -e failing after -i, since it may write nothing before', async () => {
  const { actions } = failureIn(await gradeStudent(['-e does nothing']), 'export');
  expect(actions.slice(-2).map(({ args }) => args[0])).toEqual(['-i', '-e']);
});

it("says when a check passes although another's fault spoils some of its cases", async () => {
  const { checks } = await gradeStudent(['never-splits']);
  expect(checks.find(({ name }) => name === 'allocate')).toMatchObject({
    result: 'pass',
    message: expect.stringContaining('the fault in split'),
  });
});

it('lowers the sizes of a shrunk run', async () => {
  const { actions } = failureIn(await gradeStudent(['ignores-free-at-11'], { runs: 10 }), 'random');
  const calls = actions.map(({ args }) => (args[0] === '-a' ? `-b ${args[3]}` : args[0]));
  expect(calls).toEqual(['-c', ...Array(11).fill('-b 4'), '-f']);
});

it('has calls left to lower the sizes of a run that was slow to shorten', async () => {
  const { actions } = failureIn(await gradeStudent(['ignores-free-at-11'], { runs: 10, seed: 12 }), 'random');
  const sizes = actions.filter(({ args }) => args[0] === '-a').map(({ args }) => Number(args[3]));
  expect([sizes.length, Math.max(...sizes)]).toEqual([11, 4]);
});

describe("an optional check's cases", () => {
  it.each([false, true])('cost no required check, with strict %s', async (strict) => {
    const verdict = await gradeStudent(['only-clears-flag'], { strict });
    expect(named(verdict, 'fail')).toEqual(['free', 'bad-free']);
  });

  it("are not listed in a required check's failure", async () => {
    const { others } = failureIn(await gradeStudent(['-a aborts']), 'allocate');
    expect(others.length).toBeGreaterThan(50);
    expect(others.filter((other) => /is missing|has only|is not from 1/.test(other))).toEqual([]);
  });
});
