/** The experiments that name a mistake in C, and the hints and passes that a program must earn. */
import { describe, expect, it } from 'vitest';
import { free, planOf, REST, used } from '../../src/grade/checks/cases.js';
import { CHECKS } from '../../src/grade/checks/checks.js';
import { grade } from '../../src/grade/grade.js';
import { MistakeFinder } from '../../src/grade/mistakes/find-mistakes.js';
import { MISTAKES } from '../../src/grade/mistakes/mistakes.js';
import { Examiner } from '../../src/grade/run/examiner.js';
import { plain } from '../../src/render/colour.js';
import { renderClass } from '../../src/render/grade/class-table.js';
import { composeReport } from '../../src/render/grade/compose.js';
import { verdictAsData } from '../../src/render/grade/json.js';
import { renderReport } from '../../src/render/grade/text.js';
import { DIALECTS } from '../support/model.js';
import { student } from './student.js';
import { failureIn, fewChecks, named, OPTIONS } from './support.js';

const CONVENTION = { dialect: DIALECTS[0] };
const CREATE = { call: 'create' };
const SPLIT = { heap: [used(20)], allocate: 16 };
const FREE = { heap: [used(20), used(20), used(8)], free: 1 };
const FREE_LAST = { heap: [used(REST), used(20)], free: 1 };

/** The mistakes that are found once this case has gone wrong. */
async function mistakesAfter(testCase, ...quirks) {
  const examiner = new Examiner(student(...quirks).program, 1);
  const { last } = await examiner.tryCase(testCase, CONVENTION);
  expect(last.faults).not.toEqual([]);
  const found = await new MistakeFinder(examiner, CONVENTION, []).find([last]);
  return found.map(({ report, explains }) => (explains(last) ? report.name : `${report.name}, elsewhere`));
}

it('every picture of an experiment is a heap that the rules allow', () => {
  const cases = MISTAKES.flatMap(({ experiments }) =>
    experiments.flatMap(({ observations }) => observations),
  );
  const heaps = cases
    .flatMap(([testCase]) => planOf(testCase))
    .flatMap(({ chunks }) => (chunks ? [chunks] : []));
  const isLegal = (chunks) =>
    chunks.at(-1).start + chunks.at(-1).size === 65536 &&
    chunks.every(
      ({ size, used }, i) => size >= 8 && size % 4 === 0 && (used || chunks[i + 1]?.used !== false),
    );
  expect(heaps.length).toBeGreaterThan(100);
  expect(heaps.filter((chunks) => !isLegal(chunks))).toEqual([]);
});

const SAMPLES = [
  ['pointer-size', CREATE, 'saves-pointer-size'],
  ['emptied-map', SPLIT, '-a saves nothing'],
  ['stops-at-zero', CREATE, '-c saves nothing'],
  ['text-file', CREATE, 'saves-text'],
  ['appends', SPLIT, 'appends'],
  ['one-byte', CREATE, 'stores-one-byte'],
  ['one-byte', { ...SPLIT, allocate: 300 }, 'size-is-8-bits'],
  ['wrong-count', CREATE, '-c saves half'],
  ['unknown-flag', FREE, 'lacks -f'],
  ['acts-too-early', SPLIT, 'acts-in-the-loop'],
  ['missing-break', SPLIT, '-a falls into -f'],
  ['not-saved', SPLIT, '-a does not save', 'prints-address'],
  ['not-saved', FREE, '-f does not save', 'says-when-refusing'],
  ['arguments', FREE, 'no-colons'],
  ['arguments', SPLIT, 'first-digit'],
  ['not-loaded', SPLIT, '-a wipes'],
  ['map-not-reached', FREE, '-f does nothing'],
  ['crash-at-end', FREE, '-f aborts after saving'],
  ['early-eof', SPLIT, 'load-stops-at-255'],
  ['signed-char', SPLIT, 'signed-low-byte'],
  ['short', SPLIT, 'short-words'],
  ['short', FREE_LAST, 'short-address'],
  ['end-in-16-bits', FREE_LAST, 'end-wraps'],
].map(([name, testCase, ...quirks]) => ({ name, testCase, quirks }));

it.each(SAMPLES)('$quirks is named as $name alone', async ({ name, testCase, quirks }) => {
  expect(await mistakesAfter(testCase, ...quirks)).toEqual([name]);
});

