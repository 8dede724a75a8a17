import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { MemPool } from '@thi.ng/malloc';
import { BASELINE, baselineFolder } from './baseline.js';
import { inProject, median, printTable, scratchFile } from './measure.js';
import { workloads } from './workloads.js';

const WARM_UP_ROUNDS = 8;
const ROUNDS = 61;

/** Each contender gets its own copy of the loop, so that the JIT tunes it for that one alone. */
async function inJavaScript(name, create) {
  const { drive } = await import(`./drive.ts?${name}`);
  return ({ slots, setup, steps }) => {
    const heap = create();
    const addresses = new Int32Array(slots);
    drive(heap, addresses, setup);
    const started = process.cpuUsage();
    const failed = drive(heap, addresses, steps);
    // Processor time, so that waiting for a core on a busy machine does not count.
    const { user, system } = process.cpuUsage(started);
    return { ns: ((user + system) * 1000) / (steps.length / 2), failed };
  };
}

/** With no compiler, its time is NaN. */
function inC() {
  const program = scratchFile('drive');
  const compiled = spawnSync('cc', ['-O2', '-o', program, inProject('test/bench/drive.c')]).status === 0;
  return ({ slots, setup, steps }) => {
    const parts = [Int32Array.of(slots, setup.length, steps.length), setup, steps];
    const input = Buffer.concat(parts.map(({ buffer }) => Buffer.from(buffer)));
    return { ns: compiled ? Number(execFileSync(program, { input })) : Number.NaN };
  };
}

async function builtIn(name, folder) {
  const { MemoryMap } = await import(join(folder, 'dist/lib/index.js'));
  return inJavaScript(name, () => MemoryMap.create());
}

/** One run of each contender, by name. Every other round is in reverse, so that none always runs on a cold cache. */
function roundOf(contenders, workload, round) {
  const entries = Object.entries(contenders);
  if (round % 2 === 1) entries.reverse();
  return Object.fromEntries(entries.map(([name, run]) => [name, run(workload)]));
}

const timeOf = (rounds, name) => median(rounds.map((round) => round[name].ns));
/** Round by round, because a shared machine changes its speed from one second to the next. */
const ratioOf = (rounds, a, b) => median(rounds.map((round) => round[a].ns / round[b].ns));
const geometricMean = (values) => values.reduce((product, value) => product * value) ** (1 / values.length);
const figure = (value) => (Number.isNaN(value) ? '-' : value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0));

export async function allocator() {
  const baseline = baselineFolder();
  const contenders = {
    ours: await builtIn('ours', inProject('')),
    // Next to ours, so that the machine has little time to change its speed between the two.
    ...(baseline && { old: await builtIn('old', baseline) }),
    thing: await inJavaScript('thing', () => new MemPool({ size: 65536 })),
    libc: inC(),
  };
  const all = workloads();
  // Every workload is warmed up first, so that none runs on code that has been tuned for it alone.
  for (let round = 0; round < WARM_UP_ROUNDS; round++) {
    for (const workload of all) roundOf(contenders, workload, round);
  }
  const results = all.map((workload) =>
    Array.from({ length: ROUNDS }, (_, round) => roundOf(contenders, workload, round)),
  );

  const times = (heading, name) => [heading, ...results.map((rounds) => figure(timeOf(rounds, name))), ''];
  const ratios = (heading, a, b) => {
    const values = results.map((rounds) => ratioOf(rounds, a, b));
    return [heading, ...values.map(figure), figure(geometricMean(values))];
  };
  const columns = [
    ['Workload', ...all.map(({ name }) => name), 'Geometric mean'],
    times('Ours, ns', 'ours'),
    times('@thi.ng/malloc, ns', 'thing'),
    ratios('Speed-up over @thi.ng/malloc', 'thing', 'ours'),
    times('glibc, ns', 'libc'),
    ...(baseline ? [ratios(`Time over ${BASELINE}'s`, 'ours', 'old')] : []),
  ];
  printTable(columns[0].map((_, row) => columns.map((column) => column[row])));

  for (const [index, [{ ours, thing }]] of results.entries()) {
    if (ours.failed + thing.failed === 0) continue;
    console.log(
      `\n${all[index].name}: ${ours.failed} of our requests fail, and ${thing.failed} of @thi.ng/malloc's`,
    );
  }
}
