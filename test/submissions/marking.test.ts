/** From what was handed in to a row, in this process. The programs are scripts, and state the score that they are to get. */
import { existsSync, readFileSync } from 'node:fs';
import { delimiter } from 'node:path';
import { isatty } from 'node:tty';
import { describe, expect, it, vi } from 'vitest';
import { scoreOf } from '../../src/grade/verdict.js';
import { interruptible } from '../../src/process/interrupts.js';
import { nextStepFor } from '../../src/render/cause.js';
import { attempt } from '../../src/submissions/attempt.js';
import { findProgram } from '../../src/submissions/find-program.js';
import { INTERRUPTED, markAll } from '../../src/submissions/jobs.js';
import { submissionsAt } from '../../src/submissions/sites/submissions.js';
import { classroom, inFolder, SETTINGS, script, verdictOf } from './support.js';

const ANSWERS = '[ "$1" = -c ] && echo >"$2"';
const program = (score, body = ANSWERS) => script(`# scores ${score}\n${body}`);
/** The rule that makes a program from the file of the same name, with `.in` after it. */
const rule = (name) => `${name}:\n\t@cp $@.in $@\n`;

/** A program that states no score has left no map. */
async function grader({ executable }) {
  const [, score] = /scores (\d+)/.exec(readFileSync(executable, 'utf8')) ?? [];
  return score === undefined ? { ...verdictOf(0), dialect: null } : verdictOf(Number(score));
}

/** Marks the first submission among these files, as one of a class. Its `cc` makes a program that does nothing. */
async function marked(contents, paths = ['in']) {
  const { files, path, sh } = classroom();
  files({ ...contents, 'tools/cc': script('ln -sf /bin/sh a.out') });
  if (contents.bare) sh('chmod +x bare');
  vi.stubEnv('PATH', path('tools') + delimiter + process.env.PATH);
  const [submission] = submissionsAt(paths.map(path));
  const { verdict, command } = await attempt(submission, { ...SETTINGS, grader, isAmongOthers: true });
  const { cause } = verdict;
  const has = (name) => existsSync(path(name));
  return { score: scoreOf(verdict), command, cause: cause?.text, advice: cause && nextStepFor(cause), has };
}
const markedFolder = (contents) => marked(inFolder('in', contents));

/** Builds a folder and runs no control. Gives the cause, and the names of what the control would look for. */
function found(contents) {
  const { files, withWork } = classroom();
  files(inFolder('in', contents));
  const needs = [];
  const control = { addToolsOf() {}, addNeeds: (more) => needs.push(...more.map(({ name }) => name)) };
  return withWork('in', async ([candidate], folder) => {
    const { result } = await findProgram(candidate, `${folder}/build`, {
      ...SETTINGS,
      folder,
      grader,
      control,
    });
    return { cause: result.verdict.cause?.text, needs };
  });
}

const notMarked = (cause, advice = '') => ({
  score: null,
  cause: expect.stringMatching(cause),
  advice: expect.stringMatching(advice),
});

describe('the program', () => {
  const MAP = 'head -c 65536 /dev/zero';

  it.each([
    ['answers -c with the file that it is given', program(92), `${MAP} >map.bin`],
    ['changes a map, if none answers -c', program(92, '[ "$1" = -a ] && printf x 1<>"$2"'), ''],
  ])('is the executable that %s', async (_, mm, test) => {
    const Makefile = `all: a_test mm\n${rule('a_test')}${rule('mm')}`;
    expect(await markedFolder({ Makefile, 'mm.in': mm, 'a_test.in': program(8, test) })).toMatchObject({
      score: 92,
      command: './mm',
    });
  });

  it.each([
    ['memMapMgr', rule('memMapMgr')],
    ['mm', 'mm:\n\t@cp mm.in mm # -o mm\n'],
  ])('is built as %s, if the first target is a test', async (name, rules) => {
    const contents = { Makefile: `test:\n${rules}`, [`${name}.in`]: program(92) };
    expect(await markedFolder(contents)).toMatchObject({ score: 92, command: `./${name}` });
  });

  it.each([
    ['a test fails', './memMapMgr', undefined],
    ['its own sources do not compile', 'echo "a.c:1:1: error: x"; false', 'does not build'],
  ])('may be the memMapMgr of a later target, or not, when %s', async (_, first, cause) => {
    const Makefile = `CC = cp\nfirst:\n\t${first}\nbuild:\n\t$(CC) in memMapMgr`;
    expect((await found({ Makefile, in: program(92) })).cause).toBe(cause);
  });

  it('is for a person to choose, if two answer and score differently', async () => {
    const contents = {
      Makefile: `all: a b\n${rule('a')}${rule('b')}`,
      'a.in': program(100),
      'b.in': program(50),
    };
    expect(await markedFolder(contents)).toMatchObject(notMarked(/"a" \(100%\) and "b" \(50%\)/, '--build'));
  });

  it('is no other, if memMapMgr does not build', async () => {
    const contents = { Makefile: `all: demo memMapMgr\n${rule('demo')}`, 'demo.in': program(100) };
    expect((await found(contents)).cause).toBe('does not build');
  });

  it('takes one build and no probe, if it is flawless under another name', async () => {
    const { files, path } = classroom();
    const log = (word) => `echo ${word} >>"${path('log')}"`;
    files({
      'in/Makefile': `$(shell ${log('build')})\nall: mm\n${rule('mm')}`,
      'in/mm.in': program(100, log('call')),
    });
    await attempt({ path: path('in'), notes: [] }, { ...SETTINGS, grader });
    expect(readFileSync(path('log'), 'utf8')).toBe('build\n');
  });

  it('is not marked if it starts only where it was built', async () => {
    const contents = {
      Makefile: `all: mm\n${rule('mm')}`,
      'mm.in': script('./real "$@"'),
      real: program(100),
    };
    expect(await markedFolder(contents)).toMatchObject(notMarked('only in the folder where it was built'));
  });

  it.each([
    [`# scores 92\n${ANSWERS}`, { score: 92 }],
    ['exec ./gone "$@"', notMarked('writes no file')],
    ['Read me', notMarked('neither an archive')],
    ['all:\n\tcc -o $@ a.c', notMarked('neither an archive')],
  ])('may be the text %j, with no #! line', async (bare, row) => {
    expect(await marked({ bare }, ['bare'])).toMatchObject(row);
  });
});

