/** Whole runs of the built program. The students' programs are scripts, and only `create` is checked. */
import { chmodSync, readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { describe, expect, it, vi } from 'vitest';
import { needs } from '../support/needs.js';
import { classroom, inFolder, makefile, script } from './support.js';

const GRADE = 'memMapMgr --only create --json --timeout 100000 --grade';
/** More than a program may write, but not enough to fill the disk if that limit were lost. */
const FLOOD = 'head -c 40000000 /dev/zero';

/** `grade` runs a shell line in the classroom, with GRADE in it. */
async function room() {
  const space = classroom();
  const grade = async (line, wrapper = []) => {
    const [program, ...args] = [...wrapper, 'sh', '-c', `export TMPDIR=$PWD/tmp; ${line}`];
    const result = await space.run(program, args);
    const rows = result.stdout.split('\n').filter(Boolean);
    return { ...result, rows: rows.map((row) => JSON.parse(row)) };
  };
  // `right` passes `create`: it copies an empty map to the name that it is given.
  await space.mgr('-c', 'empty.bin');
  const create = `[ "$1" = -c ] && cat "${space.path('empty.bin')}" >"$2"`;
  space.files({ right: script(create) });
  return { ...space, grade, create };
}

const creates = ({ rows }) => rows.map(({ checks }) => checks[0].result === 'pass');
const scores = ({ rows }) => rows.map(({ score }) => score);
const notMarked = (cause) => ({ ok: false, score: null, message: expect.stringMatching(cause) });

it('gives every submission a row, in order, and leaves "." as it was', async () => {
  const { files, grade, path } = await room();
  files({
    'ann/Makefile': 'all:\n\tcp main memMapMgr',
    'ann/main': readFileSync(path('right')),
    'bob/Makefile': 'all:\n\tfalse',
  });
  const result = await grade(`cd ann; ${GRADE} ../missing . ../bob ../right`);
  expect(creates(result)).toEqual([false, true, false, true]);
  expect(result.stdout).toMatch(/no such file or folder.*\n.*\n.*does not build/);
  expect(readdirSync(path('ann')).sort()).toEqual(['Makefile', 'main']);
});

it('lets no file pass 16 MiB, even if the signal is ignored, and allows no core dump', async () => {
  const { files, grade, path } = await room();
  const log = path('log');
  files({
    logs: script(
      `trap "" XFSZ; [ -e "${log}" ] || { ulimit -Hc >"${log}"; ${FLOOD} >big; }; ${FLOOD} >"${path('big')}"`,
    ),
  });
  await grade(`${GRADE} logs`);
  expect(readFileSync(log, 'utf8')).toBe('0\n');
  expect(Math.round(readFileSync(path('big')).length / 2 ** 20)).toBe(16);
});

it.each([
  ['program', 'a hang'],
  ['program', 'SIGINT'],
  ['program', 'SIGQUIT'],
  ['program', 'SIGKILL'],
  ['folder', 'SIGINT'],
])('leaves no process and no folder of a %s after %s', async (submission, ending) => {
  const { start, path, list, files, sh } = classroom();
  sh('mkfifo pipe');
  // The program's own child holds the pipe open, so `cat` ends only when that child is dead.
  const watcher = start('cat', 'pipe');
  const started = path('started');
  files({
    program: script(
      `[ -e "${started}" ] && exit\n(touch "${started}"; exec sleep 600) >"${path('pipe')}" & wait`,
    ),
    'folder/Makefile': `all:\n\t"${path('program')}"`,
  });
  const command = `${ending === 'a hang' ? GRADE.replace('100000', '1000') : GRADE} ${submission}`;
  const { child, done } = start('sh', '-c', `ulimit -c 0; TMPDIR=$PWD/tmp exec ${command}`);
  await vi.waitUntil(() => list().includes('started'), 30_000);
  if (ending !== 'a hang') child.kill(ending);
  const scored = { 'a hang': '"score":0', SIGINT: '"score":null', SIGQUIT: '"score":null' };
  expect(/"score":\w+/.exec((await done).stdout)?.[0]).toBe(scored[ending]);
  expect((await watcher.done).status).toBe(0);
  if (ending === 'SIGKILL') await vi.waitUntil(() => readdirSync(path('tmp')).length === 0, 30_000);
});

describe('a class of which one is finished', () => {
  /** `slow` waits for the file `go`. It is last, and has as many before it as there are cores, so one of those has ended. */
  async function signalled(signal) {
    const space = await room();
    const { files, start, path, list, create } = space;
    files({
      slow: script(
        `touch "${path('started')}"; until [ -e "${path('go')}" ]; do sleep 0.05; done\n${create}`,
      ),
    });
    const call = `${GRADE} ${'right '.repeat(availableParallelism())} slow --reports out --html all.html`;
    const { child, done } = start('sh', '-c', `TMPDIR=$PWD/tmp exec setsid ${call}`);
    await vi.waitUntil(() => list().includes('started'), 60_000);
    // As a terminal does, to the whole group.
    process.kill(-child.pid, signal);
    if (signal === 'SIGHUP') files({ go: '' });
    const { status, stdout } = await done;
    return {
      ...space,
      status,
      rows: stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    };
  }

  it.each(['SIGINT', 'SIGTERM'])(
    'keeps that mark, its report and the page after %s',
    needs('Linux'),
    async (signal) => {
      const { status, rows, path } = await signalled(signal);
      const finished = rows.filter(({ score }) => score === 100).map(({ name }) => name);
      expect([status === 0, finished.length > 0, rows.at(-1)]).toMatchObject([
        false,
        true,
        notMarked('interrupted'),
      ]);
      expect(readdirSync(path('out')).sort()).toEqual(
        finished.flatMap((name) => [`${name}.html`, `${name}.txt`]).sort(),
      );
      expect(readFileSync(path('all.html'), 'utf8')).toContain('was interrupted');
    },
  );

  it('goes on after a hang-up, when the output is no terminal', needs('Linux'), async () => {
    expect((await signalled('SIGHUP')).status).toBe(0);
  });
});

it.each([
  ['a build that starts a daemon', 'folder'],
  ['a program whose grader is killed', 'program'],
])('leaves no process of %s', needs('Linux'), async (_, submission) => {
  const { files, grade, path, sh, start } = await room();
  sh('mkfifo pipe');
  const watcher = start('cat', 'pipe');
  files({
    'folder/Makefile': `all:\n\texec >"${path('pipe')}"; setsid sh -c 'touch up; exec sleep 600' & until [ -e up ]; do sleep 0.01; done`,
    program: script(`mkdir "${path('killed')}" || exit; exec >"${path('pipe')}"; kill -9 $PPID; sleep 600`),
  });
  expect(creates(await grade(`${GRADE} ${submission}`))).toEqual([false]);
  expect((await watcher.done).status).toBe(0);
});

it('tries again after its grader is killed, and gives no mark if that happens again', async () => {
  const { files, grade, create, path } = await room();
  files({
    once: script(`mkdir "${path('killed')}" && kill -9 $PPID\n${create}`),
    always: script('kill -9 $PPID'),
  });
  expect(creates(await grade(`${GRADE} once`))).toEqual([true]);
  expect(await grade(`${GRADE} always right`)).toMatchObject({
    status: 1,
    rows: [notMarked('its grader was ended by SIGKILL'), { score: 100 }],
  });
});

it('tries a hang again alone, since the load of others may have caused it', async () => {
  const { files, grade, create, path } = await room();
  // A file past the limit counts as a hang, and takes no waiting. It is written only for the second name of the map.
  files({ once: script(`[ "$2" = try.bin ] && [ ! -e "${path('again')}" ] && ${FLOOD} >big\n${create}`) });
  files({
    'in/Makefile': `all:\n\t[ ! -e "${path('built')}" ] || touch "${path('again')}"; touch "${path('built')}"; cp "${path('once')}" memMapMgr`,
  });
  expect(scores(await grade(`${GRADE} in right`))).toEqual([100, 100]);
  expect(readdirSync(path('.'))).toContain('again');
});

it('grades a 0 again, even that of a lone submission', async () => {
  const { files, grade, path } = await room();
  files({ 'in/Makefile': `all:\n\t! mkdir "${path('failed')}" && cp "${path('right')}" memMapMgr` });
  expect(scores(await grade(`${GRADE} in --build 'make all; true'`))).toEqual([100]);
});

it(
  'gives no 0 to a build that may have needed a file that the disk could not hold',
  needs('GNU tar'),
  async () => {
    const { files, grade, sh } = await room();
    files({ Makefile: 'all:\n\tfalse', 'a.h': '' });
    sh(
      `tar -cf whole.tar Makefile a.h; tar -cf long.tar --transform s/a.h/${'a'.repeat(300)}.h/ Makefile a.h`,
    );
    expect((await grade(`${GRADE} whole.tar long.tar`)).rows).toMatchObject([
      { score: 0 },
      notMarked('does not build'),
    ]);
  },
);

it('gives no mark if there is no temporary folder', async () => {
  expect((await (await room()).grade(`TMPDIR=gone ${GRADE} right`)).rows).toMatchObject([
    notMarked('cannot write in gone: no such file or folder'),
  ]);
});

describe('the control', () => {
  const COMPILES = 'all:\n\tcc -o memMapMgr main.c';

  it('lets a build run under a lower limit on files than ours', async () => {
    const { files, grade, path } = await room();
    files({ 'in/Makefile': `all:\n\tcp "${path('right')}" memMapMgr` });
    expect(scores(await grade(`ulimit -f 102400; ${GRADE} in`))).toEqual([100]);
  });

  it('gives no mark to a program that such a limit stops', async () => {
    const { files, grade, create } = await room();
    files({ logs: script(`${create}\nexec head -c 2000000 /dev/zero >log`) });
    expect((await grade(`ulimit -f 2048; ${GRADE} logs`)).rows).toMatchObject([
      notMarked('cannot write 16 MiB'),
    ]);
  });

  it.each([
    ['cc', COMPILES, /cannot build and run a trivial program with cc\nxcrun: error/],
    ['cc', COMPILES.replace('cc', '@cc'), /with cc/],
    ['g++', COMPILES.replace('cc', 'g++'), /with g\+\+/],
    ['make', COMPILES, /cannot make and run a trivial script/],
  ])('finds that %s cannot run, and that costs no other row: %j', async (tool, rules, cause) => {
    const { files, grade } = await room();
    files({
      [`tools/${tool}`]: script('echo "xcrun: error: invalid path" >&2; exit 1'),
      'in/Makefile': rules,
    });
    expect(await grade(`PATH=$PWD/tools:$PATH ${GRADE} in right missing`)).toMatchObject({
      status: 1,
      rows: [notMarked(cause), { score: 100 }, { score: 0 }],
    });
  });

  it("finds that a compiler, or the teacher's own command, is missing", async () => {
    const { files, grade } = await room();
    files({ 'in/Makefile': COMPILES.replace('cc', 'g++-999') });
    expect((await grade(`${GRADE} in`)).rows).toMatchObject([notMarked('with g\\+\\+-999')]);
    expect((await grade(`${GRADE} in --build 'mkae all'`)).rows).toMatchObject([
      notMarked('find the command mkae'),
    ]);
    expect(scores(await grade(`${GRADE} in --build ./build.sh`))).toEqual([0]);
  });

  it.each(['clang-999', 'no-such-cc', '/opt/no/such/gcc', 'true; no-such-cc', 'rm *.o\n\tclang-999'])(
    'leaves just one row unmarked if the machine lacks %s, and tells Gradescope why',
    needs('a C compiler'),
    async (tool) => {
      const { files, grade, path } = await room();
      files({
        'in/Makefile': COMPILES.replace('cc', tool),
        // It loses `import`, and counts its builds.
        'other/Makefile': `all:\n\techo >>"${path('builds')}"; cp main memMapMgr`,
        'other/main': `${readFileSync(path('right'))}[ "$1" = -i ] && echo >"$2"`,
      });
      const cause = `its build uses ${tool.split(/\s/).at(-1)}, and this machine cannot`;
      const { rows } = await grade(`${GRADE.replace('create', 'create,import')} in other`);
      expect(rows).toMatchObject([notMarked(cause), { score: 50 }]);
      expect(readFileSync(path('builds'), 'utf8')).toBe('\n');
      expect((await grade('memMapMgr --grade in --format gradescope')).rows).toMatchObject([
        { score: 0, output: expect.stringContaining('its build uses') },
      ]);
    },
  );

  it('asks the machine for a header, a library or a flag', needs('a C compiler'), async () => {
    const { files, grade } = await room();
    const work = (folder, source, flags = '') =>
      inFolder(folder, {
        Makefile: `${COMPILES} ${flags}`,
        'main.c': `${source}\nint main(void) { return 0; }`,
      });
    files({
      ...work('in/1', '#include <no/such.h>'),
      ...work('in/2', '', '-lnosuch'),
      ...work('in/3', '', '-march=nosuch'),
      ...work('in/4', '#include "nosuch.h"'),
      ...work('in/5', '#include <math.h>', '; echo "ld: cannot find -lm"; rm memMapMgr; false'),
    });
    expect((await grade(`${GRADE} in/*`)).rows).toMatchObject([
      notMarked('uses <no/such.h>'),
      notMarked('uses -lnosuch'),
      notMarked('uses -march=nosuch'),
      { score: 0 },
      { score: 0 },
    ]);
  });

  it(
    'gives no 0 to a program that links a library in its own folder',
    needs('a C compiler', 'Linux'),
    async () => {
      const { files, grade } = await room();
      const rules = (library) =>
        `all:\n\tcc -shared -fPIC -o libheap.so heap.c\n\tcc -o memMapMgr main.c ${library}`;
      const sources = {
        'heap.c': 'int f(void) { return 0; }',
        'main.c': 'int f(void); int main(void) { return f(); }',
      };
      files({
        ...inFolder('in/1', { ...sources, Makefile: rules('./libheap.so') }),
        ...inFolder('in/2', { ...sources, Makefile: rules('-L. -lheap') }),
      });
      const bound = notMarked(/only in the folder where it was built\n.*libheap.so/);
      expect((await grade(`${GRADE.replace('create', 'split')} in/*`)).rows).toMatchObject([bound, bound]);
    },
  );

  it('gives Gradescope no results if cc fails too', async () => {
    const { files, grade } = await room();
    files({ 'tools/cc': script('exit 1'), 'in/Makefile': COMPILES.replace('cc', 'clang-999') });
    expect(await grade('PATH=$PWD/tools:$PATH memMapMgr --grade in --format gradescope')).toMatchObject({
      rows: [],
      stderr: expect.stringContaining(
        'not marked: this machine cannot build and run a trivial program with cc',
      ),
    });
  });

  it('blames a script whose interpreter is missing', async () => {
    const { files, grade } = await room();
    files({ python: '#!/usr/bin/env no-such-python\n' });
    expect((await grade(`${GRADE} ./python`)).rows).toMatchObject([
      { score: 0, message: expect.stringMatching(/^cannot be started\n.*no-such-python/) },
    ]);
  });

  it('does not believe a build that only says that the machine is at fault', async () => {
    const { files, grade } = await room();
    files({ 'in/Makefile': 'all:\n\t@echo "sh: Cannot fork"; echo "cc1: No space left on device"; false' });
    expect(scores(await grade(`${GRADE} in right`))).toEqual([0, 100]);
  });

  it('blames a program whose own library is missing', needs('a C compiler', 'Linux'), async () => {
    const { files, grade, sh } = await room();
    files({ 'main.c': 'int main(void) { return 0; }' });
    sh('cc -shared -o libgone.so main.c; cc main.c -L. -Wl,--no-as-needed -lgone; rm libgone.so');
    expect((await grade(`${GRADE} a.out`)).rows).toMatchObject([
      { score: 0, message: expect.stringMatching(/^cannot be started\n.*libgone.so/) },
    ]);
  });
});

it(
  'cleans up after a program and a build that close their folders, for a user who is not root',
  needs('root', 'a checkout that others can read'),
  async () => {
    const { files, grade, create, cwd, path } = await room();
    const close = 'mkdir -p a/b; touch a/b/c; chmod 0 a/b a';
    files({
      'in/main': script(`${create}\n${close}; chmod 0 * $TMPDIR; chmod 500 ..; chmod 0 .`),
      'in/Makefile': `all:\n\tcp main memMapMgr; ${close}; chmod 500 .`,
    });
    chmodSync(cwd, 0o755);
    chmodSync(path('tmp'), 0o777);
    expect(creates(await grade(`${GRADE} in`, ['setpriv', '--reuid', 61001]))).toEqual([true]);
  },
);

describe('on a temporary disk of its own', needs('the right to mount a disk'), () => {
  const onDisk = (grade, options, submissions) =>
    grade(`mount -t tmpfs -o ${options} none tmp && ${GRADE} ${submissions}; code=$?; ls tmp; exit $code`, [
      'unshare',
      '-m',
    ]);
  const FILL = 'for n in 1 2 3 4; do head -c 15000000 /dev/zero >log$n; done';

  it.each([
    ['size=64k', 'right', /the disk of .*tmp filled up/],
    ['ro', 'right', /cannot write in .*tmp: the file system is read-only/],
    ['noexec', 'in', /cannot make and run a trivial script in .*tmp\n.*Permission denied/],
    ['size=4m', 'tidy', /the disk of .*tmp filled up/],
    ['size=4m', 'filler', /the disk of .*tmp filled up/],
  ])('mounted with %s, %s is not marked', async (options, submission, cause) => {
    const { files, grade } = await room();
    files({
      filler: script(FILL),
      'in/Makefile': makefile(''),
      'tidy/Makefile': '.DELETE_ON_ERROR:\nall:\n\tcat /dev/zero >all',
    });
    expect(await onDisk(grade, options, submission)).toMatchObject({ status: 1, rows: [notMarked(cause)] });
  });

  it('a build that fills it costs that student alone', async () => {
    const { files, grade } = await room();
    files({ 'in/Makefile': 'all:\n\tcat /dev/zero >log' });
    expect((await onDisk(grade, 'size=40m', 'in right')).rows).toMatchObject([
      notMarked('filled up'),
      { score: 100 },
    ]);
  });

  it(
    'a write that failed unseen, while a neighbour had filled it, is no mark',
    needs('two cores'),
    async () => {
      const { files, grade, create, path } = await room();
      const [ready, full, tried] = ['ready', 'full', 'tried'].map(path);
      const until = (test) => `until ${test}; do sleep 0.02; done`;
      // The victim stops its grader, so that the disk has room again before that one can look.
      files({
        filler: script(
          `[ -e ${full} ] && exit; ${until(`[ -e ${ready} ]`)}; kill -STOP $PPID; ${FILL}; touch ${full}; ${until(`[ -e ${tried} ]`)}; kill -CONT $PPID`,
        ),
        victim: script(`[ -e ${ready} ] && { ${create}; exit; }
        kill -STOP $PPID; touch ${ready}; ${until(`[ -e ${full} ]`)}; ${create} 2>/dev/null; touch ${tried}
        ${until(`[ -z "$(find ${path('tmp')} -name log1)" ]`)} 2>/dev/null; kill -CONT $PPID`),
      });
      expect(creates(await onDisk(grade, 'size=40m', 'filler victim'))).toEqual([false, true]);
    },
  );
});
