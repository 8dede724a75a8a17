import { appendFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { expectRefusal, ROOT, workspace } from '../support/cli.js';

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
function measure([program, mode], count, textAt) {
  const { run, write } = withTrace(count, textAt);
  write('probe.cjs', PEAK_PROBE);
  const args = ['-r', './probe.cjs', join(ROOT, 'bin', program), mode, 'trace', '--json'];
  const { status, stdout, stderr } = run('node', args);
  expect(status, stderr).toBe(0);
  return { report: JSON.parse(stdout), megabytes: (Number(stderr) * 1024) / 1e6 };
}

const REPLAY = ['memMapMgr', '--replay'];
const COMPARE = ['memman', 'compare'];
const LIVE = 4_100_000;
/** Allocates every id, and frees all but one in 500 a thousand steps later. */
const fewSurvive = (i) => `a ${i} 8${i >= 1000 && i % 500 !== 0 ? `\nf ${i - 1000}` : ''}`;

it.runIf(existsSync('/proc/self/status')).each([
  ['ids that count up', REPLAY, (i) => `a ${i} 8`, 8 * LIVE, 60],
  ['ids that count up, under compare', COMPARE, (i) => `a ${i} 8`, 8 * LIVE, 60],
  ['ids that are far apart', REPLAY, (i) => `a ${i * 2 ** 30} 8`, 8 * LIVE, 110],
  // The peak comes just before the last free: a thousand recent ids, the new one, and the survivors.
  ['ids of which few stay live', REPLAY, fewSurvive, 8 * (1001 + (LIVE - 1000) / 500), 20],
])('memory follows the live ids, for 4,100,000 %s', (_, command, textAt, neededBytes, extraMegabytes) => {
  const withOneId = measure(command, 1_000_000, () => 'r 0 8');
  const { report, megabytes } = measure(command, LIVE, textAt);
  expect(report.neededBytes).toBe(neededBytes);
  expect(megabytes - withOneId.megabytes).toBeLessThan(extraMegabytes);
});

it('a log is refused at the first block past 4,000,000', () => {
  const { sh } = withTrace(4_000_001, (i) => `+ 0x${(i + 1).toString(16)}0 0x8`);
  expectRefusal(sh('memMapMgr --replay trace'), 1, 'line 4000001: the limit for a log is 4000000 blocks');
});
