/** Which part of a submission is the student's work. */
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { submissionsAt } from '../../src/submissions/canvas.js';
import { needs } from '../support/needs.js';
import { classroom, makefile, script, tarOf } from './support.js';

const RIGHT = makefile('right');
const OTHER = makefile('other');
const tar = (contents) => tarOf(...Object.entries(contents).map(([path, content]) => ({ path, content })));
const work = (rules) => tar({ 'A2/Makefile': rules });
const wrapped = (bytes, times) => (times === 0 ? bytes : wrapped(tar({ 'inner.tar': bytes }), times - 1));

function builtFrom(contents, options) {
  const { files, built } = classroom();
  files(Object.fromEntries(Object.entries(contents).map(([name, content]) => [`in/${name}`, content])));
  return built('in', options);
}

it.each([
  ['the one archive in a folder', { 'final version': gzipSync(work(RIGHT)), 'notes.txt': '' }],
  ['three archives in one another', { 'x.tar': wrapped(work(RIGHT), 2) }],
  ['a makefile, and not the archive beside it', { Makefile: RIGHT, 'A2.tar': work(OTHER) }],
  ['a deeper makefile, and not an archive', { 'src/Makefile': RIGHT, 'data.tar': work(OTHER) }],
  ['A2.tar among other archives', { 'A1.tar': work(OTHER), 'A2.tar': work(RIGHT) }],
  ['an archive, and not one of tests', { 'mine.tar': work(RIGHT), 'test-data.tar': work(OTHER) }],
  ['an archive, and not the makefile of its tests', { 'mine.tar': work(RIGHT), 'Tests/Makefile': OTHER }],
  ['an archive, and not a document', { 'mine.tar': work(RIGHT), 'report.docx': 'PK\x03\x04' }],
  ['A2 among many folders', { 'A1/Makefile': OTHER, 'A2/src/Makefile': RIGHT, 'A3/Makefile': OTHER }],
  ['a makefile above many others', { Makefile: RIGHT, 'a/Makefile': '', 'b/Makefile': '', 'c/Makefile': '' }],
  ['one folder beside two of tests', { 'src/Makefile': RIGHT, 'test1/Makefile': '', 'test2/Makefile': '' }],
  ['the work of a student called Testa', { 'Testa/Makefile': RIGHT, 'old/v1/Makefile': OTHER }],
])('takes %s', async (_, contents) => {
  expect(await builtFrom(contents)).toMatchObject({ prints: 'right' });
});

it.each([
  ['two makefiles that tie', { 'ann/A2/Makefile': RIGHT, 'bob/A2/Makefile': RIGHT }],
  ['two archives', { 'first.tar': work(RIGHT), 'second.tar': work(RIGHT) }],
  ['two folders with archives', { 'ann/A2.tar': work(RIGHT), 'bob/final.tar': work(RIGHT) }],
  ['three folders', { 'ann/Makefile': RIGHT, 'bob/A2.tar': work(RIGHT), 'cy/A2/Makefile': RIGHT }],
  [
    'a class in an archive',
    { 'all.tar': tar({ 'c/a/Makefile': RIGHT, 'c/b/x.tar': work(RIGHT), 'c/d/x.tar': work(RIGHT) }) },
  ],
])('leaves %s unmarked, and says how to mark a class', async (_, contents) => {
  expect(await builtFrom(contents)).toMatchObject({
    fault: 'unclear',
    cause: expect.stringMatching(/^looks like a class.*--grade FOLDER\/\*$/),
  });
});

it('leaves a fourth archive closed', async () => {
  expect(await builtFrom({ 'x.tar': wrapped(work(RIGHT), 3) })).toMatchObject({
    fault: 'unclear',
    cause: 'cannot be unpacked: its archives are nested more than 3 deep',
  });
});

