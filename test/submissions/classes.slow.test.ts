/** Whole downloads, marked by one call. The students' programs are scripts, and two checks tell them apart. */
import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { needs } from '../support/needs.js';
import { SEED, seeded } from '../support/random.js';
import { classroom, inFolder, makefile, script, tar } from './support.js';

const UUID = '0a1b2c3d-1111-4222-8333-0123456789ab';

async function room() {
  const space = classroom();
  await space.mgr('-c', 'empty.bin');
  const creates = `[ "$1" = -c ] && cat "${space.path('empty.bin')}" >"$2"`;
  const bodies = { 100: `${creates}\ntrue`, 50: `${creates}\n[ "$1" = -i ] && echo >"$2"`, 0: '' };
  /** Sources that earn this score. The build needs both names as they are, and the folder `obj` if it is told to. */
  const work = (score, main = 'main.c', step = 'true') => ({
    Makefile: `all:\n\t${step} && cp ${main} memMapMgr && cat heap.h >>memMapMgr && chmod +x memMapMgr\n`,
    [main]: script(''),
    'heap.h': bodies[score],
  });
  const archive = (score, ...rest) => tar(inFolder('A2', work(score, ...rest)));
  const zip = (contents) => {
    space.files(inFolder('zipped', contents));
    space.sh('rm -f z.zip; cd zipped; zip -qrD ../z.zip .; cd ..; rm -r zipped');
    return Buffer.from(space.read('z.zip'));
  };
  const call = (words) =>
    space.run('sh', [
      '-c',
      `TMPDIR=$PWD/tmp memMapMgr --only create,import --timeout 100000 --grade ${words}`,
    ]);
  const grade = async (words = 'class/*') => {
    const lines = (await call(`${words} --json`)).stdout.trim().split('\n');
    return lines.map((line) => JSON.parse(line));
  };
  const mark = (download, words) => {
    space.files(inFolder('class', download));
    return grade(words);
  };
  return { ...space, work, archive, zip, call, grade, mark };
}

const renamed = (contents, rename) =>
  Object.fromEntries(Object.entries(contents).map(([name, content]) => [rename(name), content]));
const scores = (rows) => rows.map(({ score }) => score);

