import { describe, expect, it } from 'vitest';
import { judgeTranscript } from '../../src/song-grader/judge/judge.js';
import { survey } from '../../src/song-grader/model/survey.js';
import { explainSongFailure } from '../../src/song-grader/report/explain.js';
import { SITUATIONS, situationRow } from '../../src/song-grader/runs/situations.js';
import { runOf, transcriptOf } from './support.js';

const judged = (switches, run, change = {}) =>
  judgeTranscript(run, { ...transcriptOf(switches, run), ...change });
const aboutsOf = ({ choices }) => choices.map(({ about }) => about);
const JAVA_TRACE =
  'Exception in thread "main" java.lang.NullPointerException\n\tat Pool.print(Pool.java:7)\n';

it.each(SITUATIONS)('the example of "%s" meets it, and nothing rarer', (situation) => {
  const { example } = situationRow(situation);
  const met = SITUATIONS.filter((each) => survey(example).situations.has(each));
  // These two are the table's and the pool's side of one command.
  expect(met.at(-1)).toBe(situation === 'release' ? 'removal' : situation);
  expect(met).toContain(situation);
  expect(judged([], example)).toEqual({ choices: [] });
});

it.each([
  ['joins words again', 'name with two spaces in a row'],
  ['garbles accents', 'name outside ASCII'],
  ['frees a byte for each letter', 'record outside ASCII'],
  ['forgets the length bytes', 'block that is just too small'],
  ['grows the last block', 'growth with a free block that is no tail'],
  ['takes the last tombstone', 'second tombstone'],
])('a program that "%s" first fails the example of "%s"', (bug, situation) => {
  expect(SITUATIONS.find((each) => judged([bug], situationRow(each).example).failure)).toBe(situation);
});

describe('lines', () => {
  const run = runOf(8, 32, 'insert Ab<SEP>Cd; remove song Cd; print blocks');
  const added = '|Ab| is added to the artist database.\n|Cd| is added to the song database.\n';
  const removed = `${added}|Cd| is removed from the song database.\n`;

  it('letter case, spacing, blank lines and colour do not count', () => {
    expect(judged(['shouts'], run)).toEqual({ choices: [] });
    expect(judged([], run, { stdout: `${removed}\x1b[32m( 4, 28 )\x1b[0m` })).toEqual({ choices: [] });
  });

  it.each([
    [
      'a wrong line',
      { stdout: `${removed}(4,4) -> (8,24)\n` },
      { kind: 'line', step: 2, right: '(4,28)', found: '(4,4) -> (8,24)', part: 'pool' },
    ],
    ['a missing line', { stdout: removed }, { kind: 'line', right: '(4,28)', found: undefined }],
    [
      'an extra line',
      { stdout: `${removed}(4,28)\nbye\n` },
      { kind: 'line', right: undefined, found: 'bye' },
    ],
    ['other words', { stdout: `${added}Removed Cd\n(4,28)\n` }, { step: 1, isWording: true }],
    [
      'a line of its own',
      { stdout: `${added}at Cd\n${removed.slice(added.length)}` },
      { step: 1, isWording: false },
    ],
    [
      'a crash in the middle of a line',
      { stdout: `${removed}(4,`, signal: 'SIGSEGV' },
      { kind: 'crash', right: '(4,28)' },
    ],
    ['a trace on stdout', { stdout: removed + JAVA_TRACE }, { kind: 'crash', step: 2 }],
    ['an exit code where the output stops', { stdout: added, exitCode: 3 }, { kind: 'crash', step: 1 }],
    ['a wrong line before a crash', { stdout: `${removed}(0,0)\n`, signal: 'SIGSEGV' }, { kind: 'line' }],
  ])('%s', (_, change, failure) => {
    expect(judged([], run, change).failure).toMatchObject(failure);
  });

  it.each([
    ['|Cd| 7', 'table'],
    ['|Cd\0| 3', 'both'],
  ])('the wrong entry %j is put down to %s', (stdout, part) => {
    const listing = runOf(8, 32, 'insert Ab<SEP>Cd; print song');
    expect(judged([], listing, { stdout: added + stdout }).failure.part).toBe(part);
  });

  it('right output is no crash for an exit code alone, or a logged trace alone', () => {
    expect(judged([], run, { exitCode: 1 }).failure).toBeUndefined();
    expect(judged([], run, { stderr: JAVA_TRACE }).failure).toBeUndefined();
    expect(judged([], run, { exitCode: 1, stderr: JAVA_TRACE }).failure.kind).toBe('crash');
  });
});

