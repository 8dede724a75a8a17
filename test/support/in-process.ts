import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { main as memMapMgr } from '../../src/cli/mem-map-mgr/main.js';
import { main as memman } from '../../src/cli/memman/main.js';

const PROGRAMS = { memMapMgr, memman };
/** These find the grader's script, or their own name, by where the build puts them. */
const NEEDS_THE_BUILD = /^(--grade|--help|-h|--completion|--get-yargs-completions)(=|$)/;

export const canRunInProcess = (program, argv) =>
  Object.hasOwn(PROGRAMS, program) && !argv.some((word) => NEEDS_THE_BUILD.test(word));

/** Does what `spawnSync` would, without the cost of starting Node, and where coverage can see it. */
export async function runInProcess(program, argv, { cwd, env, input }) {
  const streams = mkdtempSync(join(tmpdir(), 'memmapmgr-streams-'));
  const [inFile, outFile, errFile] = ['in', 'out', 'err'].map((name) => join(streams, name));
  const [stdout, stderr] = [outFile, errFile].map((file) => openSync(file, 'w'));
  const home = process.cwd();
  try {
    writeFileSync(inFile, input);
    redirectStdin(inFile);
    process.chdir(cwd);
    const status = await PROGRAMS[program]({ argv, env, stdout, stderr });
    return { status, stdout: readFileSync(outFile), stderr: readFileSync(errFile) };
  } finally {
    process.chdir(home);
    closeSync(stdout);
    closeSync(stderr);
    rmSync(streams, { recursive: true });
  }
}

/** As a shell does it: a new descriptor takes the lowest free number. A test worker has no other use for 0. */
function redirectStdin(file) {
  closeSync(0);
  if (openSync(file, 'r') !== 0) throw new Error('standard input could not be redirected');
}
