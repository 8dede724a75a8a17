import { defineConfig } from 'vitest/config';

// The limit only stops a hung test: nothing here asserts on speed.
const testTimeout = 120_000;

export default defineConfig({
  test: {
    projects: [
      { test: { name: 'node', include: ['test/**/*.test.ts'], exclude: ['test/viewer/**'], testTimeout } },
      {
        test: { name: 'browser', include: ['test/viewer/*.test.ts'], testTimeout, hookTimeout: testTimeout },
      },
    ],
  },
});
