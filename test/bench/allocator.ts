import { execFileSync, spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { MemPool } from '@thi.ng/malloc';
import { inProject, median, printTable, scratchFile } from './measure.js';
import { workloads } from './workloads.js';

const WARM_UP_ROUNDS = 2;
const ROUNDS = 21;
/** The commit to compare with: by default, the first release. */
const BASELINE = process.env.BASELINE ?? 'eb63c35';

/** Each contender gets its own copy of the loop, so that the JIT tunes it for that one alone. */
async function inJavaScript(name, create) {
  const { drive } = await import(`./drive.ts?${name}`);
  return ({ slots, setup, steps }) => {
    const heap = create();
    const addresses = new Int32Array(slots);
    drive(heap, addresses, setup);
    const started = performance.now();
    const failed = drive(heap, addresses, steps);
    return { ns: ((performance.now() - started) * 1e6) / (steps.length / 2), failed };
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

/** The library as it was at a commit, built as it was then. Undefined outside a clone that has the commit. */
function libraryAt(commit) {
  const folder = dirname(scratchFile('baseline.tar'));
  const script =
    'git archive "$1" | tar -x -C "$2" && ln -s "$PWD/node_modules" "$2" && cd "$2" && npx tsx esbuild.config.ts';
  const { status } = spawnSync('sh', ['-c', script, 'sh', commit, folder], { cwd: inProject('') });
  return status === 0 ? import(join(folder, 'dist/lib/index.js')) : undefined;
}

export async function allocator() {
  const { MemoryMap } = await import(inProject('dist/lib/index.js'));
  const baseline = await libraryAt(BASELINE);
  const contenders = [
    await inJavaScript('ours', () => MemoryMap.create()),
    await inJavaScript('theirs', () => new MemPool({ size: 65536 })),
    inC(),
    baseline ? await inJavaScript('baseline', () => baseline.MemoryMap.create()) : () => ({ ns: Number.NaN }),
  ];
  const all = workloads();
  // Every workload is warmed up first, so that none runs on code that has been tuned for it alone.
  for (let round = 0; round < WARM_UP_ROUNDS; round++)
    for (const workload of all) for (const run of contenders) run(workload);

  const results = all.map((workload) => {
    const rounds = Array.from({ length: ROUNDS }, () => contenders.map((run) => run(workload)));
    const [ours, theirs, c, old] = contenders.map((_, i) => ({
      ...rounds[0][i],
      ns: median(rounds.map((round) => round[i].ns)),
      // Round by round, because a shared machine changes its speed from one second to the next.
      speedUp: median(rounds.map((round) => round[i].ns / round[0].ns)),
    }));
    return { name: workload.name, ours, theirs, c, old };
  });
  const fixed = (value, digits = 1) => (Number.isNaN(value) ? '-' : value.toFixed(digits));
  printTable([
    [
      'ns an operation',
      'ours',
      BASELINE,
      'speed-up',
      '@thi.ng',
      'speed-up',
      'libc',
      'failed: ours',
      '@thi.ng',
    ],
    ...results.map(({ name, ours, old, theirs, c }) => [
      name,
      fixed(ours.ns),
      ...[old, theirs].flatMap(({ ns, speedUp }) => [fixed(ns), fixed(speedUp, 2)]),
      fixed(c.ns),
      ours.failed,
      theirs.failed,
    ]),
  ]);
  const mean = (rival) =>
    results.reduce((product, row) => product * row[rival].speedUp, 1) ** (1 / results.length);
  console.log(
    `  geometric mean of the speed-ups: ${fixed(mean('old'), 2)} over ${BASELINE}, ${fixed(mean('theirs'))} over @thi.ng`,
  );
  console.log(`  worst case over the first workload: ${fixed(results[4].ours.ns / results[0].ours.ns, 2)}`);
}
