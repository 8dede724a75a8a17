/** The rules by which a fault is charged, a pass is earned and a task is named, each on the smallest input that shows it. */
import { describe, expect, it } from 'vitest';
import { blockedReason } from '../../src/grade/blocked.js';
import { Charges } from '../../src/grade/charge.js';
import { used } from '../../src/grade/checks/cases.js';
import { CHECKS } from '../../src/grade/checks/checks.js';
import { findConvention } from '../../src/grade/convention/find.js';
import { learnBins } from '../../src/grade/convention/learn-bins.js';
import { nameUsedFor, otherNameFrom } from '../../src/grade/convention/other-name.js';
import { Tally } from '../../src/grade/explain/when.js';
import { grade } from '../../src/grade/grade.js';
import { didItsWork, judge } from '../../src/grade/judge/judge.js';
import { Examiner } from '../../src/grade/run/examiner.js';
import { reproduce } from '../../src/grade/run/reproduce.js';
import { DIALECTS, firstDifference, Model } from '../support/model.js';
import { student } from './student.js';
import { OPTIONS } from './support.js';

const CONVENTION = { dialect: DIALECTS[0] };
const file = 'map.bin';

/** A task is a letter, and a call is the letters of the tasks that it needs. */
const task = (letter) => ({ words: letter, isNeededIn: ({ needs }) => needs.includes(letter), hint: letter });
const situation = (needs) => ({ needs, call: { kind: 'allocate' } });

describe('a fault in a case of B', () => {
  const A = { name: 'A', tasks: [task('a')], owns: ['split'] };
  const B = { name: 'B', tasks: [task('b')], owns: ['split', 'choice'] };
  const C = { name: 'C', owns: ['data'] };
  const cases = (count, check, needs, kind, isKeptApart = false) =>
    Array.from({ length: count }, () => ({
      check,
      isKeptApart,
      situation: situation(needs),
      faults: kind ? [{ kind }] : [],
      isFileRight: !kind,
    }));

  /** B has a case that goes right too, so its own task is not broken. */
  function payersOf([first], ...others) {
    const checks = [A, B, C];
    const charges = new Charges(checks, [first, ...cases(1, B, 'b'), ...others.flat()]);
    const payers = checks.filter((check) => charges.against(check).some(({ shownBy }) => shownBy === first));
    return payers.map(({ name }) => name).join();
  }
  const wrongSplit = cases(1, B, 'ab', 'split');

  it("goes to A if A's task fails in all of A's cases, and in half of all calls", () => {
    expect(payersOf(wrongSplit, cases(1, A, 'a', 'split'), cases(2, C, 'a'))).toBe('A');
    expect(payersOf(wrongSplit, cases(1, A, 'a', 'split'), cases(3, C, 'a'))).toBe('B');
  });

  it("goes to A in spite of a case of A's that goes right, if nine calls of ten fail", () => {
    expect(payersOf(wrongSplit, cases(8, A, 'a', 'split'), cases(1, A, 'a'))).toBe('A');
    expect(payersOf(wrongSplit, cases(7, A, 'a', 'split'), cases(1, A, 'a'))).toBe('B');
  });

  it('stays with B if A cannot cause that kind of fault', () => {
    expect(payersOf(cases(1, B, 'ab', 'choice'), cases(3, A, 'a', 'split'))).toBe('B');
  });

  it('goes to the owner of its kind if B cannot cause it, unless B is optional', () => {
    expect(payersOf(cases(1, B, 'b', 'data'))).toBe('C');
    expect(payersOf(cases(1, B, 'b', 'data', true))).toBe('B');
  });

  it('stays with B if B can cause it, though a later check could too', () => {
    const [wrong] = wrongSplit;
    expect(new Charges([B, A], [wrong, ...cases(1, B, 'b')]).payersFor([wrong])).toEqual([B]);
  });

  it('counts against nobody if B is optional, and A has failed anyway', () => {
    expect(payersOf(cases(1, B, 'ab', 'split', true), cases(1, A, 'a', 'split'))).toBe('');
  });

  it('that breaks no task goes to a check that has failed in a similar call', () => {
    const payerAfter = (needs) => {
      const [earlier, later] = [...cases(1, A, 'a', 'split'), ...cases(1, B, needs, 'split')];
      const charges = new Charges([A, B], [earlier, later, ...cases(1, A, 'a'), ...cases(1, B, 'b')]);
      return charges.payersFor([later]);
    };
    expect([payerAfter('ab'), payerAfter('b')]).toEqual([[A], [B]]);
  });
});

