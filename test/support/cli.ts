import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { canRunInProcess, runInProcess } from './in-process.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const asText = ({ status, stdout, stderr }) => ({
  status,
  stdout: `${stdout}`,
  stderr: `${stderr}`,
  raw: stdout,
});

/**
 * A temporary folder for one test, in which programs run with a bare environment.
 * `mgr`, `memman` and `run` call our two in this process where they can; `sh` and `start` run the built ones.
 */
export function workspace(extraEnv = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'memmapmgr-test-'));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  const env = { PATH: join(ROOT, 'bin') + delimiter + process.env.PATH, ...extraEnv };
  const options = { cwd, env, input: '', maxBuffer: 1 << 28 };
  const path = (name) => join(cwd, name);
  const run = async (program, args, input = '') => {
    const argv = args.map(String);
    const runner = canRunInProcess(program, argv) ? runInProcess : spawnSync;
    return asText(await runner(program, argv, { ...options, input }));
  };
  const start = (program, ...args) => {
    const child = spawn(program, args.map(String), { cwd, env });
    let stdout = '';
    child.stdout.on('data', (data) => {
      stdout += data;
    });
    return {
      child,
      done: new Promise((resolve) => child.on('close', (status) => resolve({ status, stdout }))),
    };
  };
  return {
    cwd,
    path,
    run,
    start,
    mgr: (...args) => run('memMapMgr', args),
    memman: (...args) => run('memman', args),
    sh: (script) => asText(spawnSync('bash', ['--norc', '-c', script], options)),
    write: (name, content, options = {}) => writeFileSync(path(name), content, options),
    read: (name) => new Uint8Array(readFileSync(path(name))),
    list: () => readdirSync(cwd).sort(),
  };
}

/** The call failed with this exit code, no output, and one line on stderr, which only the usage may follow. */
export function expectRefusal(result, status, message) {
  expect(result.stderr).toMatch(/^(memMapMgr|memman): .+\n(\nUsage:\n( {2}.+\n)+)?$/);
  expect(result.stderr).not.toContain('unexpected error');
  expect(result.stderr).toMatch(message);
  expect(result).toMatchObject({ status, stdout: '' });
}
