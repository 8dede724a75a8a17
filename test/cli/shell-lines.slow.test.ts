/** The lines of a failure, pasted where their text says. Each program here writes a word where a map belongs. */
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { classroom, inFolder, script, tar } from '../submissions/support.js';
import { studentInC } from '../support/c-student.js';
import { ROOT } from '../support/cli.js';
import { needs } from '../support/needs.js';
import { RIGHT } from './grade-support.js';

const PROGRAM = script('echo "theirs $1"; echo short >"$2"');
const sources = (program = 'memMapMgr') => ({
  Makefile: `all: ${program}\n${program}:\n\tmkdir -p $(@D); cp main $@; chmod +x $@\n`,
  main: PROGRAM,
});

/** A folder like our checkout, which has a right ./memMapMgr, and a map that must stay as it is. */
function checkout(contents) {
  const space = classroom();
  space.files({ ...contents, 'map.bin': 'mine', 'scratch/.keep': '' });
  symlinkSync(join(ROOT, 'bin/memMapMgr'), space.path('memMapMgr'));
  const text = (name) => readFileSync(space.path(name), 'utf8');
  const shell = (lines, program = 'bash') =>
    space.run(program, ['-c', `export TMPDIR=${space.path('scratch')}\n${lines}`]);
  return { ...space, text, shell };
}

const blockIn = (report) => /^ *\( set -e\n.*?^ *\)\n/ms.exec(report)[0];

function blockOfPage(html) {
  const { grades } = JSON.parse(/type="application\/json">(.*?)<\/script>/.exec(html)[1]);
  const passage = grades[0].checks[0].failure.evidence.find(({ text }) => text.startsWith('To see it'));
  expect(passage.text).toContain('where you ran the grader');
  return `${passage.lines.join('\n')}\n`;
}

describe("the lines in a teacher's page build the student's program", needs('zip'), () => {
  const { Makefile, main } = sources();
  it.each([
    [
      'a folder with a stale program',
      inFolder('in/a b/A2', { Makefile, main, memMapMgr: script('echo stale') }),
      '',
    ],
    [
      'archives in archives',
      { "in/it's/all.tar": tar({ '-x/A2.tar': tar(inFolder('A2', sources('bin/a2'))) }) },
      '',
    ],
    ["Canvas's files", { 'in/a_1_10_MakeFile-1': Makefile, 'in/a_1_11_main-2': main }, ''],
    [
      'a build with a failing step',
      inFolder('in/a', { Makefile: `all: no\nno:\n\tfalse\n${Makefile}`, main }),
      '',
    ],
    [
      'a first target that is a test',
      inFolder('in/a', { Makefile: Makefile.replace(/^.*/, 'test:'), main }),
      '',
    ],
    [
      "a folder that also has CMake's makefile",
      inFolder('in/a', { makefile: '# CMAKE generated file\nall:', Makefile, main }),
      '',
    ],
    ["a teacher's command", { 'in/a/main.c': main }, '--build "cp main.c prog; chmod +x prog"'],
    ['a folder with a broken link', inFolder('in/linked', sources()), ''],
    ['a zip file from Windows', { 'zipped\\Makefile': Makefile, 'zipped\\main': main }, ''],
    ['a zip file', inFolder('zipped', sources()), ''],
  ])('from %s', async (_, contents, flags) => {
    const { shell, text } = checkout(contents);
    await shell('mkdir -p in; zip -qr in/a.zip zipped*; ln -s nowhere in/linked/.#main');
    // The byte after this mark and a version says which system wrote an entry, and 0 is MS-DOS.
    await shell(String.raw`LC_ALL=C sed -i 's/\(PK\x01\x02.\)\x03/\1\x00/g' in/a.zip`);
    await shell(`./memMapMgr --grade in/* missing --only create --html class.html ${flags}`);
    const block = blockOfPage(text('class.html'));
    for (const program of ['bash', 'sh']) {
      const { stdout } = await shell(`${block}${block}cat map.bin`, program);
      expect(stdout.match(/^theirs -c$|^stale$|^mine$/gm), block).toEqual(['theirs -c', 'theirs -c', 'mine']);
    }
  });
});

it.each(['memMapMgr', 'a2', 'bin/memMapMgr', '../memmapmgr'])(
  "the lines in a student's report call %s, however often they are pasted",
  async (program) => {
    const { shell, text } = checkout(inFolder('ann/A2', sources(program)));
    await shell('./memMapMgr --grade ann --only create --reports out');
    const block = blockIn(text('out/ann.txt'));
    expect(text('out/ann.txt').replace(/\s+/g, ' ')).toContain('in the folder where you built it');
    const { stdout } = await shell(`cd ann/A2; make all\n${block}${block}`);
    expect(stdout.match(/^theirs -c$/gm)).toHaveLength(2);
  },
);

it("a student's report says that --build was given, and with what", async () => {
  const { shell, text } = checkout(inFolder('ann', sources()));
  await shell('./memMapMgr --grade ann --only create --reports out --build "make X=1"');
  expect(text('out/ann.txt').replace(/\s+/g, ' ')).toMatch(
    /Built with `make X=1`.* with the command in the note above/,
  );
});

it.each([
  ['there is no temporary folder', 'export TMPDIR=/no/such/folder'],
  ['the submission is not here', 'mv ann gone'],
])('the lines stop, and leave the shell and its map alone, if %s', async (_, change) => {
  const { shell } = checkout(inFolder('ann', sources()));
  const block = blockIn((await shell('./memMapMgr --grade ann --only create')).stdout);
  expect((await shell(`${change}\n${block}cat map.bin`)).stdout).toBe('mine');
});

it(
  'the lines go on past an exit code that the grader saw too, and stop at any other',
  needs('a C compiler'),
  async () => {
    // Its -f does nothing.
    const { shell, write } = checkout({
      plain: script('echo "theirs $1"; [ "$1" = -f ] || "$(dirname "$0")"/real "$@"'),
      exits: script('"$(dirname "$0")"/plain "$@"; exit 3'),
    });
    write('real', studentInC(RIGHT), { mode: 0o755 });
    const blockFor = async (name) =>
      blockIn((await shell(`./memMapMgr --grade ./${name} --only free --timeout 60000`)).stdout);
    const calls = async (lines) => (await shell(lines)).stdout.match(/(?<=^theirs )-./gm).join(' ');
    expect(await calls(await blockFor('exits'))).toMatch(/^-c (-a )+-f$/);
    expect(await calls((await blockFor('plain')).replaceAll('/plain', '/exits'))).toBe('-c');
  },
);
