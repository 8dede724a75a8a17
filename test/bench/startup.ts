import { inProject, median, printTable, runNode, scratchFile } from './measure.js';

const ROUNDS = 61;

export function startup() {
  const calls = {
    'an empty script': [scratchFile('empty.js')],
    'memMapMgr -s': [inProject('bin/memMapMgr'), '-s', inProject('maps/fragmented.bin')],
    'memMapMgr --help': [inProject('bin/memMapMgr'), '--help'],
  };
  const rounds = Array.from({ length: ROUNDS }, () => Object.values(calls).map((args) => runNode(args).ms));
  const times = Object.keys(calls).map((_, i) => median(rounds.map((round) => round[i])));
  printTable([
    ['', 'ms', 'ratio', 'MB'],
    ...Object.entries(calls).map(([name, args], i) => [
      name,
      times[i].toFixed(1),
      median(rounds.map((round) => round[i] / round[0])).toFixed(2),
      runNode(args, { withMemory: true }).megabytes.toFixed(0),
    ]),
  ]);
}