it('has a sample of every mistake', () => {
  expect([...new Set(SAMPLES.map(({ name }) => name))]).toEqual(MISTAKES.map(({ name }) => name));
});

it.each([
  ['skips-last-bin', SPLIT],
  ['skips-last-two-bins', SPLIT],
  ['never-splits', SPLIT],
  ['remainder-in-old-bin', { ...SPLIT, allocate: 40000 }],
  ['never-frees', FREE],
  ['looks-past-heap', FREE_LAST],
])('takes the slip %s for no mistake in C', async (slip, testCase) => {
  expect(await mistakesAfter(testCase, slip)).toEqual([]);
});

function formsOf(verdict) {
  const graded = { program: 'p', name: 'p', command: './p', notes: [], verdict };
  const text = renderReport(composeReport(graded), plain).join(' ').replace(/\s+/g, ' ');
  return { text, json: verdictAsData(graded) };
}

const gradeOn = (cases, quirks, options = {}) =>
  grade(student(...quirks).program, { ...OPTIONS, ...options }, fewChecks({ create: [CREATE], ...cases }));

describe('a report', () => {
  const MERGE = { heap: [used(8), used(20), free(28), used(8)], free: 1 };

  it('states a mistake once with both twins, and leaves its own hint to a failure that it does not explain', async () => {
    const cases = {
      free: [FREE, FREE_LAST],
      merge: [MERGE, { heap: [used(8), free(8), used(12), used(8)], free: 2 }],
    };
    const { text, json } = formsOf(await gradeOn(cases, ['short-address', 'no-merge-next']));
    const [top, ...more] = text.split('A likely mistake in C').slice(1);
    expect([top, more]).toEqual([expect.stringMatching(/offset 16,384\. With 32,768 .* pass create/), []]);
    expect(text).toContain('The likely cause is a number that is kept in a short');
    expect(json.checks.slice(1)).toMatchObject([
      { name: 'free', mistake: 'short', hint: json.mistakes[0].hint, when: { failed: 1, calls: 1 } },
      { name: 'merge', mistake: null, hint: expect.stringContaining("The next chunk's header") },
    ]);
    expect(text).toContain(
      'The grader made just one of the calls that use -f and meet an offset of 32,768 or more,',
    );
  });

  it('does not say that nothing is saved once a call has saved its work', async () => {
    const exactFit = { heap: [free(20), used(8)], allocate: 16 };
    const mistakesWith = async (...allocate) =>
      (await gradeOn({ allocate }, ['exact-fit-unsaved', 'prints-address'])).mistakes.map(({ name }) => name);
    expect([await mistakesWith(exactFit), await mistakesWith(exactFit, SPLIT)]).toEqual([['not-saved'], []]);
  });

  it('makes no experiment for an optional check', async () => {
    const cases = { free: [FREE], 'bad-free': [{ heap: [used(8), free(20), used(8)], free: 1 }] };
    const [right, careless] = [await gradeOn(cases, []), await gradeOn(cases, ['trusts-address'])];
    expect(named(careless, 'fail')).toEqual(['bad-free']);
    // It repeats the failure, which takes five calls and the one that fails.
    expect(careless.calls).toBe(right.calls + 6);
  });

  it.each([
    ['never-frees', 'It saves nothing whatever', 'the number after -p'],
    ['hangs-on-free', 'It never ends whatever', 'a loop that cannot end'],
  ])('says only what is seen if every call of a flag goes wrong: %s', async (bug, seen, hint) => {
    const failure = failureIn(await gradeOn({ free: [FREE, FREE_LAST] }, [bug]), 'free');
    expect(failure).toMatchObject({
      when: { task: 'free a chunk' },
      causes: [expect.stringContaining(seen)],
      hint: expect.stringContaining(hint),
    });
  });

  it('names no narrower task if every call of a flag goes wrong, though one fits them all', async () => {
    const { when } = failureIn(await gradeOn({ free: [], merge: [MERGE] }, ['hangs-on-free']), 'merge');
    expect(when.task).toBe('free a chunk');
  });

  it('leaves a crash to the allocator if some calls get through', async () => {
    const exactFit = { heap: [free(20), used(8)], allocate: 16 };
    const verdict = await gradeOn({ allocate: [SPLIT], split: [exactFit], bins: [FREE, FREE] }, [
      'crashes-in-filing',
    ]);
    expect(named(verdict, 'fail')).toEqual(['bins']);
  });

  it('charges a crash that -a and -f share to allocate, and not to bins', async () => {
    const cases = {
      allocate: [SPLIT, { heap: [free(20), used(8)], allocate: 16 }],
      free: [FREE],
      bins: [FREE, SPLIT],
    };
    const verdict = await gradeOn(cases, ['-a aborts after saving', '-f aborts after saving']);
    expect(named(verdict, 'fail')).toEqual(['allocate']);
  });

  it('has a note on an exit code other than 0, unless the call had nothing to do', async () => {
    const notesFor = async (testCase) =>
      formsOf(await gradeOn({ allocate: [testCase] }, ['-a exits 1'])).json.notes;
    expect(await notesFor(SPLIT)).toEqual([
      expect.stringMatching(/^In 1 of 2 calls .* -b 16 exited with 1\.$/),
    ]);
    expect(await notesFor({ ...SPLIT, allocate: 65500 })).toEqual([]);
  });
});

