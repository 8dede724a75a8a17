import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// The limit only stops a hung test: nothing here asserts on speed.
const testTimeout = 120_000;

const files = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.test.ts') && !name.startsWith('viewer'))
  .map((name) => `test/${name}`);
const slow = files.filter((file) => file.endsWith('.slow.test.ts'));
const quick = files.filter((file) => !slow.includes(file));
const mocking = quick.filter((file) => /vi\.(mock|doMock|stubGlobal)\(/.test(readFileSync(file, 'utf8')));
const plain = quick.filter((file) => !mocking.includes(file));

export default defineConfig({
  test: {
    // The default leaves one core idle, which on two cores is half the machine.
    maxWorkers: availableParallelism(),
    reporters: ['./test/support/reporter.ts'],
    coverage: {
      include: ['src/**/*.ts'],
      // The page's script runs only in the browser, where it is not measured.
      exclude: ['src/viewer/**'],
      reporter: ['text', 'html'],
      skipFull: true,
    },
    projects: [
      // Loading and warming up the source once for each worker, not each file, saves a fifth of the work.
      { test: { name: 'quick', include: plain, isolate: false, testTimeout } },
      // A file that replaces a module or a global needs a process of its own.
      { test: { name: 'quick-mocked', include: mocking, testTimeout } },
      { test: { name: 'slow', include: slow, testTimeout } },
      {
        test: { name: 'browser', include: ['test/viewer/*.test.ts'], testTimeout, hookTimeout: testTimeout },
      },
    ],
  },
});
