import { execFileSync, spawnSync } from 'node:child_process';
import { MemPool } from '@thi.ng/malloc';
import { buildSync } from 'esbuild';
import { inProject, median, printTable, scratchFile } from './measure.js';
import { workloads } from './workloads.js';

const WARM_UP_ROUNDS = 2;
const ROUNDS = 21;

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

export async function allocator() {
  const { MemoryMap } = await import(inProject('dist/lib/index.js'));
  // A copy of its own, so that the JIT does not tune one library for two kinds of buffer.
  const { outputFiles } = buildSync({
    entryPoints: [inProject('dist/lib/index.js')],
    bundle: true,
    format: 'esm',
    write: false,
  });
  const secondCopy = await import(scratchFile('copy.mjs', outputFiles[0].text));
  const contenders = [
    await inJavaScript('ours', () => MemoryMap.create()),
    await inJavaScript('theirs', () => new MemPool({ size: 65536 })),
    inC(),
    await inJavaScript('unaligned', () => secondCopy.MemoryMap.create(new Uint8Array(65537).subarray(1))),
  ];
  const all = workloads();
  // Every workload is warmed up first, so that none runs on code that has been tuned for it alone.
  for (let round = 0; round < WARM_UP_ROUNDS; round++)
    for (const workload of all) for (const run of contenders) run(workload);

  const results = all.map((workload) => {
    const rounds = Array.from({ length: ROUNDS }, () => contenders.map((run) => run(workload)));
    const [ours, theirs, c, unaligned] = contenders.map((_, i) => ({
      ...rounds[0][i],
      ns: median(rounds.map((round) => round[i].ns)),
    }));
    return { name: workload.name, ours, theirs, c, unaligned, speedUp: theirs.ns / ours.ns };
  });
  const fixed = (value) => (Number.isNaN(value) ? 'no cc' : value.toFixed(1));
  printTable([
    ['ns an operation', 'ours', '@thi.ng', 'speed-up', 'libc', 'ours/libc', 'failed: ours', '@thi.ng'],
    ...results.map(({ name, ours, theirs, c, speedUp }) => [
      name,
      ...[ours.ns, theirs.ns].map(fixed),
      speedUp.toFixed(2),
      ...[c.ns, ours.ns / c.ns].map(fixed),
      ours.failed,
      theirs.failed,
    ]),
  ]);
  const product = results.slice(0, 5).reduce((product, { speedUp }) => product * speedUp, 1);
  console.log(`  geometric mean of the first five speed-ups: ${fixed(product ** (1 / 5))}`);
  console.log(
    `  worst case over the first workload: ${(results[4].ours.ns / results[0].ours.ns).toFixed(2)}`,
  );
  const slowdown = results[0].unaligned.ns / results[0].ours.ns;
  console.log(
    `  first workload at an odd offset, through the DataView: ${slowdown.toFixed(2)} times as long`,
  );
}
