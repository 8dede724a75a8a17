import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// The limit only stops a hung test: nothing here asserts on speed.
const testTimeout = 120_000;

export default defineConfig({
  test: {
    // The default leaves one core idle, which on two cores is half the machine.
    maxWorkers: availableParallelism(),
    // The page's script runs only in the browser, where it is not measured.
    coverage: {
      include: ['src/**/*.ts'],
      exclude: ['src/viewer/**'],
      reporter: ['text', 'html'],
      skipFull: true,
    },
    projects: [
      { test: { name: 'node', include: ['test/**/*.test.ts'], exclude: ['test/viewer/**'], testTimeout } },
      {
        test: { name: 'browser', include: ['test/viewer/*.test.ts'], testTimeout, hookTimeout: testTimeout },
      },
    ],
  },
});
