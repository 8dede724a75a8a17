import { samplePassage } from '../../src/render/grade/sample.js';
import { pack } from '../../src/render/packed-map.js';
import { DIALECTS, Model } from '../support/model.js';

export const BEFORE = Model.of([8, -24, 8]).bytes();
export const LEGAL = Model.of([8, 16, -8, 8]).bytes();
export const FOUND = Model.of([8, 24, 8]).bytes();

export const check = (name, result, remark = '', rest = {}) => ({
  name,
  result,
  weight: 1,
  remark,
  failure: null,
  ...rest,
});

/** A program that did not split a 24-byte chunk. */
export const failure = (rest = {}) => ({
  explanation: ['A request of 12 leaves 8 bytes, enough to split off.', 'The program took the whole chunk.'],
  words: [
    { offset: 80, field: 'the header of the chunk at 80', before: 24, right: 17, found: 25 },
    { offset: 96, field: 'the header of the chunk at 96', before: 0, right: 8, found: 0 },
  ],
  evidence: [
    { text: 'It wrote to stdout:', lines: ['allocated at 82', '  <b>done</b>'] },
    {
      text: 'To see it, run these lines:',
      lines: ['head -c 65536 /dev/zero >map.bin', `printf '${'\\104'.repeat(70)}'`],
    },
  ],
  otherCases: {
    text: 'It also fails in 3 other cases, such as:',
    examples: ['A request of 20.', 'A request of 28.'],
  },
  hint: 'Where to look: Check the test that decides whether to split.',
  dialect: DIALECTS[0],
  maps: { before: pack(BEFORE), legal: pack(LEGAL), found: pack(FOUND) },
  ...rest,
});

export const report = (rest = {}) => ({
  name: 'ada',
  score: '33%',
  summary: 'Score: 33% (1 of 3 required checks passed, 1 failed, 1 blocked)',
  cause: null,
  nextStep: null,
  reading: ['chunk links, little-endian', 'The program reads -p as hex, which is accepted.'],
  warnings: [],
  notes: [{ text: '4 calls printed a leak report. The first:', lines: ['Direct leak of 65536 byte(s)'] }],
  sample: null,
  leftOut: null,
  checks: [
    check('create', 'pass', '-c writes a valid empty map'),
    check('split', 'fail', '', { failure: failure() }),
    check('merge', 'blocked', 'no free was right, so there is nothing to judge'),
    check('bad-size', 'pass', '(optional) odd sizes leave a valid map', { weight: 0 }),
  ],
  ...rest,
});

export const unbuilt = (name) =>
  report({
    name,
    score: '0%',
    summary: 'Score: 0% (not graded)',
    cause: { text: 'It does not build: make exited with 2.', lines: ["main.c:3:1: error: expected ';'"] },
    reading: [],
    notes: [],
    checks: [],
  });

export const unmarked = (name) => ({
  ...unbuilt(name),
  score: 'not marked',
  summary: 'Score: not marked',
  cause: { text: 'This machine has no gcc.', lines: [] },
  nextStep: 'What to do: install it.',
});

export const sample = (...lines) => samplePassage({ chunks: Model.of([20]).layout(), lines });
