/** A class, from what it hands in to what is handed back. */
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hasCompiler } from '../support/c-student.js';
import { ROOT, workspace } from '../support/cli.js';

const EXAMPLES = join(ROOT, 'docs/examples');

function withClass() {
  const space = workspace();
  expect(space.run('sh', [join(EXAMPLES, 'class.sh')]).status).toBe(0);
  return { ...space, text: (name) => readFileSync(space.path(name), 'utf8') };
}

describe.skipIf(!hasCompiler)('a class', () => {
  it("gets reports that hold nothing of anyone else's, and whose lines call ./memMapMgr", () => {
    const { mgr, sh, text } = withClass();
    sh('mkdir late; tar -xf handed-in/s02.tar; make -C A2; mv A2/memMapMgr late/s04');
    const call = [
      '--grade',
      'handed-in/s01.tar',
      'handed-in/s03.tar',
      'late/s04',
      '--only',
      'split',
      '--reports',
      'out',
    ];
    const { status, stdout } = mgr(...call, '--json');
    expect([status, stdout.match(/"name":"s\d+"/g)]).toEqual([
      1,
      ['"name":"s01"', '"name":"s03"', '"name":"s04"'],
    ]);
    for (const form of ['txt', 'html']) {
      expect(text(`out/s03.${form}`)).toContain('multiple definition');
      expect(text(`out/s04.${form}`)).toContain('./memMapMgr -a map.bin -b 12');
      expect(text(`out/s04.${form}`)).not.toMatch(/\bs0[13]\b|late\/|multiple definition/);
    }
  });

  it('has its earlier reports replaced, and is refused at once when another file is in the way', () => {
    const { mgr, write, text } = withClass();
    const grade = (check) => mgr('--grade', 'handed-in/s02.tar', '--only', check, '--reports', '.');
    grade('split');
    grade('create');
    expect(text('s02.txt')).toContain('Score: 100%');
    write('s02.txt', 'My own notes\n');
    expect(grade('split')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('s02.txt'),
    });
    expect(text('s02.txt')).toBe('My own notes\n');
  });

  it('lets a student grade their own folder', () => {
    const { sh } = withClass();
    const { status, stdout } = sh(
      'tar -xf handed-in/s01.tar; cd A2; memMapMgr --grade . --only create && ls',
    );
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(/^A2: chunk links.*Score: 100%.*\nMakefile\nmain.c\n$/s),
    ]);
  });

  it.each([
    ['a tar file', 'cp handed-in/s02.tar submission', 14],
    ['an unpacked folder', 'tar -xf handed-in/s03.tar -C submission', 0],
  ])("is marked by the manual's run_autograder, from %s", (_, handIn, score) => {
    const { sh, path, text } = withClass();
    copyFileSync(join(EXAMPLES, 'run_autograder'), path('run_autograder'));
    expect(sh(`mkdir submission results; ${handIn}; cd /; ${path('run_autograder')}`).status).toBe(0);
    expect(JSON.parse(text('results/results.json'))).toMatchObject({ score, output_format: 'text' });
  });
});

it('the manual shows run_autograder as it is', () => {
  expect(readFileSync(join(ROOT, 'docs/marking.md'), 'utf8')).toContain(
    readFileSync(join(EXAMPLES, 'run_autograder'), 'utf8'),
  );
});