describe('a 0 is not given', () => {
  it('to a stray folder', async () => {
    expect(await markedFolder({ 'text.html': '' })).toMatchObject(
      notMarked('no sources', 'ask for their sources'),
    );
  });

  it('to text on the site', async () => {
    const name = 'A_1_assignsubmission_onlinetext_text.html';
    expect(await marked({ [name]: '' }, [name])).toMatchObject(notMarked('only text', 'Read it on the site'));
  });

  it('to main.c beside main-1.c', async () => {
    const contents = { 'a_1_10_main.c': '', 'a_1_11_main-1.c': '' };
    expect(await marked(contents, Object.keys(contents))).toMatchObject(
      notMarked('may be versions of one file'),
    );
  });

  it('for a command that the machine lacks', async () => {
    expect(await markedFolder({ Makefile: 'all:\n\t-no-such-tool' })).toMatchObject(
      notMarked('its build uses no-such-tool', 'Install no-such-tool'),
    );
  });

  it.each([
    ['/no/such-tool', { Makefile: `all: mm\n${rule('mm')}`, 'mm.in': '#!/no/such-tool\n' }],
    ['-m32', { Makefile: 'all:\n\tcp in memMapMgr # -m32', in: script('') }],
  ])('for a program that does nothing, before the control has tried %s', async (need, contents) => {
    expect((await found(contents)).needs).toEqual([need]);
  });

  it("for CMake's makefile, which is not run", async () => {
    const Makefile = '# CMAKE generated file: DO NOT EDIT!\nall:\n\ttouch $$TMPDIR/../../../ran';
    const row = await markedFolder({ Makefile, 'CMakeLists.txt': '', 'main.c': '' });
    expect([row, row.has('ran')]).toMatchObject([notMarked("--build 'cmake . && make'"), false]);
  });
});

it('keeps the final marks when it is aborted, and gives no other', async () => {
  const { files, path } = classroom();
  files({ final: program(92), zero: program(0), hung: program(50), stopped: program(100) });
  const controller = new AbortController();
  let done = 0;
  const slowGrader = async (request, _, onStage) => {
    if (request.executable.endsWith('stopped')) {
      await vi.waitUntil(() => onStage('') ?? done === 3, { timeout: 60_000, interval: 5 });
      controller.abort();
    }
    return { ...(await grader(request)), hangs: Number(request.executable.endsWith('hung')) };
  };
  const results = await markAll(
    submissionsAt(['final', 'zero', 'hung', 'stopped'].map(path)),
    { ...SETTINGS, abort: controller.signal, grader: slowGrader },
    (count) => {
      done = count;
    },
  );
  expect(results.map(({ verdict }) => verdict.cause ?? scoreOf(verdict))).toEqual([
    92,
    0,
    INTERRUPTED,
    INTERRUPTED,
  ]);
});

it.skipIf(isatty(1))('is not aborted by a hang-up, when the output is no terminal', async () => {
  const isAborted = await interruptible(async (abort) => process.emit('SIGHUP', 'SIGHUP') && abort.aborted);
  expect(isAborted).toBe(false);
});
