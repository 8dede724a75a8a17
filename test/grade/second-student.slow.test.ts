/** The grader on a real program in C, which was written from the rules alone. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { CHECKS } from '../../src/grade/checks/checks.js';
import { ROOT, workspace } from '../support/cli.js';
import { needs } from '../support/needs.js';
import { BUGS, LEGAL, READINGS } from './second-student.js';
import { scoreWithOneFailed } from './support.js';

/** Choices that can be made together. */
const RIGHT_PROGRAMS = [
  'chunk-links,high-end-split,will-not-overwrite,stats-only-percent,export-needs-import,address-is-start,leaks',
  'field-links,big-endian,newest-first,asks-before-overwriting,read-only-folder,modest-log,exits-with-134,hex-address',
];

describe('the second student', needs('a C compiler'), () => {
  let folder;
  const compile = (name, ...flags) =>
    execFileSync('cc', [...flags, '-o', join(folder, name), 'second-student.c'], {
      cwd: join(ROOT, 'test/grade'),
    });
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'memmapmgr-test-'));
    compile('plain');
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  async function grade(program, quirks, ...args) {
    const space = workspace({ QUIRKS: quirks });
    const report = JSON.parse(
      (await space.mgr('--grade', join(folder, program), '--json', '--strict', ...args)).stdout,
    );
    const failures = report.checks.filter(({ result }) => result === 'fail');
    return { ...report, failures, failed: failures.map(({ name }) => name).join(' '), space };
  }

  it('has each legal choice in one of its right programs', () => {
    expect(RIGHT_PROGRAMS.join().split(',').sort()).toEqual(LEGAL.toSorted());
  });

  it.each(RIGHT_PROGRAMS)('scores 100 with %s', async (quirks) => {
    expect(await grade('plain', quirks, '--runs', 1)).toMatchObject({ failed: '', score: 100 });
  });

  it.each(READINGS)('%s is read as %s, and costs %s alone', async (quirk, reading, check) => {
    expect(await grade('plain', quirk, '--runs', 1)).toMatchObject({
      readings: [reading],
      failed: check,
      score: scoreWithOneFailed(CHECKS),
    });
  });

  it('loses nothing for the readings that --accept lists', async () => {
    const accept = ['--accept', 'wrong-length,own-bins'];
    expect(await grade('plain', 'writes-65537,limit-mistyped', '--runs', 1, ...accept)).toMatchObject({
      readings: ['wrong-length', 'own-bins'],
      score: 100,
    });
  });

  it.each(BUGS)('%s fails %s and no other, in its own dialect', async (bug, checks) => {
    expect(await grade('plain', bug, '--runs', 1)).toMatchObject({
      failed: expect.stringMatching(`^(${checks})$`),
      dialect: { links: 'data', endian: 'little' },
      readings: [],
    });
  });

  it('pays for three faults with three checks, beside a file of the wrong length', async () => {
    const quirks = 'writes-65535,splits-remainder-4,refuses-first-address,no-merge-next';
    const { failed, failures, space } = await grade('plain', quirks, '--runs', 2);
    expect(failed).toBe('create split free merge');
    // The lines of the last failure lead to the words that it reports.
    const { shell, words } = failures[3];
    space.sh(shell.join('\n'));
    const map = Buffer.from(space.read('map.bin'));
    expect(words.length).toBeGreaterThan(0);
    expect(words.map(({ offset }) => map.readUInt16LE(offset))).toEqual(words.map(({ found }) => found));
  });

  it('does not pay again when a random run meets its bug in a new shape', async () => {
    expect((await grade('plain', 'unfiling-forgets-back-link', '--runs', 3)).failed).toBe('bins');
  });

  it('is told why an endless log is stopped', async () => {
    expect((await grade('plain', 'endless-log', '--only', 'stats')).message).toContain(
      'debug.log grew past 16 MiB',
    );
  });

  describe('under AddressSanitizer', needs('a C compiler', 'AddressSanitizer'), () => {
    beforeAll(() => compile('sanitized', '-g', '-fsanitize=address'));

    it('fails for a write through NULL, and is shown the line', async () => {
      const { failed, rule, ending } = await grade(
        'sanitized',
        'import-writes-through-null',
        '--only',
        'import',
      );
      expect([failed, rule]).toEqual(['import', 'crash']);
      expect(ending.stderr).toMatch(/#0 .*second-student\.c:\d+.*^SUMMARY: AddressSanitizer: SEGV/ms);
    });

    it('loses nothing for a leak, and gets one note', async () => {
      // The cases of `create` make three calls, and those of `stats` six.
      const { score, notes } = await grade('sanitized', 'leaks', '--only', 'create,stats');
      expect([score, notes]).toEqual([
        100,
        [expect.stringMatching(/^9 calls printed a report from LeakSanitizer.*Direct leak/s)],
      ]);
    });
  });
});
