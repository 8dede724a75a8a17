import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { BASELINE, baselineFolder } from './baseline.js';
import { inProject, median, printTable, runNode, scratchFile } from './measure.js';

const ROUNDS = 61;
const CALLS = ['-c MAP', '-i MAP', '-e MAP --force', '-s MAP', '-a MAP -b 100', '-f MAP -p 110', '--help'];

export function startup() {
  const empty = scratchFile('empty.js');
  const map = scratchFile('map.bin');
  const baseline = baselineFolder();
  const runOn = (folder, call, options) => {
    copyFileSync(inProject('maps/fragmented.bin'), map);
    const args = call.split(' ').map((word) => (word === 'MAP' ? map : word));
    return runNode([join(folder, 'bin/memMapMgr'), ...args], { ...options, output: 'pipe' });
  };

  const rows = CALLS.map((call) => {
    const rounds = Array.from({ length: ROUNDS }, () => ({
      bare: runNode([empty]).ms,
      ours: runOn(inProject(''), call).ms,
      old: baseline && runOn(baseline, call).ms,
    }));
    const ratioTo = (other) => median(rounds.map((round) => round.ours / round[other])).toFixed(2);
    return [
      `\`memMapMgr ${call}\``,
      `${median(rounds.map(({ ours }) => ours)).toFixed(0)} ms`,
      ratioTo('bare'),
      `${runOn(inProject(''), call, { withMemory: true }).megabytes.toFixed(0)} MB`,
      ...(baseline ? [ratioTo('old')] : []),
    ];
  });
  const heading = ['Call', 'Time', 'Ratio to an empty script', 'Memory'];
  printTable([[...heading, ...(baseline ? [`Time over ${BASELINE}'s`] : [])], ...rows]);
}
