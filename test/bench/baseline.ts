import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { inProject, scratchFolder } from './measure.js';

/** A commit to compare with, or the folder of a checkout that is built already. */
export const BASELINE = process.env.BASELINE || undefined;

let folder;

/** The baseline's folder, or undefined if there is none. A commit is built with its own tools, once. */
export function baselineFolder() {
  if (BASELINE === undefined) return undefined;
  folder ??= existsSync(join(BASELINE, 'dist')) ? resolve(BASELINE) : build(BASELINE);
  return folder;
}

function build(commit) {
  const target = scratchFolder('baseline');
  const script = 'git archive -o "$2.tar" "$1" && tar -xf "$2.tar" -C "$2" && make -C "$2" all';
  try {
    execFileSync('sh', ['-c', script, 'sh', commit, target], { cwd: inProject(''), stdio: 'pipe' });
  } catch (error) {
    console.error(`BASELINE=${commit} is neither a built folder nor a commit that builds:\n${error.stderr}`);
    process.exit(2);
  }
  return target;
}
