import { spawn } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { ROOT, workspace } from '../support/cli.js';
import { needs } from '../support/needs.js';

/** A folder with student.mjs and a file of one command in it. Its TMPDIR is its folder `tmp`. */
function studentsFolder() {
  const space = workspace({ TMPDIR: 'tmp' });
  mkdirSync(space.path('tmp'));
  copyFileSync(join(ROOT, 'test/song-grader/student.js'), space.path('student.mjs'));
  space.write('one.txt', 'print blocks\n');
  return { ...space, temporaryFiles: () => readdirSync(space.path('tmp')) };
}

function isRunning(pid) {
  return existsSync(`/proc/${pid}`) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
}
const pidsIn = (space) => readFileSync(space.path('pids'), 'utf8').trim().split('\n');

it('a right program passes, from a relative path', async () => {
  const { memman, temporaryFiles } = studentsFolder();
  const { status, stdout, stderr } = await memman('songs', '--grade', 'node student.mjs shouts', '--json');
  expect([status, JSON.parse(stdout), stderr]).toEqual([0, { ok: true, failures: [], notes: [] }, '']);
  expect(temporaryFiles()).toEqual([]);
});

it('the shell lines of a failure show it again, and leave nothing', async () => {
  const { memman, sh, write, list, temporaryFiles } = studentsFolder();
  write(
    'mine.txt',
    "# mine\r\ninsert It's $(touch x)!<SEP>100% \\n\r\n\r\nremove song 100% \\n\r\nprint blocks",
  );
  const before = list();
  const { status, stdout } = await memman(
    'songs',
    '--grade',
    "node student.mjs 'no merge after'",
    10,
    32,
    'mine.txt',
  );
  expect(status).toBe(1);
  expect(stdout).toContain('    right: (18,14)\n    found: (18,9) -> (27,5)\n');
  expect(sh(stdout.match(/^ {4}\( file.*?^ {4}\)$/ms)[0]).stdout).toMatch(/\n\(18,9\) -> \(27,5\)\n$/);
  expect([list(), temporaryFiles()]).toEqual([before, []]);
});

it.each([
  ['./nothing', /nothing: .*\nmemman: cannot start "\.\/nothing": it exited with code 127/],
  ['node nothing.js', /Cannot find module.*\nmemman: cannot start/s],
])('%s is a wrong call, with its own message', async (command, message) => {
  const result = await studentsFolder().memman('songs', '--grade', command);
  expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

it.each([
  ['yes ""; :', /^\(a flood/],
  ['kill -SEGV $$; :', /^\(a crash: it was killed by SIGSEGV/],
  ['echo "(0,32)"; sleep 999; :', /^\(a hang/],
])('%s is stopped and reported', async (command, found) => {
  const { stdout } = await studentsFolder().memman('songs', '--grade', command, 10, 32, 'one.txt', '--json');
  expect(JSON.parse(stdout).failures).toMatchObject([
    { commands: ['print blocks'], found: expect.stringMatching(found) },
  ]);
});

const LEAVES_CHILDREN = `
  sleep 999 & echo $! >>pids
  setsid sleep 999 >/dev/null 2>&1 & echo $! >>pids
  env -i setsid sleep 999 & echo $! >>pids
  touch "$TMPDIR/litter"; sleep 0.3`;

it(
  "its children are killed, and the user's processes in the same folder are not",
  needs('Linux'),
  async () => {
    const space = studentsFolder();
    const users = spawn('sleep', ['999'], { cwd: space.cwd, stdio: 'ignore', detached: true });
    onTestFinished(() => users.kill());
    space.write('leave.sh', `${LEAVES_CHILDREN}; echo '(0,32)'`);
    expect(await space.memman('songs', '--grade', 'sh leave.sh', 10, 32, 'one.txt')).toMatchObject({
      status: 0,
    });
    await vi.waitFor(() => expect(pidsIn(space).map(isRunning)).toEqual([false, false, false]), 10_000);
    expect([isRunning(users.pid), space.temporaryFiles()]).toEqual([true, []]);
  },
);

it('Ctrl-C leaves nothing behind', needs('Linux'), async () => {
  const space = studentsFolder();
  space.write('leave.sh', `${LEAVES_CHILDREN}; echo $$ >>pids; exec sleep 999`);
  const { child, done } = space.start('memman', 'songs', '--grade', 'sh leave.sh');
  await vi.waitFor(() => expect(pidsIn(space).length).toBeGreaterThanOrEqual(4), 60_000);
  child.kill('SIGINT');
  expect([(await done).stdout, child.signalCode, space.temporaryFiles()]).toEqual(['', 'SIGINT', []]);
  await vi.waitFor(() => expect(pidsIn(space).filter(isRunning)).toEqual([]), 10_000);
});
