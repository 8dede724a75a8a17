/** A class, from what it hands in to what is handed back. */
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT, workspace } from '../support/cli.js';
import { needs } from '../support/needs.js';
import { csvRows, REQUIRED } from './grade-support.js';

const EXAMPLES = join(ROOT, 'docs/examples');
/** run_autograder gives merge 2 more points than the others. */
const ALL_BUT_SPLIT = REQUIRED + 2 - 1;

/** The manual's class, unpacked into in/s01 to in/s04. */
function withClass() {
  const space = workspace();
  const shorten = 'for n in 1 2 3 4; do mv in/*_10$n"_"* in/s0$n; done; rm -r in/*_105_*';
  expect(space.sh(`sh '${EXAMPLES}/class.sh' && unzip -q download.zip -d in && ${shorten}`).status).toBe(0);
  return { ...space, text: (name) => readFileSync(space.path(name), 'utf8') };
}

describe('a class', needs('a C compiler', 'zip'), () => {
  it("is marked from Canvas's renamed files", () => {
    const { sh } = withClass();
    sh(`mkdir canvas; cd in; zip -qj ../canvas/ann_1_10_work.zip s01/A2.tar; cp s04/A2.rar ../canvas/cy_3_13_A2.rar
      cp s02/Makefile ../canvas/bob_LATE_2_11_Makefile; cp s02/main.c ../canvas/bob_LATE_2_12_main-1.c`);
    expect(csvRows(sh('memMapMgr --grade canvas/* --only create,split --format csv').stdout)).toMatchObject([
      { name: 'ann_1_10_work', score: '100' },
      { name: 'bob_LATE_2', score: '50' },
      { name: 'cy_3_13_A2', score: '' },
    ]);
  });

  it.each(['download.zip', 'in'])('is not marked as one student, from %s', async (whole) => {
    expect(await withClass().mgr('--grade', whole, '--format', 'csv')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(`\n${whole},,blocked.*looks like a class`),
    });
  });

  it("gets reports that hold nothing of anyone else's, and whose lines call ./memMapMgr", () => {
    const { sh, text } = withClass();
    sh('make -C in/s02; mv in/s02/memMapMgr in/s05; rm -r in/s02');
    const { status, stdout } = sh('memMapMgr --grade in/* --only split --reports out --json');
    expect([status, stdout.match(/"name":"s\d+"/g).join()]).toEqual([
      1,
      '"name":"s01","name":"s03","name":"s04","name":"s05"',
    ]);
    for (const form of ['txt', 'html']) {
      expect(text(`out/s03.${form}`)).toContain('multiple definition');
      expect(text(`out/s04.${form}`)).toContain('Score: not marked');
      expect(text(`out/s04.${form}`).match(/RAR format|What to do: Unpack/g)).toHaveLength(2);
      expect(text(`out/s05.${form}`)).toContain('./memMapMgr -a map.bin -b 12');
      expect(text(`out/s05.${form}`)).not.toMatch(/\bs0[134]\b|\bin\/|multiple definition/);
    }
  });

  it('has its earlier reports replaced, and is refused at once when another file is in the way', async () => {
    const { mgr, write, text } = withClass();
    const grade = (check) => mgr('--grade', 'in/s02', '--only', check, '--reports', '.');
    await grade('split');
    await grade('create');
    expect(text('s02.txt')).toContain('Score: 100%');
    write('s02.txt', 'My own notes\n');
    expect(await grade('split')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('s02.txt'),
    });
    expect(text('s02.txt')).toBe('My own notes\n');
  });

  it('lets a student grade their own folder', () => {
    const { sh } = withClass();
    const { status, stdout } = sh('tar -xf in/s01/A2.tar; cd A2; memMapMgr --grade . --only create && ls');
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(
        /^A2: chunk links.*Score: 100%.*\nMakefile\nREADME\nTest\ndesign.txt\nmain.c\n$/s,
      ),
    ]);
  });

  it.each([
    ['a tar file', 'tar -cf submission/A2.tar in/s02', ALL_BUT_SPLIT],
    [
      'sources beside a tar file of data',
      'cp in/s02/* submission; tar -cf submission/data.tar run_*',
      ALL_BUT_SPLIT,
    ],
    ['sources beside what may be a better version', 'cp in/s02/* in/s04/A2.rar submission', 0],
    ['an unpacked folder', 'tar -xf in/s03/final.tgz -C submission', 0],
    ['an archive that we cannot read', 'cp in/s04/* submission', 0],
  ])("is marked by the manual's run_autograder, from %s", (_, handIn, score) => {
    const { sh, path, text } = withClass();
    copyFileSync(join(EXAMPLES, 'run_autograder'), path('run_autograder'));
    expect(sh(`mkdir submission results; ${handIn}; cd /; ${path('run_autograder')}`).status).toBe(0);
    expect(JSON.parse(text('results/results.json'))).toMatchObject({ score, output_format: 'text' });
  });

  it('tells Gradescope once why there is no mark, and what to do', () => {
    const { stdout } = withClass().sh('memMapMgr --grade in/s04 --format gradescope');
    expect(stdout.match(/RAR|What to do/g)).toEqual(['RAR', 'What to do']);
  });

  it('gives Gradescope no results if the machine may be at fault', () => {
    const { sh } = withClass();
    expect(sh('TMPDIR=gone memMapMgr --grade in/s01 --format gradescope')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('not marked: cannot write in gone'),
    });
  });
});

it('the manual shows run_autograder as it is', () => {
  expect(readFileSync(join(ROOT, 'docs/marking.md'), 'utf8')).toContain(
    readFileSync(join(EXAMPLES, 'run_autograder'), 'utf8'),
  );
});
