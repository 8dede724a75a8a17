import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const folder = mkdtempSync(join(tmpdir(), 'memmapmgr-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

export function scratchFile(name, content = '') {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export function scratchFolder(name) {
  mkdirSync(join(folder, name));
  return join(folder, name);
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Prints a Markdown table, as docs/performance.md has them. The first row is the heading. */
export function printTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => String(row[column]).length)));
  const line = (row) => `| ${row.map((cell, column) => String(cell).padEnd(widths[column])).join(' | ')} |`;
  const rule = widths.map((width) => '-'.repeat(width));
  console.log([rows[0], rule, ...rows.slice(1)].map(line).join('\n'));
}

// Linux's getrusage would include the memory of the process that started this one.
const MEMORY_PROBE = scratchFile(
  'probe.cjs',
  `const fs = require('fs');
   const status = () => (fs.existsSync('/proc/self/status') ? fs.readFileSync('/proc/self/status', 'utf8') : '');
   process.on('exit', () => fs.writeSync(2, /VmHWM:\\s*(\\d+)/.exec(status())?.[1] ?? String(process.resourceUsage().maxRSS)));`,
);

/**
 * Runs Node with its output discarded. The environment is empty, because settings such as
 * NODE_EXTRA_CA_CERTS slow every start alike and would flatter a ratio.
 */
export function runNode(args, { withMemory = false, output = 'ignore' } = {}) {
  const started = performance.now();
  const { status, stderr } = spawnSync(process.execPath, withMemory ? ['-r', MEMORY_PROBE, ...args] : args, {
    env: {},
    stdio: ['ignore', output, 'pipe'],
  });
  if (status !== 0) throw new Error(`${args.join(' ')} failed: ${stderr}`);
  return {
    ms: performance.now() - started,
    megabytes: (Number(stderr.toString().split('\n').at(-1)) * 1024) / 1e6,
  };
}