describe('a seeded class', needs('zip'), () => {
  let uploads = 9000;
  const DAY = '2026-03-01-10-00-00';
  const canvas = (student) => (files, id, pick) => {
    const start = student(id, pick(['', '', 'LATE_']));
    const withMark = (name) =>
      name.replace(/^[^.]+/, (stem) => stem + pick(['', '', '-1', '-7', `-${UUID}`]));
    return renamed(files, (name) => `${start}_${uploads++}_${withMark(name)}`);
  };
  /** Each gives one student's files as the site names them. */
  const SITES = {
    Moodle: (files, id, pick) => {
      const end = pick(['', '_']);
      return {
        ...inFolder(`Zoë O'B_${id}_assignsubmission_file${end}`, files),
        ...pick([{}, { [`Zoë O'B_${id}_assignsubmission_onlinetext${end}/onlinetext.html`]: 'Hello' }]),
      };
    },
    'Moodle without folders': (files, id, pick) => ({
      ...renamed(files, (name) => `P Q_${id}_assignsubmission_file_${name}`),
      ...pick([{}, { [`P Q_${id}_assignsubmission_onlinetext_onlinetext.html`]: 'Hello' }]),
    }),
    Canvas: canvas((id, late) => `van_der_berg_${late}${id}`),
    'anonymous Canvas': canvas((id, late) => `${late}anon_${id}`),
    Blackboard: (files, id) => ({
      ...renamed(files, (name) => `Assignment 2_${id}_attempt_${DAY}_${name}`),
      [`Assignment 2_${id}_attempt_${DAY}.txt`]: 'Name: ...',
    }),
  };

  /** Makefiles that are no version of the work, for the folder that holds it. */
  const NO_VERSIONS = [
    { 'doc/Makefile': 'all:\n\tno-such-doxygen' },
    { 'Test/Makefile': 'all:\n\tno-such-valgrind ../memMapMgr' },
    { 'build/Makefile': '# CMAKE generated file: DO NOT EDIT!\nall:\n\tfalse memMapMgr' },
    Object.fromEntries([1, 2, 3].map((week) => [`lab${week}/Makefile`, makefile('hello', 'hello')])),
  ];
  /** The same work, with its program under another name, or behind a first target that is a test. */
  const OTHER_RULES = [
    (rules) => rules.replaceAll('memMapMgr', 'mm'),
    (rules) => `${makefile('ok', 'test_bins')}${rules.replaceAll('memMapMgr', 'mm')}`,
    (rules) => `test:\n${rules.replace('all:', 'memMapMgr:')}`,
  ];

  /** What one student hands in, and whether it holds a rival to their work, which alone may cost them a mark. */
  function handIn({ work, archive, zip }, score, pick) {
    const main = pick(['main.c', 'lab-2.c']);
    const clutter = { 'maps/m.bin.gz': gzipSync('map'), 'traces/t.rep.gz': gzipSync('a 0 8') };
    const repository = (folder) => {
      const { Makefile, ...sources } = work(score, main);
      // A program that does nothing can be told from a lab only by its name.
      const own = inFolder(folder, {
        ...sources,
        Makefile: score === 0 ? Makefile : pick(OTHER_RULES)(Makefile),
      });
      return { 'repo.tar': tar({ ...own, ...pick(NO_VERSIONS), ...pick(NO_VERSIONS) }) };
    };
    const wrap = pick([
      () => repository('A2'),
      () => repository('src'),
      () => work(score, main),
      () => work(score, main),
      () => ({ 'A2.tar': archive(score, main) }),
      () => ({ 'final.tar.gz': gzipSync(archive(score, main)) }),
      () => ({ 'mine.zip': zip({ 'A2.tar': archive(score, main) }) }),
      () => ({ 'mine.zip': zip({ ...inFolder('code', work(score, main)), ...clutter }) }),
      () => ({ 'A2.zip': zip({ ...work(score, main, 'touch obj/main.o'), 'obj/main.o': '' }) }),
    ]);
    const extra = pick([
      () => ({}),
      () => ({ 'design.docx': zip({ 'word/document.xml': '<w/>' }), README: 'Read me' }),
      () => ({ 'tests.zip': zip({ 'test.c': '', 'run.sh': script('') }), 'design.pdf': '%PDF\0' }),
      () => ({ 'tests.tar': tar({ Makefile: 'all:\n\ttrue' }), 'run.sh': script('') }),
      () => ({ 'm.bin.gz': gzipSync('map') }),
    ]);
    const none = () => ({});
    const rival = pick([none, none, none, none, () => ({ 'v2.tar': archive(pick([0, 50, 100])) })])();
    return { files: { ...wrap(), ...extra(), ...rival }, hasRival: 'v2.tar' in rival };
  }

  it.each(Object.keys(SITES))(
    'from %s has one row for each student, with their own mark or none',
    async (site) => {
      const space = await room();
      const random = seeded(SEED + Object.keys(SITES).indexOf(site));
      const pick = (items) => items[random(items.length)];
      const students = Array.from({ length: 14 }, (_, index) => {
        const score = pick([100, 100, 50, 0]);
        return { id: String(700 + index), score, ...handIn(space, score, pick) };
      });
      for (const { files, id } of students) {
        const named = inFolder('class', SITES[site](files, id, pick));
        space.files(named);
        if (random(3) === 0) for (const name of Object.keys(named)) chmodSync(space.path(name), 0o755);
      }

      const rows = await space.grade();
      expect(rows.map(({ id }) => id).sort()).toEqual(students.map(({ id }) => id));
      for (const { id, score, hasRival } of students) {
        const row = rows.find((other) => other.id === id);
        expect(hasRival ? [score, null] : [score], JSON.stringify([row.name, row.message])).toContain(
          row.score,
        );
      }
      expect(scores(rows).filter((score) => score !== null).length).toBeGreaterThan(students.length * 0.7);
      expect(await space.grade('class')).toMatchObject([
        { score: null, message: expect.stringContaining('a class') },
      ]);
    },
  );

  it('from an unknown site gets no false 0', async () => {
    const { work, archive, zip, mark, sh, grade } = await room();
    const download = {
      ...renamed({ ...work(100), 'main.c': 'int main;' }, (name) => `ann-${name}`),
      'ann-main.o': Buffer.from(`7f454c4602${'00'.repeat(11)}01003e00`, 'hex'),
      'bob-A2.tar': archive(100),
      'bob-design.docx': zip({ 'word/document.xml': '' }),
      'bob-m.bin.gz': gzipSync('map'),
      'bob-tests.zip': zip({ 'test.c': '' }),
      'bob-text/text.html': '',
    };
    const expected = [null, null, null, null, 100, null, null, null, null];
    expect(scores(await mark(download))).toEqual(expected);
    sh('chmod +x class/*');
    expect(scores(await grade())).toEqual(expected);
    expect(scores(await grade('class/* --build "make all"'))).toEqual(expected);
  });
});

