/** Whose file is it? */
import { basename } from 'node:path';
import { describe, expect, it } from 'vitest';
import { submissionsAt } from '../../src/submissions/sites/submissions.js';
import { namingsOf, repeatedUploads } from '../../src/submissions/sites/upload-names.js';
import { classroom } from './support.js';

/** The submissions of a call with these names. One that ends in a slash is a folder. */
function submissionsNamed(names) {
  const { files, path } = classroom();
  files(Object.fromEntries(names.map((name) => [name.replace(/\/$/, '/file'), ''])));
  return submissionsAt(names.map(path));
}
const inWords = ({ path, id = 'no id', files }) =>
  `${basename(path)} (${id})${files ? `: ${files.map(({ name }) => name).join(' ')}` : ''}`;

const DAY = '2026-03-01-10-00-00';

it.each([
  [
    'Moodle',
    'A_1_assignsubmission_file/ A_1_assignsubmission_onlinetext/ B_2_assignsubmission_file_/ C_3_assignsubmission_onlinetext/',
    ['A_1_assignsubmission_file (1)', 'B_2_assignsubmission_file_ (2)', 'C_3_assignsubmission_file (3): '],
  ],
  [
    'Moodle without folders',
    'P_Q_61_assignsubmission_file_Makefile P_Q_61_assignsubmission_file_my_main.c P_Q_61_assignsubmission_onlinetext_onlinetext.html',
    ['P_Q_61_assignsubmission_file (61): Makefile my_main.c'],
  ],
  [
    'Canvas',
    'ann_1_10_A2.tar bob_LATE_2_11_Makefile cy_3_13_A2.tar bob_LATE_2_12_main-1.c cy_3_14_design.docx di_4_link.html',
    [
      'ann_1_10_A2.tar (1)',
      'bob_LATE_2 (2): Makefile main-1.c',
      'cy_3 (3): A2.tar design.docx',
      'di_4 (4): ',
    ],
  ],
  [
    'anonymous Canvas',
    'anon_Ab3xZ_9001_Makefile anon_Ab3xZ_9002_1_main.c LATE_anon_77777_9003_A2.tar',
    ['anon_Ab3xZ (Ab3xZ): Makefile 1_main.c', 'LATE_anon_77777_9003_A2.tar (77777)'],
  ],
  [
    'Blackboard, though it fits Canvas too',
    `A_2_17_attempt_${DAY}.txt A_2_17_attempt_${DAY}_Makefile A_2_17_attempt_${DAY}_main.c`,
    [`A_2_17_attempt_${DAY} (17): Makefile main.c`],
  ],
  [
    'Blackboard, with underscores in its ids',
    `A_2_ann_lee_attempt_${DAY}_main.c A_2_bo_lee_attempt_${DAY}_main.c`,
    [`A_2_ann_lee_attempt_${DAY} (ann_lee): main.c`, `A_2_bo_lee_attempt_${DAY} (bo_lee): main.c`],
  ],
  ["one student's loose sources", 'ann_1_10_Makefile-1 ann_1_11_a.tar', ['ann_1 (1): Makefile-1 a.tar']],
  [
    'one Canvas student beside other work',
    'ann_1_10_A2.tar ann_1_11_design.pdf bob.tar',
    ['ann_1 (1): A2.tar design.pdf', 'bob.tar (no id)'],
  ],
  ["a path in a site's folder", 'A_1_assignsubmission_file/A2.tar', ['A2.tar (1)']],
])('groups the files of %s', (_, names, submissions) => {
  expect(submissionsNamed(names.split(' ')).map(inWords)).toEqual(submissions);
});

it.each([
  'cmpt_201_301111_A2.tar cmpt_201_301111_design.pdf cmpt_201_302222_final.tar',
  'cmpt_201_301111_A2.tar cmpt_201_302222_final.tar',
  'cmpt_201_301111_A2.tar cmpt_201_302222_design.pdf',
  'cmpt_201_301111_A2.tar cmpt_201_302222_final.tar index.html',
  'cmpt_201_301111_A2.tar cmpt_201_302222_A2.tar cmpt_202_303333_A2.tar',
  'cmpt_201_301111_Makefile cmpt_201_301111_main.c',
  'ann_201_2026_A2.tar bob_201_2026_A2.tar',
  'ann_1_10_A2/ bob_2_11_A2/',
])('does not take %s for Canvas', (names) => {
  expect(submissionsNamed(names.split(' ')).map(inWords)).toEqual(
    names.split(' ').map((name) => `${basename(name)} (no id)`),
  );
});

it('gives a missing file a row of its own', () => {
  expect(submissionsAt(['a_1_assignsubmission_file_x.c', 'a_1_assignsubmission_file_y.c'])).toHaveLength(2);
});

it('notes lateness, and each of several attempts', () => {
  const attempts = ['01', '02'].map((day) => `A2_al_attempt_2026-03-${day}-10-00-00_A2.tar`);
  const names = ['ann_1_10_A2.tar', 'bob_LATE_2_11_A2.tar', 'LATE_anon_x_12_A2.tar', ...attempts];
  expect(submissionsNamed(names).map(({ notes }) => notes.join().match(/late|one of 2/)?.[0])).toEqual([
    undefined,
    'late',
    'late',
    'one of 2',
    'one of 2',
  ]);
});

describe("Canvas's marks on a name", () => {
  const UUID = '0a1b2c3d-1111-4222-8333-0123456789ab';
  function uploads(contents) {
    const { files, path } = classroom();
    files(contents);
    return Object.keys(contents).map((name) => ({ name, path: path(name) }));
  }

  it.each([
    [{ Makefile: '', 'main.c': '', 'A2-1.tar': '' }, ['Makefile main.c A2-1.tar']],
    [{ [`Makefile-${UUID}`]: 'main.o', 'main-7.c': '' }, ['Makefile main.c', 'Makefile main-7.c']],
    [
      { 'Makefile-1': 'lab-2.o', 'lab-2.c': '"heap.h"', 'heap-1.h': '' },
      ['Makefile lab-2.c heap.h', 'Makefile lab-2.c heap-1.h', 'Makefile lab.c heap.h'],
    ],
    [{ Makefile: 'lab-2.o', 'lab-2-1.c': '' }, ['Makefile lab-2.c', 'Makefile lab-2-1.c']],
    [{ Makefile: 'NAME = lab; $(NAME)-2.o', 'lab-2.c': '' }, ['Makefile lab.c', 'Makefile lab-2.c']],
    [{ 'part-1.c': '', 'part-2.c': '', 'lab-8.c': '' }, ['part-1.c part-2.c lab-8.c']],
  ])('are tried in order (%#)', (contents, namings) => {
    expect(namingsOf(uploads(contents)).map((files) => files.map(({ name }) => name).join(' '))).toEqual(
      namings,
    );
  });

  it.each([
    [{ 'main.c': '', 'main-1.c': '' }, ['main.c', 'main-1.c']],
    [{ 'Makefile-1': '', 'Makefile-2': '' }, ['Makefile-1', 'Makefile-2']],
    [{ Makefile: 'main.c', 'main-1.c': '', 'main-2.c': '' }, ['main-1.c', 'main-2.c']],
    [{ Makefile: 'lab.c lab-2.c', 'lab.c': '', 'lab-2.c': '' }, []],
    [{ 'part-1.c': '', 'part-2.c': '', README: '', 'README-1': '' }, []],
  ])('may show that a source was uploaded twice (%#)', (contents, repeated) => {
    expect(repeatedUploads(uploads(contents), true)).toEqual(repeated);
  });
});