describe('a call', () => {
  /** A negative size is a free chunk. The rest of the heap is free. */
  function judged(call, sizes, sizesAfter, spoil = () => {}) {
    const before = Model.of(sizes);
    const bytes = Model.of(sizesAfter).bytes();
    spoil(bytes);
    return judge({
      call: { ...call, file },
      convention: CONVENTION,
      before: { bytes: before.bytes(), chunks: before.chunks },
      timeLimit: { ms: 1, isShortened: false },
      ending: { timedOut: false, signal: null, exitCode: 139, oversizedFile: null, stdout: '', stderr: '' },
      file: { bytes, size: bytes.length },
      savedAs: file,
      otherFiles: new Map(),
      earlier: [],
    });
  }
  const ALLOCATE = { kind: 'allocate', size: 16 };
  const allocated = (spoil) => judged(ALLOCATE, [8], [8, 20], spoil);
  const spoiling =
    (...offsets) =>
    (bytes) => {
      for (const offset of offsets) bytes[offset] ^= 64;
    };

  it('shows its work done with two wrong words, and not with three', () => {
    expect([spoiling(), spoiling(80, 98), spoiling(80, 98, 100)].map(allocated).map(didItsWork)).toEqual([
      true,
      true,
      false,
    ]);
  });

  it('shows nothing on an empty heap', () => {
    const call = judged(ALLOCATE, [], [20]);
    expect([call.faults, didItsWork(call)]).toEqual([[], false]);
  });

  it('that must change nothing shows nothing with one wrong word', () => {
    const refused = (spoil) => didItsWork(judged({ kind: 'allocate', size: 65535 }, [8], [8], spoil));
    expect([refused(), refused(spoiling(72))]).toEqual([true, false]);
  });

  it.each([
    ['zeroes the empty bins', () => allocated((bytes) => bytes.fill(0, 0, 68))],
    ['zeroes the tags of the other chunks', () => allocated((bytes) => bytes.fill(0, 72, 80))],
    ['starts from a new map', () => judged(ALLOCATE, [8], [20])],
  ])('that %s has wrecked the map, and shows nothing', (_, make) => {
    expect([make().fileFault.kind, didItsWork(make())]).toEqual(['wrecked', false]);
  });

  it('may split off either end', () => {
    expect(judged(ALLOCATE, [8, -40, 8], [8, -20, 20, 8]).faults).toEqual([]);
  });

  it.each([
    ['the first', [8, 20, 8, -20, 8]],
    ['the second', [8, -20, 8, 20, 8]],
  ])('may take %s of two equal chunks, and exit with any code', (_, after) => {
    expect(judged(ALLOCATE, [8, -20, 8, -20, 8], after).faults).toEqual([]);
  });
});

it('blocks a check unless a call of each flag that it rests on has done its work', () => {
  const check = { cases: [{}], dependsOn: ['free'] };
  const results = (changedFile) => [
    { check, situation: { call: { kind: 'free' } }, didItsWork: true, changedFile },
  ];
  expect(blockedReason(check, results(true))).toBeUndefined();
  expect(blockedReason(check, results(false))).toContain('no call of -f');
});

it("makes a case as one call, on a map in the program's own convention", async () => {
  const examiner = new Examiner(student('footer-without-flag').program, 1);
  const testCase = { heap: [{ size: 20, used: true }], allocate: 16 };
  const { last } = await examiner.tryCase(testCase, { ...CONVENTION, footerWithoutFlag: true });
  expect([examiner.calls, last.before.bytes[90], last.faults]).toEqual([1, 20, []]);
});

it("repeats a failure by the program's own calls, from -c", async () => {
  const examiner = new Examiner(student('no-merge-next').program, 1);
  const run = await examiner.tryCase({ heap: [{ size: 20, used: true }], free: 0 }, CONVENTION);
  const { actions } = await reproduce(examiner, run, 'missed-merge');
  expect(actions.map(({ args }) => args?.[0])).toEqual(['-c', '-a', '-f']);
});

describe('a run', () => {
  const allocation = (size) => ({ kind: 'allocate', file, size });

  it.each([
    ['has no -f', []],
    ['has only a -f that must change nothing', [{ kind: 'free', file, address: 2 }]],
  ])('shows no work of -f if it %s', async (_, frees) => {
    const [create, allocate, free, random] = ['create', 'allocate', 'free', 'random'].map((wanted) => {
      const check = CHECKS.find(({ name }) => name === wanted);
      return { ...check, cases: check.cases.slice(0, 2) };
    });
    const runs = () => [[{ kind: 'create', file }, allocation(4), allocation(4), ...frees]];
    const { checks } = await grade(student().program, { ...OPTIONS, runs: 1 }, [
      create,
      allocate,
      free,
      { ...random, runs },
    ]);
    expect(checks.at(-1)).toMatchObject({
      result: 'blocked',
      message: expect.stringContaining('-f in the runs'),
    });
  });

  it('goes on from a legal map after a fault, and frees what a step allocated', async () => {
    const second = allocation(16);
    const plan = [
      { kind: 'create', file },
      allocation(16),
      second,
      { kind: 'free-result', file, of: second },
    ];
    const calls = [];
    const examiner = new Examiner(student('never-splits').program, 1);
    for await (const { last } of examiner.run(plan, CONVENTION, { hasUserData: false })) calls.push(last);
    expect(firstDifference(calls[2].before.bytes, Model.of([20]).bytes())).toBe(-1);
    expect(calls[3].call.address).toBe(94);
  });
});

