import { existsSync } from 'node:fs';
import { expect, it, onTestFinished, vi } from 'vitest';
import { workspace } from '../support/cli.js';
import { lastOf, MIB } from './calls.js';

it.each([
  'echo state >state; echo more >>map.bin; echo state >$TMPDIR/state; echo state >../state',
  'mkdir -p a/b; touch a/b/c; chmod 0 a/b a map.bin; chmod 500 . $TMPDIR ..',
  'rm -r $PWD $TMPDIR',
  'cd ..; rm -r work; ln -s tmp work',
  'rm map.bin; mkdir map.bin; mkfifo pipe; touch "$(printf \'\\377\')"',
  'mkdir -p $(printf "folder-%0100d/" $(seq 60))',
])('a call finds nothing left of: %s', async (litter) => {
  const { ending } = await lastOf([litter, 'cat map.bin; cd ..; find . | sort; find . ! -perm -600']);
  expect(ending.stdout).toBe('map.\n./tmp\n./work\n./work/map.bin\n');
});

it('keeps the folder when asked to, and still puts the given files there', async () => {
  const first = 'echo kept >state; ln -sf state map.bin';
  expect((await lastOf([first, 'cat state map.bin'], { keepsFolder: true })).ending.stdout).toBe('kept\nmap');
});

it('gives the files that the call knows of, and a few others that are about the size of a map', async () => {
  const { files } = await lastOf([
    `head -c 1000000 /dev/zero >>map.bin; for n in $(seq 10 40); do head -c 65535 /dev/zero >b$n; done
    touch a.log; mkdir c.bin; mkfifo d.bin; chmod 0 map.bin`,
  ]);
  expect([files.size, ...[...files.keys()].slice(0, 3)]).toEqual([17, 'map.bin', 'b10', 'b11']);
  const { size, bytes } = files.get('map.bin');
  expect([size, bytes.length, `${Buffer.from(bytes.subarray(0, 3))}`]).toEqual([1_000_003, 131_072, 'map']);
});

it('keeps the streams and the calls apart, also through /dev/stdout', async () => {
  const { ending } = await lastOf([
    'seq 50000; seq 50000 >&2',
    'echo é >/dev/stdout; echo no >/dev/stderr; exit 3',
  ]);
  expect(ending).toEqual({
    stdout: 'é\n',
    stderr: 'no\n',
    exitCode: 3,
    signal: null,
    timedOut: false,
    oversizedFile: null,
  });
});

it('keeps the start and the end of a flood', async () => {
  const { stdout } = (await lastOf(['seq 1000000 1999999'])).ending;
  const [start, leftOut, end] = stdout.split(/\n\[(\d+) bytes left out\]\n/);
  expect(start.length + Number(leftOut) + end.length).toBe(8_000_000);
  expect([start.slice(0, 8), start.length, end.slice(-8)]).toEqual(['1000000\n', MIB / 4, '1999999\n']);
  expect(end.length % 8).toBe(0);
  expect(stdout.length).toBeLessThan(MIB / 2 + 30);
});

it('keeps both ends of a flood that is one line', async () => {
  const { stdout } = (await lastOf(['printf first; head -c 2000000 /dev/zero; echo last'])).ending;
  expect(stdout.replaceAll('\0', '')).toMatch(/^first\n\[\d+ bytes left out\]\nlast\n$/);
});

it('stops a hang, and gives what it had printed', async () => {
  // The clock stands still until the program has printed, and then jumps by the whole limit at each look.
  let now = 0;
  const printed = workspace().path('printed');
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => {
    if (existsSync(printed)) now += 60_000;
    return now;
  });
  onTestFinished(() => clock.mockRestore());
  const { ending } = await lastOf([`echo "Overwrite? (y/n)"; touch "${printed}"; sleep 600`]);
  expect(ending).toMatchObject({ timedOut: true, signal: 'SIGKILL', stdout: 'Overwrite? (y/n)\n' });
});

it.each(['No space left on device', 'Cannot fork'])(
  'takes a program\'s "%s" for its own words',
  async (text) => {
    expect((await lastOf([`echo "wrapper: ${text}" >&2; exit 1`])).ending.exitCode).toBe(1);
  },
);
