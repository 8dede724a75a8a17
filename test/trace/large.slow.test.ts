import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { IdTable } from '../../src/trace/id-table.js';
import { expectRefusal, ROOT, workspace } from '../support/cli.js';
import { needs } from '../support/needs.js';

const BATCH = 100_000;
/** Linux's getrusage would include the memory of the process that started this one. */
const PEAK_PROBE = `process.on('exit', () => console.error(
  /VmHWM:\\s*(\\d+)/.exec(require('fs').readFileSync('/proc/self/status', 'utf8'))[1]));`;

/** A workspace with the file `trace`, made of `count` pieces of text. */
function withTrace(count, textAt) {
  const space = workspace();
  for (let first = 0; first < count; first += BATCH) {
    const texts = Array.from({ length: Math.min(BATCH, count - first) }, (_, i) => textAt(first + i));
    appendFileSync(space.path('trace'), `${texts.join('\n')}\n`);
  }
  return space;
}

/** Runs a built program on a trace. Gives its report, and the most memory that it had. */
async function measure([program, mode], count, textAt) {
  const { run, write } = withTrace(count, textAt);
  write('probe.cjs', PEAK_PROBE);
  // A collector that works in slices may free an outgrown table sooner or later, so the peak would vary by its size.
  const args = [
    '--no-incremental-marking',
    '-r',
    './probe.cjs',
    join(ROOT, 'bin', program),
    mode,
    'trace',
    '--json',
  ];
  const { status, stdout, stderr } = await run('node', args);
  expect(status, stderr).toBe(0);
  return { report: JSON.parse(stdout), megabytes: (Number(stderr) * 1024) / 1e6 };
}

const REPLAY = ['memMapMgr', '--replay'];
const COMPARE = ['memman', 'compare'];
const LIVE = 4_100_000;
/** Allocates every id, and frees all but one in 500 a thousand steps later. */
const fewSurvive = (i) => `a ${i} 8${i >= 1000 && i % 500 !== 0 ? `\nf ${i - 1000}` : ''}`;

it.each([
  ['ids that count up', REPLAY, (i) => `a ${i} 8`, 8 * LIVE, 60],
  ['ids that count up, under compare', COMPARE, (i) => `a ${i} 8`, 8 * LIVE, 60],
  ['ids that are far apart', REPLAY, (i) => `a ${i * 2 ** 30} 8`, 8 * LIVE, 220],
  // The peak comes just before the last free: a thousand recent ids, the new one, and the survivors.
  ['ids of which few stay live', REPLAY, fewSurvive, 8 * (1001 + (LIVE - 1000) / 500), 10],
])(
  'memory follows the live ids, for 4,100,000 %s',
  needs('Linux'),
  async (_, command, textAt, neededBytes, extraMegabytes) => {
    const withOneId = await measure(command, 1_000_000, () => 'r 0 8');
    const { report, megabytes } = await measure(command, LIVE, textAt);
    expect(report.neededBytes).toBe(neededBytes);
    expect(megabytes - withOneId.megabytes).toBeLessThan(extraMegabytes);
  },
);

it('there is room for every id below 2^27', () => {
  const table = new IdTable();
  for (let id = 0; id < 2 ** 27; id++) table.set(id, id % 7);
  expect([table.get(0), table.get(2 ** 27 - 1), table.get(2 ** 26)]).toEqual([0, 0, 4]);
});

it('ids below 2^27 have no limit when they count down, though the first millions wait outside the array', () => {
  const table = new IdTable();
  const lowest = 2 ** 27 - 10_000_001;
  for (let id = 2 ** 27 - 1; id >= lowest; id--) table.set(id, id % 7);
  expect([table.get(2 ** 27 - 1), table.get(lowest), table.get(lowest - 1)]).toEqual([
    0,
    lowest % 7,
    undefined,
  ]);
});

it('the limit on larger ids counts only those that are live', () => {
  const far = new IdTable();
  for (let id = 2 ** 28; id < 2 ** 28 + 10_000_000; id++) far.set(id, 8);
  far.delete(2 ** 28);
  far.set(2 ** 29, 8);
  far.set(2 ** 26, 8);
  expect(() => far.set(2 ** 28, 8)).toThrow('the limit is 10000000 live blocks');
});

it('a log is refused at the first block past 4,000,000', () => {
  const { sh } = withTrace(4_000_001, (i) => `+ 0x${(i + 1).toString(16)}0 0x8`);
  expectRefusal(sh('memMapMgr --replay trace'), 1, 'line 4000001: the limit for a log is 4000000 blocks');
});