it('gives a row to each of two students whose names fit Canvas by chance', async () => {
  const { archive, mark } = await room();
  const rows = await mark({
    'cmpt_201_301111_A2.tar': archive(100),
    'cmpt_201_301111_design.pdf': '%PDF',
    'cmpt_201_302222_final.tar': archive(50),
  });
  expect(scores(rows)).toEqual([100, null, 50]);
});

it.each([
  ['another course', 'cmpt_202_303333_A2.tar'],
  ['a stray file', 'notes_2026_03_marks.txt'],
  ['a loose source', 'cmpt_201_303333_main.c'],
])(
  'gives no mark to two such students together, when %s makes the names look like Canvas',
  async (_, third) => {
    const { archive, mark } = await room();
    const rows = await mark({
      'cmpt_201_301111_A2.tar': archive(100),
      'cmpt_201_302222_final.tar': archive(50),
      [third]: '',
    });
    expect(rows[0]).toMatchObject({ score: null, message: expect.stringContaining('several people') });
  },
);

it('leaves the choice between versions to a person, where it matters', async () => {
  const { archive, work, mark } = await room();
  const rows = await mark({
    ...inFolder('a', { 'A2.tar': archive(50), 'A2_v2.tar': archive(100) }),
    ...inFolder('b', { 'A2.tar': archive(100), makefile: work(100).Makefile }),
    ...inFolder('c', { ...inFolder('code', work(100)), makefile: work(100).Makefile }),
    ...inFolder('d', { 'A2.tar': archive(50), 'old.tar': archive(0) }),
    ...inFolder('e', { 'main.c': '' }),
    ...inFolder('f/A2', { ...work(50), ...inFolder('final', work(100)) }),
  });
  expect(rows).toMatchObject([
    {
      score: null,
      message: expect.stringContaining('"A2.tar/A2/Makefile" (50%) and "A2_v2.tar/A2/Makefile" (100%)'),
    },
    { score: null, message: expect.stringContaining('"makefile" (0%, does not build)') },
    { score: null, message: expect.stringContaining('"code/Makefile" (100%)') },
    {
      score: 50,
      notes: expect.arrayContaining(['"A2.tar/A2/Makefile" was used, and not "old.tar/A2/Makefile".']),
    },
    { score: 0, message: 'has no makefile' },
    { score: null, message: expect.stringContaining('"A2/Makefile" (50%) and "A2/final/Makefile" (100%)') },
  ]);
});

it('says which call marks an export whose students lie a folder deeper, and that call works', async () => {
  const { work, mark, grade } = await room();
  const students = [100, 50, 0].map((score) => inFolder(`export/submission_${score}`, work(score)));
  const [{ message }] = await mark(Object.assign({}, ...students), 'class');
  const [, words] = /--grade (.*)$/.exec(message);
  expect([words, scores(await grade(words))]).toEqual(['class/*/*', [0, 100, 50]]);
});