describe('ties', () => {
  // It leaves (0,4), (8,4) and (16,16). Then "Ij" takes one of the first two, and "Cd" is a duplicate.
  const tie = 'insert Ab<SEP>Cd; insert Ef<SEP>Gh; remove artist Ab; remove artist Ef; insert Ij<SEP>Cd';

  it('another choice is a note, once the output shows it', () => {
    expect(judged(['highest tie'], runOf(32, 32, tie))).toEqual({ choices: [] });
    expect(judged(['highest tie'], runOf(32, 32, `${tie}; print blocks`))).toEqual({
      choices: [{ about: 'tie' }],
    });
  });

  it('a choice that no list shows at first is followed until one does', () => {
    const run = runOf(32, 32, `${tie.replace(/Cd$/, 'Kl')}; print blocks; remove artist Ij; print blocks`);
    expect(transcriptOf(['highest tie'], run).stdout).toMatch(/\(16,16\)\n.*\n\(8,4\) -> \(16,16\)\n$/);
    expect(judged(['highest tie'], run)).toEqual({ choices: [{ about: 'tie' }] });
  });

  it("a later bug is found, and is explained from the program's own state", () => {
    const run = runOf(32, 32, `${tie}; print blocks; remove song Cd; print blocks`);
    const { failure } = judged(['highest tie', 'no merge before'], run);
    expect(failure).toMatchObject({ right: '(0,8) -> (16,16)', found: '(0,4) -> (4,4) -> (16,16)' });
    expect(explainSongFailure(failure).lines).toContain('  It merges with (0,4) before it, into (0,8).');
    expect(explainSongFailure(failure).caveats).toEqual([]);
  });

  it('an explanation says when the output has not shown how a tie went', () => {
    const { failure } = judged(['keeps the count'], runOf(32, 32, `${tie}; remove song Gh; print song`));
    expect(explainSongFailure(failure).caveats).toEqual([
      expect.stringMatching(/^Line 5 has a choice of equal blocks/),
    ]);
  });

  it('an explanation does not say that a tie goes to the lowest address where it did not', () => {
    const { failure } = judged(
      ['highest tie', 'keeps the count'],
      runOf(32, 32, `${tie}; print blocks; print artist`),
    );
    expect(explainSongFailure(failure).lines).toContain('  It ties with (0,4), and either may be taken.');
  });

  it('past too many, a program that takes the lowest or the highest passes, and no other is blamed', () => {
    const names = Array.from({ length: 40 }, (_, index) => 100 + index);
    const run = runOf(1009, 500, [
      ...names.map((name) => `insert ${name}a<SEP>${name}b`),
      ...names.map((name) => `remove artist ${name}a`),
      ...names.slice(0, 2).map((name) => `insert ${name}c<SEP>${name}d`),
      'print blocks',
    ]);
    expect(judged([], run)).toEqual({ choices: [] });
    expect(judged(['highest tie'], run)).toEqual({ choices: [{ about: 'tie' }] });
    expect(judged(['ties in turn'], run).failure.isCertain).toBe(false);
  });
});

describe('print blocks with no free block', () => {
  const run = runOf(8, 8, 'insert Ab<SEP>Cd; print blocks; remove song Cd; print blocks');

  it.each(['says the pool is full', 'silent on a full pool'])('"%s" is a note', (choice) => {
    expect(judged([choice], run).failure).toBeUndefined();
    expect(aboutsOf(judged([choice], run))).toEqual(['no free block']);
  });

  it.each([
    ['shows space in a full pool', 'line'],
    ['crashes on a full pool', 'crash'],
  ])('"%s" is a failure', (bug, kind) => {
    expect(judged([bug], run)).toMatchObject({ failure: { kind, step: 1, right: '(8,0)' }, choices: [] });
  });

  it('so is an error that the program catches there', () => {
    expect(judged(['silent on a full pool'], run, { stderr: JAVA_TRACE }).failure.kind).toBe('crash');
  });
});

describe('a path with no free slot', () => {
  // In a table of 8, a path from slot 1 has only the slots 1, 2 and 5. The pool has to grow for "Air".
  const run = runOf(
    8,
    32,
    `insert ABBA<SEP>Go; insert Aqua<SEP>Go; insert Asia<SEP>Goes; insert Air<SEP>Sing;
     print blocks; print artist; print song; remove artist Air; print blocks`,
  );

  it.each([
    [['scans for a slot']],
    [['refuses a name']],
    [['refuses silently']],
    [['refuses a name', 'refusal skips the song']],
    [['refuses a name', 'stores first']],
  ])('%j is a note', (choices) => {
    expect(judged(choices, run).failure).toBeUndefined();
    expect(aboutsOf(judged(choices, run))).toEqual(['no free slot']);
  });

  it.each([
    [['crashes with no free slot'], { kind: 'crash', step: 3 }],
    [['hangs with no free slot'], { kind: 'hang', step: 3 }],
    [['calls it a duplicate'], { kind: 'line', step: 3 }],
    [['loses a name', 'stores first'], { kind: 'line', right: '|Air| (any slot)' }],
    [['scans for a slot', 'frees two bytes too few'], { kind: 'line', step: 8 }],
  ])('%j is a failure', (bugs, failure) => {
    expect(judged(bugs, run)).toMatchObject({ failure, choices: [] });
  });
});
