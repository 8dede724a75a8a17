/** What some tests need of the machine. Without it they are skipped, and the report says why. */
import { spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { ROOT } from './cli.js';

const works = (command) => spawnSync('sh', ['-c', command]).status === 0;

const PROBES = {
  'a C compiler': () => works('cc --version'),
  AddressSanitizer: () => works('echo "int main;" | cc -fsanitize=address -x c -o /dev/null -'),
  zip: () => works('command -v zip && command -v unzip'),
  'GNU tar': () => works('tar --version | grep GNU'),
  Linux: () => process.platform === 'linux',
  root: () => process.getuid?.() === 0,
  'a checkout that others can read': () => works(`setpriv --reuid 61001 test -r "${ROOT}/package.json"`),
  'the right to mount a disk': () => works('unshare -m mount -t tmpfs none .'),
  'two cores': () => availableParallelism() >= 2,
};
const answers = new Map();

function has(thing) {
  if (!answers.has(thing)) answers.set(thing, PROBES[thing]());
  return answers.get(thing);
}

/** The options for a test or a suite, as in `it('unpacks', needs('zip'), () => ...)`. */
export function needs(...things) {
  const lacks = things.find((thing) => !has(thing));
  return lacks === undefined ? {} : { skip: true, meta: { lacks } };
}