it("opens an archive for a teacher's command only if no sources lie beside it", async () => {
  const build = 'cp main.c memMapMgr; chmod +x memMapMgr';
  const [right, other] = [script('echo right'), script('echo other')];
  expect([
    await builtFrom({ 'x.tar': tar({ 'A2/main.c': right }) }, { build }),
    await builtFrom({ 'main.c': right, 'x.tar': tar({ 'main.c': other }) }, { build }),
  ]).toMatchObject([{ prints: 'right' }, { prints: 'right' }]);
});

describe("Canvas's renamed files", () => {
  it('are one submission for each student who handed in loose files', () => {
    const { files, path } = classroom();
    const names =
      'ann_1_10_A2.tar bob_LATE_2_11_Makefile bob_LATE_2_12_main-1.c cy_3_13_a-1.c cy_3_14_a-2.c'.split(' ');
    files(Object.fromEntries(names.map((name) => [name, ''])));
    expect(submissionsAt([...names, 'missing_4_15_a.c'].map(path))).toMatchObject([
      { path: path('ann_1_10_A2.tar') },
      { path: path('bob_LATE_2'), files: [{ name: 'Makefile' }, { name: 'main.c' }] },
      { path: path('cy_3'), files: [{ name: 'a-1.c' }, { name: 'a-2.c' }] },
      { path: path('missing_4_15_a.c') },
    ]);
  });

  it.each([
    [{ ann_1_10_Makefile: 'include rules.mk', 'ann_1_11_rules-2.mk': RIGHT }],
    [{ 'ann_1_10_A2.tar': work(RIGHT), 'ann_1_11_report.pdf': '%PDF' }],
  ])('are built together (%#)', async (contents) => {
    const { files, built } = classroom();
    files(contents);
    expect(await built(Object.keys(contents))).toMatchObject({ prints: 'right' });
  });
});

describe('a zip file', needs('zip'), () => {
  function zipped(contents) {
    const space = classroom();
    space.files(contents);
    space.sh('zip -qr in.zip . -x "tmp/*"');
    return { ...space, bytes: Buffer.from(space.read('in.zip')) };
  }

  it('may hold a tar file, and have bytes after its end', async () => {
    const { bytes, write, built } = zipped({ 'A2.tar': work(RIGHT) });
    write('in.zip', Buffer.concat([bytes, Buffer.from('\r\n\0\0')]));
    expect(await built('in.zip')).toMatchObject({ prints: 'right' });
  });

  it('loses only a file whose name is too long for the disk', async () => {
    const { bytes, write, built } = zipped({ Makefile: RIGHT, ['#'.repeat(120)]: '' });
    // In GBK these bytes are 60 Chinese characters. Read as a zip file's code page, they take 360 bytes of UTF-8.
    write('in.zip', bytes.toString('latin1').replaceAll('#'.repeat(120), '\xb1\xb8'.repeat(60)), 'latin1');
    expect(await built('in.zip')).toMatchObject({
      prints: 'right',
      notes: [expect.stringContaining('was left out')],
    });
  });

  it('is not marked if we lack its method', async () => {
    const { bytes, write, built } = zipped({ Makefile: RIGHT });
    const LZMA = 14;
    bytes.writeUInt16LE(LZMA, bytes.indexOf('PK\x01\x02') + 10);
    write('in.zip', bytes);
    expect(await built('in.zip')).toMatchObject({
      fault: 'unclear',
      cause: expect.stringContaining('zip method'),
    });
  });
});

it('names a sparse file that defeats the reader', needs('GNU tar'), async () => {
  const { files, sh, built } = classroom();
  files({ Makefile: RIGHT });
  sh('for n in $(seq 30); do echo x | dd of=holes bs=65536 seek=$n 2>/dev/null; done');
  sh('tar --format=gnu --sparse -cf in.tar holes Makefile');
  expect(await built('in.tar')).toMatchObject({
    fault: 'unclear',
    cause: expect.stringContaining('sparse file'),
  });
});
