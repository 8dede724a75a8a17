import { join } from 'node:path';
import { expect, it } from 'vitest';
import { plain } from '../../src/render/colour.js';
import { renderClass } from '../../src/render/grade/class-table.js';
import { composeReport } from '../../src/render/grade/compose.js';
import { renderReport } from '../../src/render/grade/text.js';
import { table } from '../../src/render/text.js';
import { gradeStudent } from '../grade/support.js';
import { ROOT, workspace } from '../support/cli.js';
import { Model } from '../support/model.js';
import { noise, randomHeap, seeded } from '../support/random.js';

const tooWide = (lines) => lines.filter((line) => line.length > 80);

it.each([
  'memMapMgr --help',
  'memman --help',
  'memMapMgr -s a',
  'memMapMgr -x a',
  'memMapMgr -x noise',
  'memMapMgr --check noise',
  'memMapMgr --repair noise -e out',
  'memMapMgr --repair cut -e out',
  'memMapMgr --diff a b',
  'memMapMgr -f merging -p 30078 --explain',
  'memMapMgr -r merging -p 30078 -b 40000 --explain',
  'memMapMgr --replay large',
  'memman compare large',
  'memman compare large --size 1000000000',
])('%s fits 80 columns', async (call) => {
  const { write, run, sh } = workspace();
  const random = seeded();
  write('a', randomHeap(random).bytes());
  write('b', randomHeap(random).bytes());
  write('noise', noise(random));
  write('cut', randomHeap(random).bytes().subarray(0, 1000));
  write('merging', Model.of([-30004, 20000, -10000, 8]).bytes());
  sh(`cp "${join(ROOT, 'docs/examples/large.rep')}" large`);
  const [program, ...args] = call.split(' ');
  const { stdout, stderr } = await run(program, args);
  const lines = `${stdout}${stderr}`.split('\n');
  expect(lines.length).toBeGreaterThan(3);
  expect(tooWide(lines)).toEqual([]);
});

it('a report and a class fit 80 columns, but for the lines for a shell and the score', async () => {
  const verdict = await gradeStudent(['never-frees', 'remainder-unfiled', 'size-includes-tags']);
  const name = 'Maria de los Angeles_1234567_assignsubmission_file_';
  const graded = { program: 'p', name: 'p', command: './p', notes: [], verdict };
  const report = renderReport(composeReport(graded), plain);
  expect(tooWide(report).filter((line) => !/^Score: |^ {6}(printf|yes) /.test(line))).toEqual([]);
  expect(tooWide(renderClass([graded, { ...graded, name }], plain))).toEqual([]);
});

it('a wrapped cause stays in its column beside a name as long as Moodle gives', () => {
  const name = 'Ada Lovelace_123456_assignsubmission_file';
  expect(table('lrl', [[name, '0%', 'cannot be unpacked: it is in RAR format']])).toEqual([
    '  Ada Lovelace_123456_assignsubmission_file  0%  cannot be unpacked: it is in',
    '                                                 RAR format',
  ]);
});
