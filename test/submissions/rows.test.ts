/** How results are laid out for a teacher, and what a student is told of the build. */
import { expect, it } from 'vitest';
import { CHECKS } from '../../src/grade/checks/checks.js';
import { ungraded } from '../../src/grade/verdict.js';
import { plain } from '../../src/render/colour.js';
import { renderClass } from '../../src/render/grade/class-table.js';
import { renderCsv } from '../../src/render/grade/csv.js';
import { asGradescope } from '../../src/render/grade/gradescope.js';
import { RELEASED_CHECKS } from '../support/released-checks.js';
import { SETTINGS } from './support.js';

function row(name, fault = 'submission', text = 'has no makefile') {
  const verdict = ungraded({ fault, text, lines: [] }, SETTINGS.options);
  return { program: `in/${name}`, name, command: '', notes: [], verdict };
}

it("keeps the released checks and columns in their places, and puts a new check's column last", () => {
  expect(CHECKS.map(({ name }) => name).filter((name) => RELEASED_CHECKS.includes(name))).toEqual(
    RELEASED_CHECKS,
  );

  const ann = { ...row('ann'), shownName: 'Ann' };
  const checks = ['new', ...RELEASED_CHECKS].map((name) => ({
    name,
    result: name === 'new' ? 'pass' : 'blocked',
  }));
  expect(renderCsv([{ ...ann, verdict: { ...ann.verdict, checks } }])).toEqual([
    `program,score,${RELEASED_CHECKS.join(',')},name,cause,id,notes,new`,
    `in/ann,0${',blocked'.repeat(RELEASED_CHECKS.length)},ann,has no makefile,,,pass`,
  ]);
});

it('lets a long name push only its own row, and counts the rows that have no mark', () => {
  const cause = 'cannot be unpacked: it is in RAR format, not tar or zip';
  const long = 'Maria de los Angeles Fernandez Garcia (1234567)';
  const all = [{ ...row('A_1_assignsubmission_file', 'unclear', cause), shownName: 'A (1)' }, row(long)];
  expect(renderClass(all, plain)).toEqual([
    '  name        score',
    `  A (1)  not marked  ${cause}`,
    `  ${long}  0%  has no makefile`,
    '',
    '  1 submission has no mark yet.',
  ]);
});

it('tells a student on Gradescope that --build was given', () => {
  const outputOf = (buildCommand) => asGradescope({ ...row('ann'), buildCommand }).output;
  expect(outputOf('make CC=c99')).toContain('Built with `make CC=c99` (--build)');
  expect(outputOf(undefined)).not.toContain('--build');
});
