/** Which part of a submission is the student's work. */
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { chooseAmong } from '../../src/submissions/choose.js';
import { makefileTextOf } from '../../src/submissions/unpack/find-work.js';
import { needs } from '../support/needs.js';
import { classroom, inFolder, makefile, script, tar, verdictOf } from './support.js';

const RIGHT = makefile('right');
const OTHER = makefile('other');
const work = (rules) => tar({ 'A2/Makefile': rules });
const wrapped = (bytes, times) => (times === 0 ? bytes : wrapped(tar({ 'inner.tar': bytes }), times - 1));

function builtFrom(contents, options) {
  const { files, built } = classroom();
  files(inFolder('in', contents));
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
  const { files, withWork } = classroom();
  files(inFolder('in', contents));
  expect(await withWork('in', ([likeliest]) => makefileTextOf(likeliest))).toBe(RIGHT);
});

function candidatesIn(contents, options) {
  const { files, candidates } = classroom();
  files(inFolder('in', contents));
  return candidates('in', options);
}

const CLUTTER = {
  'maps/m.bin.gz': gzipSync('a map'),
  'traces/t.rep.gz': gzipSync('a 0 24'),
  'traces/big.rep.xz': Buffer.from('fd377a585a00', 'hex'),
  'data.tar': tar({ 'test.c': '' }),
  'design.docx': 'PK\x03\x04',
  'empty.tar': '',
  'out/test_1_100_out.txt': '',
  'out/test_2_200_out.txt': '',
};

it.each([
  [{ 'code/Makefile': '', ...CLUTTER }, 'code/Makefile'],
  [{ Makefile: '', makefile: '' }, 'makefile'],
  [
    { Makefile: '', 'A2/Makefile': '', 'new/A2.tar': work('') },
    'Makefile A2/Makefile new/A2.tar/A2/Makefile',
  ],
  [{ Makefile: '', 'map_1_10_a.tar': tar({ a: '' }), 'map_2_20_b.tar': tar({ b: '' }) }, 'Makefile'],
  [{ 'code/Makefile': '', 'Test/t_1_2_a.c': '', 'Test/t_3_4_b.c': '' }, 'code/Makefile'],
  [{ Makefile: '', 'tests.rar': 'Rar!\x1a\x07', 'v2.txz': CLUTTER['traces/big.rep.xz'] }, 'Makefile v2.txz'],
  [{ 'ann/A2/Makefile': '', 'bob/A2/Makefile': '' }, 'ann/A2/Makefile =bob/A2/Makefile'],
  [{ 'new.tar': work(''), 'old.tar': tar({ Makefile: '' }) }, 'new.tar/A2/Makefile =old.tar/Makefile'],
  [{ 'A2-1.tar': work(''), 'A2.tar': work('') }, 'A2-1.tar/A2/Makefile =A2.tar/A2/Makefile'],
  [{ 'A2_v2.tar': work(''), 'A2.tar': work('') }, 'A2.tar/A2/Makefile A2_v2.tar/A2/Makefile'],
  [{ 'A2.tar': work(''), makefile: '' }, 'makefile A2.tar/A2/Makefile'],
  [{ 'A2.rar': 'Rar!\x1a\x07', 'mine.tar': work('') }, 'A2.rar mine.tar/A2/Makefile'],
  [
    { Makefile: '', 'lib/Makefile': '', 'old/v1.tar': work('') },
    'Makefile ^lib/Makefile ^old/v1.tar/A2/Makefile',
  ],
  [
    { 'testing/Tests/Makefile': '', 'testing/a/b/Makefile': '' },
    'testing/a/b/Makefile testing/Tests/Makefile',
  ],
  [
    { 'mine/Makefile': '', 'old/1/Makefile': '', 'old/2/Makefile': '', 'old/3/Makefile': '' },
    'mine/Makefile old/1/Makefile old/2/Makefile old/3/Makefile',
  ],
  [{ Makefile: '', 'Test/t_1_2_a.tar': '', 'Test/t_3_4_b.tar': '' }, 'Makefile'],
])('lists the candidates in order (%#)', async (contents, order) => {
  expect(await candidatesIn(contents)).toEqual(order.split(' '));
});

/** Every candidate is taken for a flawless version. */
function chosenFrom(contents, name = 'in') {
  const { files, withWork } = classroom();
  files(contents);
  const flawless = async (candidate) => ({
    candidate,
    finding: 'program',
    result: { verdict: verdictOf(100), notes: [] },
  });
  return withWork(name, (candidates) => chooseAmong(candidates, flawless));
}

const THREE = { 'ann/Makefile': '', 'bob/A2.tar': work(''), 'cy/A2/Makefile': '' };

