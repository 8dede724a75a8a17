import { describe, expect, it } from 'vitest';
import { plain } from '../../src/render/colour.js';
import { SongFaults } from '../../src/song-grader/faults.js';
import { songVerdictAsData } from '../../src/song-grader/report/json.js';
import { renderVerdict } from '../../src/song-grader/report/text.js';
import { fileLines } from '../../src/song-grader/run.js';
import { usersRun } from '../../src/song-grader/users-run.js';
import { gradeStudent, runOf } from './support.js';

const run = runOf(
  16,
  32,
  `insert Blind Willie<SEP>Dark Was The Night; insert ABBA<SEP>Help; insert Aqua<SEP>Sing; print artist;
   remove artist ABBA; remove song Help; print blocks; remove artist Aqua; remove artist Blind Willie; print artist`,
);
const filesOf = ({ failures }) => failures.map((failure) => fileLines(failure.run).join('; '));
const textOf = (verdict) => renderVerdict(verdict, 'java Memman', plain).join('\n');
const stalled = (transcript) => ({
  ...transcript,
  stdout: '',
  exitCode: null,
  signal: 'SIGKILL',
  stoppedAt: 'ms',
});

it('a right program is started once for a file', async () => {
  const verdict = await gradeStudent([], { run });
  expect([songVerdictAsData(verdict), verdict.started]).toEqual([
    { ok: true, failures: [], notes: [] },
    [run],
  ]);
  expect(textOf(verdict)).toBe("No failure in the file's 10 commands.");
});

it('two bugs are two failures', async () => {
  const verdict = await gradeStudent(['no merge before', 'stops at a tombstone'], { run });
  expect(songVerdictAsData(verdict).failures).toEqual([
    {
      hashSize: 16,
      blockSize: 32,
      commands: ['insert ABBA<SEP>Help', 'remove artist ABBA', 'remove song Help', 'print blocks'],
      right: '(0,32)',
      found: '(0,6) -> (6,26)',
    },
    {
      hashSize: 16,
      blockSize: 32,
      commands: ['insert ABBA<SEP>Help', 'insert Aqua<SEP>Sing', 'remove artist ABBA', 'remove artist Aqua'],
      right: '|Aqua| is removed from the artist database.',
      found: '|Aqua| does not exist in the artist database.',
    },
  ]);
});

it('one bug that shows in many lines is one failure', async () => {
  expect(filesOf(await gradeStudent(['frees two bytes too few'], { run }))).toHaveLength(1);
  expect(filesOf(await gradeStudent(['prints a debug line'], { run }))).toHaveLength(1);
});

it('the shorter failure comes first, though it is found later', async () => {
  const verdict = await gradeStudent(['no merge before', 'cuts the word out'], {
    run: runOf(16, 32, [...fileLines(run), 'remove song A song']),
  });
  expect(verdict.failures.map((failure) => failure.run.commands.length)).toEqual([1, 4]);
});

it('a crash at the end of every file hides nothing', async () => {
  const { failures } = await gradeStudent(['crashes at the end', 'no merge before'], { run });
  expect(failures.map(({ kind }) => kind)).toEqual(['crash', 'line']);
});

it('a crash is shrunk though the program loses all its output', async () => {
  const full = runOf(8, 8, 'remove song X; insert Ab<SEP>Cd; print artist; print blocks; print song');
  const verdict = await gradeStudent(['crashes on a full pool', 'holds its output'], { run: full });
  expect(filesOf(verdict)).toEqual(['insert Ab<SEP>Cd; print blocks']);
  expect(textOf(verdict)).toMatch(/in a buffer.*line 2: print blocks.*Its errors:\n +TypeError/s);
});

it("a wording of its own is one failure, which shows the course's", async () => {
  const verdict = await gradeStudent(['own words'], { run });
  expect(verdict.failures).toHaveLength(1);
  expect(textOf(verdict)).toContain('|NAME| duplicates a record already in the artist database.');
});

