/** What a report says, and that its forms say the same. */
import { describe, expect, it } from 'vitest';
import { grade } from '../../src/grade/grade.js';
import { scoreOf } from '../../src/grade/verdict.js';
import { plain } from '../../src/render/colour.js';
import { composeReport } from '../../src/render/grade/compose.js';
import { asGradescope } from '../../src/render/grade/gradescope.js';
import { verdictAsData } from '../../src/render/grade/json.js';
import { renderReport } from '../../src/render/grade/text.js';
import { student } from './student.js';
import { gradeStudent, OPTIONS } from './support.js';

const unwrapped = (text) => text.replace(/\s+/g, ' ');

function formsOf(verdict) {
  const graded = { program: 'p', name: 'p', command: './p', notes: [], verdict };
  const report = composeReport(graded);
  const text = renderReport(report, plain).join('\n');
  return { report, text, json: verdictAsData(graded), gradescope: asGradescope(graded) };
}

const withName = (all, wanted) => all.find(({ name }) => name === wanted);

it('opens a failure with when, ends it with a hint, and keeps the other checks short', async () => {
  const { text, json, gradescope } = formsOf(await gradeStudent(['merges-one-side', 'trusts-address']));
  const opening = 'The program is wrong in all 4 calls that merge with both neighbours.';
  const { when, hint } = withName(json.checks, 'merge');
  expect(when).toEqual({ task: 'merge with both neighbours', failed: 4, calls: 4 });
  expect(hint).toContain('else');
  const failure = unwrapped(withName(gradescope.tests, 'merge').output);
  expect([failure.startsWith(opening), failure.endsWith(`Where to look: ${hint}`)]).toEqual([true, true]);
  expect(failure).toMatch(/ before it and the free .* after it, /);
  expect(unwrapped(text)).toContain(`merge failed ${failure} Score`);

  const brief = '(optional) to see why, grade with --only bad-free';
  expect(text.split('\n').filter((line) => /bad-free|random|blocked/.test(line))).toEqual([
    `  fail  bad-free    ${brief}`,
    '  Left out, and not counted: random.',
  ]);
  expect(withName(gradescope.tests, 'bad-free').output).toBe(`fail: ${brief}`);
  expect(withName(gradescope.tests, 'random').output).not.toContain('blocked');
  expect(withName(json.checks, 'bad-free').when).toMatchObject({ failed: 8, calls: 8 });
  expect(withName(json.checks, 'random').result).toBe('blocked');
});

it('shows an optional failure in full when --only names it, and counts the calls that go right', async () => {
  const { text } = formsOf(await gradeStudent(['size-is-16-bits'], { only: ['import', 'bad-size'] }));
  // Of 65,536, 65,540 and 100,000, the first wraps round to 0, which this program refuses.
  expect(text).toContain('bad-size failed\n  The program is wrong in 2 of 3 calls that ask for 65,536 bytes');
});

it("shows what -s printed beside the map's true figures, and not as a note", async () => {
  const { report, text, json, gradescope } = formsOf(await gradeStudent([], { only: ['stats'] }));
  expect(report.sample).toMatchObject({
    text: expect.stringContaining(
      '1136 bytes in 4 chunks in use (1120 without tags), and 64328 in 3 free chunks',
    ),
    lines: ['| 21,40,105,56,1001,13,64232'],
  });
  for (const form of [text, json.sample, gradescope.output])
    expect(unwrapped(form)).toContain(`${report.sample.text} ${report.sample.lines}`);
  expect(json.notes).toEqual([]);
});

describe('the address that -a prints', () => {
  const cases = [
    { heap: [{ size: 1024, used: true }], allocate: 16 },
    { heap: [{ size: 20, used: true }], allocate: 16 },
    { heap: [{ size: 'rest', used: true }], allocate: 16 },
  ];
  const starts = [1096, 92];

  /** `print` gives what the program writes for a chunk's start. */
  async function notesWith(print, ...quirks) {
    const { program } = student(...quirks);
    const left = [...starts];
    const printing = async (invocation) => {
      const { ending, files } = await program(invocation);
      const printed = left.length > 0 ? print(left.shift()) : { stdout: 'no room' };
      return { ending: { ...ending, ...printed }, files };
    };
    const verdict = await grade(
      (invocation) => (invocation.args[0] === '-a' ? printing : program)(invocation),
      OPTIONS,
      [
        {
          name: 'a',
          holds: '',
          hint: '',
          cases,
          readings: [{ candidates: [], cases: [{ call: 'create' }] }],
        },
      ],
    );
    expect(scoreOf(verdict)).toBe(100);
    return formsOf(verdict).json.notes.filter((note) => !note.includes('Sanitizer'));
  }

  const asStart = (start) => ({ stdout: `at ${start}.` });
  const inHex = (start) => ({ stdout: `0x0${(start + 2).toString(16).toUpperCase()}` });

  it.each([
    ['on stderr', (start) => ({ stderr: `address=${start + 2}` })],
    ['beside the start', (start) => ({ stdout: `chunk ${start}, data ${start + 2}` })],
    ['with zeros that -f can read', (start) => ({ stdout: `00${start + 2}` })],
    ['as the start, which -f takes', asStart, 'address-is-start'],
    ['in hex, which -f reads', inHex, 'hex-address'],
    ['in hex, if -f frees nothing at all', inHex, 'never-frees'],
    ['never', () => ({})],
    ["never, beside a tool's report", () => ({ stderr: 'a.c:1:2: runtime error: shift\n' })],
  ])('gets no note if it is printed %s', async (_, print, ...quirks) => {
    expect(await notesWith(print, ...quirks)).toEqual([]);
  });

  it.each([
    ['as the start', asStart, '1096'],
    ['in hex', inHex, '0x044A'],
    ['with a comma', (start) => ({ stdout: (start + 2).toLocaleString('en-US') }), '1,098'],
  ])('gets only the note that -f cannot free it if it is printed %s', async (_, print, text) => {
    expect(await notesWith(print)).toEqual([
      expect.stringContaining(`printed ${text}, but -p ${text} does not free that chunk, and -p 1098 does.`),
    ]);
  });

  it.each([
    [
      'wrong',
      (start) => ({ stdout: `at ${start + 4}` }),
      /^In both calls .* chunk at 1096, .* 1098, .*\n\| at 1100$/,
    ],
    ['a part of a number', (start) => ({ stdout: `1${start} ${start}0` }), /^In both calls /],
    [
      'missing once',
      (start) => ({ stdout: start > 100 ? `${start}` : '' }),
      /^In 1 of 2 .* printed nothing\.$/,
    ],
  ])('gets one note if it is %s', async (_, print, note) => {
    expect(await notesWith(print)).toEqual([expect.stringMatching(note)]);
  });
});
