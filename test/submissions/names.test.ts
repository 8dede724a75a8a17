import { basename } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { namesOf, shownNamesOf } from '../../src/submissions/sites/names.js';

it.each([
  ['in/s01.tar', 's01'],
  ['in/s01/A2/memMapMgr', 's01'],
  ['in/s01.tar in/s02.tar.gz in/s03.TGZ in/s04.zip in/s05/ in/s06.tar.xz', 's01 s02 s03 s04 s05 s06'],
  ['in/s01/A2.tar in/s02/final.tar in/s03/A2.tar', 's01 s02 s03'],
  ['in/s01.tar in/s02.tar late/s03.tar', 'in/s01 in/s02 late/s03'],
  ['in/s01/A2/memMapMgr in/s02/A2/memMapMgr', 's01 s02'],
  ['in/s01/A2/memMapMgr in/s02.tar', 's01 s02'],
  ['ann/work.tar bob/work.tar', 'ann bob'],
  ['a/ann.tar a/bob.tar b/ann.tar b/bob.tar', 'a/ann a/bob b/ann b/bob'],
  ['A2.tar late/A2.tar', 'A2 late'],
  ['./memMapMgr', 'memMapMgr'],
  ['in/s01.tar in/s01.zip in/s01', 's01.tar s01.zip s01'],
  ['in/ann.tar ./in/ann.tar in/ann-2.tar', 'ann ann-3 ann-2'],
  ['Ann.tar ann.tar', 'Ann ann-2'],
  ['zo\u00e9.tar zoe\u0301.tar', 'zo\u00e9 zoe\u0301-2'],
  ['in/A_1_assignsubmission_file/old/final.tar', 'A_1_assignsubmission_file'],
  ['in/A_1_assignsubmission_file_/code', 'A_1_assignsubmission_file_'],
  ['in/A_1_assignsubmission_file_final.tar', 'A_1_assignsubmission_file'],
  ['in/A2_al_attempt_2026-03-01-10-00-00_final.tar', 'A2_al_attempt_2026-03-01-10-00-00'],
  [
    'in/A_1_assignsubmission_file_a.tar in/B_2_assignsubmission_file',
    'A_1_assignsubmission_file B_2_assignsubmission_file',
  ],
  ['cmpt_201_301111_A2.tar', 'cmpt_201_301111_A2'],
  ['.tar prog.v2', '.tar prog.v2'],
])('%s: %s', (paths, names) => {
  expect(namesOf(paths.split(' '))).toEqual(names.split(' '));
});

it.each([
  [
    ['Ann Lee_101_assignsubmission_file', 'B_2_assignsubmission_file_', 's01'],
    ['Ann Lee (101)', 'B (2)', 's01'],
  ],
  [
    ['a/A_1_assignsubmission_file', 'b/A_1_assignsubmission_file-2'],
    ['a/A (1)', 'b/A (1)-2'],
  ],
  [
    ['A_1_assignsubmission_file', 'A_1_assignsubmission_file_'],
    ['A_1_assignsubmission_file', 'A_1_assignsubmission_file_'],
  ],
  [
    ['A_1_assignsubmission_file', 'a (1)'],
    ['A_1_assignsubmission_file', 'a (1)'],
  ],
])('shows %j as %j', (names, shown) => {
  expect(shownNamesOf(names)).toEqual(shown);
});

it('names "." for its folder', () => {
  expect(namesOf(['.'])).toEqual([basename(process.cwd())]);
});

it('never gives an empty name, or two alike', () => {
  const part = fc.constantFrom('a', 'A', 'a-2', 'a.tar', 'a.zip', 'A2', '.', '..', '', '\u00e9', 'e\u0301');
  const path = fc.array(part, { maxLength: 3 }).map((parts) => parts.join('/'));
  fc.assert(
    fc.property(fc.array(path), (paths) => {
      const names = namesOf(paths).map((name) => name.normalize().toLowerCase());
      expect(new Set(names.filter(Boolean)).size).toBe(paths.length);
    }),
    { seed: 1 },
  );
});