describe('a pass', () => {
  const casesOf = (name) => CHECKS.find((check) => check.name === name).cases;
  const resultOf = async (name, cases, quirks, options) =>
    (await gradeOn({ [name]: cases }, quirks, options)).checks.at(-1).result;

  it.each([
    [['lacks -i'], 'fail'],
    [['lacks -i', 'is-silent'], 'fail'],
    [['-i exits 1', 'is-silent'], 'pass'],
    [['exits-134', 'is-silent', '-i does nothing'], 'pass'],
  ])('of import, with %s, is a %s', async (quirks, result) => {
    expect(await resultOf('import', casesOf('import').slice(0, 1), quirks)).toBe(result);
  });

  it('of export needs a sound map where one was already', async () => {
    expect(await resultOf('export', casesOf('export'), ['-e appends'])).toBe('fail');
    const cases = { create: casesOf('create'), export: casesOf('export') };
    expect(named(await gradeOn(cases, ['appends']), 'pass')).toEqual([]);
  });

  it.each([
    ['headers-unset', 'blocked', /cannot be used yet.*\n\.\/p -c map\.bin\n\.\/p -a map\.bin -b 16$/],
    ['remainder-unfiled', 'pass', /^null$/],
  ])('of random, with %s, is %s', async (bug, result, warning) => {
    const file = 'map.bin';
    const first = { kind: 'allocate', file, size: 4 };
    const run = [{ kind: 'create', file }, first, { ...first }, { kind: 'free-result', file, of: first }];
    const cases = {
      allocate: [SPLIT, { heap: [free(20), used(8)], allocate: 16 }],
      split: [SPLIT],
      free: [FREE],
      random: [],
    };
    const checks = fewChecks({ create: [CREATE], ...cases }).map((check) =>
      check.runs ? { ...check, runs: () => [run] } : check,
    );
    const verdict = await grade(student(bug).program, { ...OPTIONS, runs: 1 }, checks);
    const [, row] = renderClass([{ name: 'p', command: './p', notes: [], verdict }], plain);
    expect(row.includes('cannot be used yet')).toBe(result === 'blocked');
    expect([verdict.checks.at(-1).result, `${formsOf(verdict).json.unusable}`]).toEqual([
      result,
      expect.stringMatching(warning),
    ]);
  });
});

it.each([
  ['loses-remainder', { heap: [free(24), used(8)], allocate: 16 }, 'wrote 20 in the tags, and not 24'],
  ['splits-off-4', { heap: [free(24), used(8)], allocate: 16 }, 'split off the remainder of 4'],
  ['swallows-next', { heap: [used(20), used(REST)], free: 0 }, 'left the whole heap as one free chunk'],
  [
    'files-at-head',
    { heap: [free(152), used(8), used(184), used(8)], free: 2 },
    'at 232 (184 bytes) in front of',
  ],
  ['files-at-tail', { heap: [free(184), used(8), used(152), used(8)], free: 2 }, 'at 264 (152 bytes) behind'],
])('says of %s only what its bytes show', async (bug, testCase, did) => {
  const { last } = await new Examiner(student(bug).program, 1).tryCase(testCase, CONVENTION);
  expect(last.faults).toMatchObject([{ did: expect.stringContaining(did) }]);
});