describe('the task that a failure names', () => {
  const OWN = { hint: 'own', tasks: [task('a'), task('b')] };
  const OTHER = { tasks: [task('x')] };

  function clueFor(wrong, right, spoilt = []) {
    const tally = new Tally(OWN, [OTHER, OWN]);
    for (const needs of wrong) tally.add(situation(needs), 'this fault');
    for (const needs of right) tally.add(situation(needs), 'right');
    for (const needs of spoilt) tally.add(situation(needs), 'another fault');
    const { when, hint } = tally.clueFrom(tally.surestTask(wrong.map(situation)));
    return `${when.failed} of ${when.calls} ${when.task}, hint ${hint}`;
  }

  it('is one that always fails, before one that fails a little more often', () => {
    expect(clueFor(['ab', 'ab', 'a'], ['a'])).toBe('2 of 2 b, hint b');
  });

  it('is not one that always fails, if that leaves most failures out', () => {
    expect(clueFor(['ab', 'a', 'a', 'a', 'a'], ['a'])).toBe('5 of 6 a, hint a');
  });

  it("is another check's only if that is far surer, and then the hint is the check's own", () => {
    expect(clueFor(['ax', 'ax', 'a'], ['a'])).toBe('3 of 4 a, hint a');
    expect(clueFor(['ax', 'ax'], ['a', 'a', 'a'])).toBe('2 of 2 x, hint own');
  });

  it('is not chosen for the calls that another bug spoils, though they are counted', () => {
    expect(clueFor(['ab'], [], ['a', 'a', 'b'])).toBe('2 of 2 b, hint b');
  });
});

it.each([
  ['try.bin.bin', 'map.bin.bin'],
  ['out_try.bin', 'out_map.bin'],
  ['try.dat', 'map.dat'],
  ['memory.dat', 'memory.dat'],
  ['entry.dat', 'entry.dat'],
])('expects a program that saves try.bin as %s to save map.bin as %s', (used, expected) => {
  expect(nameUsedFor('map.bin', otherNameFrom('try.bin', used))).toBe(expected);
});

it('makes a call that runs out of time once more, and takes the second try', async () => {
  const { program } = student();
  let calls = 0;
  const stallingOnce = async (invocation) => {
    const result = await program(invocation);
    return ++calls === 1 ? { files: new Map(), ending: { ...result.ending, timedOut: true } } : result;
  };
  const { last } = await new Examiner(stallingOnce, 1).tryCase({ call: 'create' }, CONVENTION);
  expect([calls, last.faults]).toEqual([2, []]);
});

it('gives a flag that has hung less time, whatever an experiment passes with it', async () => {
  const { program, waits } = student('-a hangs');
  const examiner = new Examiner(program, 1_600_000);
  await examiner.tryCase({ call: 'create' }, CONVENTION);
  await examiner.tryCase({ heap: [used(20)], allocate: 16 }, CONVENTION);
  await examiner.tryCase({ heap: [used(20)], free: 0, spelling: { flag: '-a' } }, CONVENTION);
  expect(waits).toEqual([1_600_000, 1_600_000, 100_000, 100_000]);
});

it.each([
  ['only -a files a chunk in the wrong bin', 'remainder-in-next-bin', undefined],
  ['-a and -f both do', 'eight-exact-bins', 'eight-exact-bins'],
])("blames a program's table of bins only if both calls follow it: %s", async (_, bug, reading) => {
  const examiner = new Examiner(student(bug).program, 1);
  const own = await learnBins(examiner, CONVENTION, CHECKS, [{ faults: [{ kind: 'wrong-bin' }] }]);
  expect(own?.reading.report.name).toBe(reading);
});

it('lets a case in which doing nothing is right earn no pass', () => {
  const check = { cases: [{}] };
  const reasonWith = (isPrecondition) =>
    blockedReason(check, [{ check, didItsWork: true, isPrecondition }], { payersFor: () => [] });
  expect([reasonWith(false), reasonWith(true)]).toEqual([
    undefined,
    expect.stringContaining('none of its cases'),
  ]);
});

it.each([
  [
    'that another hides',
    ['saves-copy', 'one-byte-long', 'loads-own-length-only'],
    ['wrong-length', 'other-file'],
  ],
  ['beside a table with no last bin', [[8, 16, 65536], 'header-is-bin-number'], ['header-links']],
])('finds a reading %s', async (_, quirks, names) => {
  const examiner = new Examiner(student(...quirks).program, 1);
  const checks = CHECKS.filter(({ name }) => name === 'create' || name === 'allocate');
  const { readings } = await findConvention(examiner, checks, DIALECTS[0]);
  expect(readings.map(({ report }) => report.name)).toEqual(names);
});
