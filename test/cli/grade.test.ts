import { describe, expect, it } from 'vitest';
import { studentInC } from '../support/c-student.js';
import { expectRefusal, workspace } from '../support/cli.js';
import { needs } from '../support/needs.js';
import { linesToRun, NAME, REQUIRED, RIGHT, withProgram } from './grade-support.js';

describe('a program in C', needs('a C compiler'), () => {
  it('passes when it is right', async () => {
    const { status, stdout } = await withProgram(studentInC(RIGHT)).grade(
      '--runs',
      1,
      '--seed',
      5,
      '--strict',
      '--json',
    );
    expect([status, JSON.parse(stdout)]).toMatchObject([
      0,
      { program: NAME, ok: true, score: 100, seed: 5, runs: 1, script: [], readings: [] },
    ]);
  });

  it('gets a line for each check, its failures, shell lines that show them, and a score', async () => {
    const { grade, sh, write, read } = withProgram(studentInC(RIGHT, ['end < MAP_SIZE && !', '0 && !']));
    const { status, stdout } = await grade('--runs', 0);
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /pass +free .*\n +fail +merge\n.*merge failed.*header of the chunk at 80 +21 +48 +20\n/s,
    );
    expect(stdout).toContain(`${REQUIRED - 2} of ${REQUIRED - 1} required checks passed`);
    write('map.bin', 'mine');
    expect(sh(`${linesToRun(stdout)}memMapMgr --check map.bin`).stdout).toContain('unmerged');
    expect(Buffer.from(read('map.bin')).toString()).toBe('mine');
  });
});

it.each([
  ['--grade', 'at least one SUBMISSION'],
  ['--grade a b --format gradescope', 'one SUBMISSION, not 2'],
  ['--grade a --format csv --json', 'two forms'],
  ['--grade a --only spilt', /no check named "spilt"; did you mean split\?/],
  ['--grade a --only split,', /no check named ""; the checks are create, import/],
  ['--grade a --weights bestfit=2', /did you mean best-fit\?/],
  ['--grade a --weights merge', 'pairs such as merge=3'],
  ['--grade a --weights merge=-1', /weight of merge must be a number from 0 .* not "-1"/],
  ['--grade a --weights merge=1e3', 'not "1e3"'],
  ['--grade a --weights merge=1,merge=2', 'more than once'],
  ['--grade a --only random --runs 0', 'no check to judge'],
  [
    '--grade a --accept own-bin',
    /no reading named "own-bin"; the readings are address-is-start, .*, wrong-length/,
  ],
  ['-s a --accept own-bins', '-s does not use --accept'],
  ['--grade a --build=', '--build needs a command'],
])('"%s" is a wrong call', async (call, message) => {
  expectRefusal(await workspace().mgr(...call.split(' ')), 2, message);
});
