import { expect, it } from 'vitest';
import { SongDatabase } from '../../src/records/song-database.js';
import { runSongCommand } from '../../src/render/record-commands.js';
import { judgeTranscript } from '../../src/song-grader/judge/judge.js';
import { survey } from '../../src/song-grader/model/survey.js';
import { songVerdictAsData } from '../../src/song-grader/report/json.js';
import { ownRuns } from '../../src/song-grader/runs/own-runs.js';
import { SITUATIONS } from '../../src/song-grader/runs/situations.js';
import { gradeStudent, runOf, transcriptOf } from './support.js';

const ALL_CHOICES = ['shouts', 'ties in turn', 'silent on a full pool'];
const BUGS = [
  'first fit',
  'worst fit',
  'no merge before',
  'no merge after',
  'merges on one side only',
  'misses an exact fit',
  'forgets the length bytes',
  'leaves an empty block',
  'drops a tiny remainder',
  'no merge with the tail',
  'grows the last block',
  'growth copies nothing',
  'frees a byte for each letter',
  'frees two bytes too few',
  'loses space in a full pool',
  'crashes on a full pool',
  'linear probing',
  '32-bit hash',
  'stops at a tombstone',
  'counts tombstones',
  'never reuses a tombstone',
  'takes the last tombstone',
  'keeps the count',
  'doubles late',
  'doubles for a duplicate',
  'rehashes backwards',
  'ignores case',
  'cuts the word out',
  'joins words again',
  'signed length',
  'one length byte',
  'searches for ever',
  'crashes with no free slot',
  'hangs with no free slot',
  'loses a name',
  'calls it a duplicate',
  'own words',
  'drops a full stop',
  'prints a debug line',
];

function oursOn(run) {
  const database = new SongDatabase(run.hashSize, run.blockSize);
  const stdout = run.commands.flatMap(({ text }) => [...runSongCommand(database, text)]).join('\n');
  return { database, transcript: { stdout, stderr: '', exitCode: 0, signal: null, stoppedAt: null } };
}

it('the runs meet every situation, and a pool of more than 65,535 bytes', () => {
  const met = new Set(ownRuns().flatMap((run) => [...survey(run).situations]));
  expect(SITUATIONS.filter((situation) => !met.has(situation))).toEqual([]);
  expect(Math.max(...ownRuns().map((run) => oursOn(run).database.pool.size))).toBeGreaterThan(70_000);
});

it('what memman songs prints passes, with no note', () => {
  for (const run of ownRuns()) expect(judgeTranscript(run, oursOn(run).transcript)).toEqual({ choices: [] });
});

it.each([
  [[], []],
  [
    ['highest tie', 'says the pool is full', 'refuses a name'],
    ['no free block', 'no free slot', 'tie'],
  ],
  [
    [...ALL_CHOICES, 'scans for a slot'],
    ['no free block', 'no free slot', 'tie'],
  ],
])('a right program with %j passes in a dozen starts', async (choices, notes) => {
  const verdict = await gradeStudent(choices);
  expect(verdict.failures).toEqual([]);
  expect(verdict.choices.map(({ about }) => about).sort()).toEqual(notes);
  expect(verdict.started.length).toBeLessThanOrEqual(12);
});

it.each(['garbles accents', 'reads only ASCII'])(
  'a locale in which it "%s" gets a note, and hides no bug',
  async (locale) => {
    expect(songVerdictAsData(await gradeStudent([locale]))).toEqual({
      ok: true,
      failures: [],
      notes: [expect.stringMatching(/^It did not print the name "Björk" as it was given/)],
    });
    expect((await gradeStudent([locale, 'first fit'])).failures).toMatchObject([{ part: 'pool' }]);
  },
);

it('to cut blocks from their high end is not noted as a way to break ties', async () => {
  const { failures, choices } = await gradeStudent(['cuts the high end']);
  expect([failures.length > 0, choices]).toEqual([true, []]);
});

const failsWith = (switches, run) => judgeTranscript(run, transcriptOf(switches, run)).failure !== undefined;

it.each(BUGS)('"%s" is one failure of at most 12 commands, whatever the choices', async (bug) => {
  const { failures, ms } = await gradeStudent([bug, ...ALL_CHOICES]);
  expect(failures).toHaveLength(1);
  const [{ run }] = failures;
  expect(run.commands.length).toBeLessThanOrEqual(12);
  expect(transcriptOf([bug, ...ALL_CHOICES], run)).not.toEqual(transcriptOf(ALL_CHOICES, run));
  expect(ms).toBeLessThan(60_000);
});

it.each([
  [['crashes with no free slot', 'crashes on a full pool', 'first fit', 'stops at a tombstone']],
  [['signed length', '32-bit hash', 'no merge after', 'linear probing']],
  [['hangs with no free slot', 'no merge with the tail', 'counts tombstones']],
  [['crashes with no free slot', 'doubles late', 'leaves an empty block']],
])('each of %j has a failure of its own', async (bugs) => {
  const { failures } = await gradeStudent([...bugs, 'highest tie', 'holds its output']);
  const causes = failures.map(({ run }) => bugs.filter((bug) => failsWith([bug], run)));
  expect(causes.flat().sort()).toEqual(bugs.toSorted());
  expect(causes).toHaveLength(bugs.length);
});

it("a bug of the tables that spoils every name hides no bug of the pool in a user's file", async () => {
  const { commands } = ownRuns()[5];
  const lines = commands.map(({ text }) => text.replace(/(?<=^insert |<SEP>|^remove \w+ )/g, 'Long Gone '));
  const { failures } = await gradeStudent(['32-bit hash', 'first fit', 'highest tie'], {
    run: runOf(10, 32, lines),
  });
  expect(failures.map(({ part }) => part).sort()).toEqual(['pool', 'table']);
  expect(Math.max(...failures.map(({ run }) => run.commands.length))).toBeLessThanOrEqual(12);
});

it('a bug is found behind more ties than can be followed', async () => {
  const names = [...'ABCDEFGHIJKLMNOP'];
  const run = runOf(101, 200, [
    ...names.map((name) => `insert ${name}a<SEP>${name}b`),
    ...names.map((name) => `remove artist ${name}a`),
    ...names.slice(0, 5).map((name) => `insert ${name}c<SEP>${name}d`),
    ...names.map((name) => `remove song ${name}b`),
    'print blocks',
  ]);
  expect(await gradeStudent(['ties in turn'], { run })).toMatchObject({
    failures: [],
    hasTooManyTies: false,
  });
  expect((await gradeStudent(['ties in turn', 'no merge before'], { run })).failures).toHaveLength(1);
});