it('beside a bug in what every file meets, a way to break ties is not noted', async () => {
  const tie = runOf(
    32,
    32,
    `insert Ab<SEP>Cd; insert Ef<SEP>Gh; remove artist Ab; remove artist Ef; insert Ij<SEP>Cd; print blocks;
     print song`,
  );
  const tamper = (transcript) => ({ ...transcript, stdout: transcript.stdout.replace(/\| \d+/, '| 99') });
  expect((await gradeStudent(['highest tie'], { run: tie })).choices).toEqual([{ about: 'tie' }]);
  expect((await gradeStudent(['highest tie'], { run: tie, tamper })).choices).toEqual([]);
});

it("a name of the user's own that is garbled is a failure", async () => {
  const accented = runOf(8, 32, 'insert Björk<SEP>Go');
  expect(await gradeStudent(['garbles accents'], { run: accented })).toMatchObject({
    failures: [{ found: '|Bj??rk| is added to the artist database.' }],
    isAsciiOnly: false,
  });
});

it('what is excused is left out of later runs', () => {
  const faults = new SongFaults();
  faults.excused.add('name outside ASCII');
  expect(fileLines(faults.avoidedIn(runOf(8, 32, 'insert Björk<SEP>Go; print song')))).toEqual([
    'print song',
  ]);
});

describe('time', () => {
  it('one stall is no hang', async () => {
    const verdict = await gradeStudent([], {
      run,
      tamper: (transcript, start) => (start === 1 ? stalled(transcript) : transcript),
    });
    expect(verdict.failures).toEqual([]);
  });

  it('a stall while it shrinks changes no failure into a hang', async () => {
    const tamper = (transcript, start) => (start === 4 ? stalled(transcript) : transcript);
    const { failures } = await gradeStudent(['no merge before'], { run, tamper });
    expect(failures.map(({ kind }) => kind)).toEqual(['line']);
  });

  it('a program that always hangs is one failure, within a minute', async () => {
    const { failures, ms } = await gradeStudent([], { run, tamper: stalled });
    expect(failures).toMatchObject([{ kind: 'hang', run: { commands: { length: 1 } } }]);
    expect(ms).toBeLessThan(60_000);
  });

  it('when it runs out, what has been shrunk so far is reported', async () => {
    const verdict = await gradeStudent(['no merge before'], { run, startMs: 20_000 });
    expect(verdict.failures[0].run.commands).toEqual(run.commands.slice(0, 7));
    expect(songVerdictAsData(verdict).notes).toEqual([expect.stringMatching(/^Time ran out/)]);
  });
});

it('a command that gives up before its own code is reached cannot start', async () => {
  const saying = (stderr) =>
    gradeStudent([], { run, tamper: (transcript) => ({ ...transcript, stdout: '', exitCode: 1, stderr }) });
  await expect(saying('Error: Could not find or load main class Memman')).rejects.toThrow('cannot start');
  await expect(saying('Error: no module\n    at load (node:internal/loader:1:2)')).rejects.toThrow(
    'cannot start',
  );
  expect((await saying('java.lang.Error\n\tat Memman.main(Memman.java:3)')).failures).toMatchObject([
    { kind: 'crash' },
  ]);
});

it('a flood of wrong lines is said to be one', async () => {
  const tamper = (transcript) => ({ ...stalled(transcript), stdout: 'y\ny\n', stoppedAt: 'outputBytes' });
  expect(textOf(await gradeStudent([], { run, tamper }))).toMatch(
    /a line is wrong.*found: y\n\n {2}Then came a flood/s,
  );
});

it("the program's output stays text", async () => {
  const steering = `\x1b]0;title\x07\x1b[2J${'x'.repeat(5000)}\n`;
  const verdict = await gradeStudent([], {
    run,
    tamper: (transcript) => ({ ...transcript, stdout: steering, stderr: steering }),
  });
  expect(textOf(verdict)).toContain('found: \\u001b]0;title\\u0007\\u001b[2Jxxx');
  expect(textOf(verdict).replaceAll('\n', '')).not.toMatch(/\p{Cc}|x{300}/u);
});

it.each([
  [[], 'has no commands'],
  [['print blocks', 'insert A'], 'line 2: insert needs one <SEP>'],
  [Array(20_001).fill('print song'), 'line 20001: --grade takes at most 20000 commands'],
])('a file that cannot be tried is refused (%#)', (texts, message) => {
  const lines = texts.map((text, index) => ({ number: index + 1, text }));
  expect(() => usersRun(1, 32, lines)).toThrow(message);
});
