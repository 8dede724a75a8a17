import { cpus } from 'node:os';
import { allocator } from './allocator.js';
import { defrag, replay, songs } from './scale.js';
import { startup } from './startup.js';

const BENCHMARKS = { allocator, startup, songs, defrag, replay };
const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}`);
for (const name of wanted) {
  if (!Object.hasOwn(BENCHMARKS, name)) {
    console.error(`There is no benchmark "${name}"; there are ${Object.keys(BENCHMARKS).join(', ')}.`);
    process.exit(2);
  }
  console.log(`\n## ${name}\n`);
  await BENCHMARKS[name]();
}