it('writes the page into a folder of reports that does not exist yet, under the names that people know', async () => {
  const { work, mark, call, path } = await room();
  await mark(
    inFolder('Ann Lee_1_assignsubmission_file', work(100)),
    'class/* --reports fb --html fb/all.html',
  );
  expect(readdirSync(path('fb')).sort()).toEqual([
    'Ann Lee_1_assignsubmission_file.html',
    'Ann Lee_1_assignsubmission_file.txt',
    'all.html',
  ]);
  expect(readFileSync(path('fb/all.html'), 'utf8')).toContain('"Ann Lee (1)"');
  expect((await call('class/* --reports new --html new')).stderr).toContain('is needed for --reports');
});

it('builds each candidate without what another has made', async () => {
  const { work, mark } = await room();
  const upward = (score) => ({ ...work(score), Makefile: `${work(score).Makefile}\tmv memMapMgr ..\n` });
  const rows = await mark({ ...inFolder('a/x', upward(50)), ...inFolder('a/y', upward(50)) });
  expect(scores(rows)).toEqual([50]);
});

it("tries Canvas's files under each naming, and does not choose between two uploads of a source", async () => {
  const { work, mark } = await room();
  let number = 0;
  const from = (student, files) => renamed(files, (name) => `${student}_${number++}_${name}`);
  const hidden = { ...work(100, 'lab-2.c'), Makefile: work(100, '$$(echo lab)-2.c').Makefile };
  const rows = await mark({
    ...from('a_1', hidden),
    ...from('b_2', { ...work(50), 'heap-1.h': work(100)['heap.h'] }),
    ...from('c_3', { ...work(100), 'heap-1.h': '' }),
    'd_4_text.html': '',
    ...from('e_5', { Makefile: 'all:\n\tfalse', 'mem-1.c': '', 'mem-2.c': '' }),
  });
  expect(rows).toMatchObject([
    { score: 100 },
    { score: null, message: expect.stringMatching(/"heap.h" and "heap-1.h", which may be versions/) },
    { score: 100 },
    { score: null, message: expect.stringContaining('only text') },
    { score: null, message: expect.stringContaining('may be versions') },
  ]);
});

it('gives the id and the notes in the CSV, and counts the notes in the table', async () => {
  const { work, files, call } = await room();
  const complete = { ...work(100), 'readme.md': '', 'Design.txt': '', 'test/Testing.txt': '' };
  files({
    'class/ann_1_10_A2.tar': tar(inFolder('A2', complete)),
    'class/bob_LATE_2_11_A2.tar': tar({ ...work(100), README: '', 'main.o': '', a2: '\x7fELF' }),
  });
  const csv = (await call('class/* --format csv')).stdout.split('\n');
  expect(csv[0]).toMatch(/,name,cause,id,notes(,|$)/);
  expect(csv[1]).toMatch(/,ann_1_10_A2,,1,(,|$)/);
  expect(csv[2].replace(/"[^"]*$/, '"').split(',bob_LATE_2_11_A2,,2,')[1]).toBe(
    '"The site says that it was handed in late. The archive lacks design.txt and a folder Test with testing.txt. ' +
      'The archive should hold no compiled file, but has ""main.o"" and ""a2""."',
  );
  expect((await call('class/*')).stdout).toMatch(/ann_1_10_A2 +100%\n.*bob.* 100% +2 notes\n/);
});

it.each([
  ['Ann Lee_1_assignsubmission_file/', 'Ann Lee_1_assignsubmission_file'],
  ['Ann Lee_1_assignsubmission_file_', 'Ann Lee_1_assignsubmission_file'],
  ['A2_ann_attempt_2026-03-01-10-00-00_', 'A2_ann_attempt_2026-03-01-10-00-00'],
])('replaces the report when %sfinal.tar is marked by itself', async (start, name) => {
  const { archive, mark, grade, path } = await room();
  const download = {
    [`${start}A2.tar`]: archive(50),
    [`${start}final.tar`]: archive(100),
    'bob.tar': archive(0),
  };
  const report = () => readFileSync(path(`out/${name}.txt`), 'utf8');
  await mark(download, 'class/* --reports out');
  expect(report()).toContain('not marked');
  await grade(`'class/${start}final.tar' --reports out`);
  expect([report(), readdirSync(path('out')).length]).toEqual([expect.stringContaining('Score: 100%'), 4]);
});