it.each([
  ['Canvas, with two archives', { 'ann_1_10_A2.tar': work(''), 'bob_2_11_A2.tar': work('') }, '/in/*'],
  ['Canvas, with no makefiles', { 'ann_1_10_main.c': '', 'bob_2_11_main.c': '' }, '/in/*'],
  ["Canvas, with one student's loose files", { 'ann_1_10_Makefile-1': '', 'ann_1_11_main.c': '' }, '/in/*'],
  ['Canvas, a folder down', { 'all/ann_1_10_main.c': '', 'all/bob_2_11_main.c': '' }, '/in/*/*'],
  [
    "Moodle, beside the teacher's makefile",
    { Makefile: '', 'A_1_assignsubmission_file/Makefile': '', 'B_2_assignsubmission_file/main.c': '' },
    '/in/*',
  ],
  [
    'two sections',
    Object.fromEntries(['a/1', 'a/2', 'a/3', 'b/4'].map((name) => [`${name}.tar`, work('')])),
    '/in/*/*',
  ],
  ['three folders', THREE, '/in/*'],
  ["Sakai, in the assignment's folder", inFolder('A2', THREE), '/in/*/*'],
  [
    'a class in an archive',
    { 'all.tar': tar(inFolder('c', THREE)) },
    'unpack "all.tar" into a new FOLDER and call memMapMgr --grade FOLDER/*/*',
  ],
])('leaves %s unmarked, and says how to mark a class', async (_, contents, call) => {
  const { fault, cause } = await chosenFrom(inFolder('in', contents));
  expect([fault, cause.slice(0, 18), cause.slice(-call.length)]).toEqual([
    'unclear',
    'looks like a class',
    call,
  ]);
});

it.each([
  ['A2 among them', { ...THREE, 'A2/Makefile': '' }],
  ['a makefile above them', { ...THREE, Makefile: '' }],
  ['two that are tests', { 'src/Makefile': '', 'test1/Makefile': '', 'test2/Makefile': '' }],
])('does not take three folders for a class, with %s', async (_, contents) => {
  expect(await chosenFrom(inFolder('in', contents))).toHaveProperty('verdict');
});

it('does not count it as a mention when a makefile of tests, or with nothing to compile, names the program', async () => {
  const { files, withWork } = classroom();
  files({
    'in/a/Makefile': '# memMapMgr',
    'in/a/src/main.c': '',
    'in/b/Makefile': '\tgcc -o memMapMgr ../a/src/main.c',
    'in/c/Makefile': 'memMapMgr:',
    'in/d/Makefile': '\tgcc -o mm main.c',
    'in/doc/Makefile': '\tpdflatex memMapMgr.tex',
    'in/Test/Makefile': 'memMapMgr:',
  });
  const namesIf = (all, field) => all.flatMap((one) => (one[field] ? one.name.split('/')[0] : [])).join(' ');
  const names = await withWork('in', (all) => [namesIf(all, 'mentionsProgram'), namesIf(all, 'isAccessory')]);
  expect(names).toEqual(['a b c', 'doc Test']);
});

it("leaves CMake's own files out of the copy, and gives cmake the folder of its project", async () => {
  const contents = {
    'code/CMakeLists.txt': '',
    'code/Makefile': '# CMAKE generated file: DO NOT EDIT!\nall:',
    'code/CMakeCache.txt': '',
    'code/CMakeFiles/a.dir/Makefile': '',
    'doc/Makefile': '',
  };
  const { files, withWork, candidates } = classroom();
  files(inFolder('in', contents));
  expect(await withWork('in', ([{ layer }]) => layer.files)).toEqual(['code/CMakeLists.txt', 'doc/Makefile']);
  expect((await candidates('in', { build: 'cmake . && make' })).sort()).toEqual(['=code/.', 'doc/Makefile']);
});

it('leaves a fourth archive closed', async () => {
  expect(await builtFrom({ 'x.tar': wrapped(work(RIGHT), 3) })).toMatchObject({
    fault: 'unclear',
    cause: 'cannot be unpacked: its archives are nested more than 3 deep',
  });
});

it("gives a teacher's command the sources, before an archive that lies beside them", async () => {
  const build = 'cp main.c memMapMgr; chmod +x memMapMgr';
  const [right, other] = [script('echo right'), script('echo other')];
  expect([
    await builtFrom({ 'x.tar': tar({ 'A2/main.c': right }) }, { build }),
    await builtFrom({ 'main.c': right, 'x.tar': tar({ 'main.c': other }) }, { build }),
  ]).toMatchObject([{ prints: 'right' }, { prints: 'right' }]);
});

it.each([
  [{ 'main.c': '', 'A2/makefile.txt': '' }, 'has no makefile; make does not read "makefile.txt"'],
  [{ 'main.c': '', 'map.bin.xz': CLUTTER['traces/big.rep.xz'] }, 'has no makefile'],
  [{ 'A2.tar': '<html>' }, 'cannot be unpacked: it is not a tar, tar.gz or zip file'],
  [{ A2: 'Rar!\x1a\x07' }, 'cannot be unpacked: it is in RAR format, not tar, tar.gz or zip'],
])('says why there is no candidate (%#)', async (contents, cause) => {
  expect((await builtFrom(contents)).cause).toBe(cause);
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

  it.each(['main.o', '.DS_Store'])(
    'keeps a folder that holds only %s, though it has no entry',
    async (name) => {
      const { files, sh, built } = classroom();
      files({ Makefile: `${RIGHT}\ttouch obj/main.o || rm $@\n`, [`obj/${name}`]: '' });
      sh('zip -qrD in.zip Makefile obj');
      expect(await built('in.zip')).toMatchObject({ prints: 'right' });
    },
  );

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
