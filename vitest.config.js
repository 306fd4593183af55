import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{harness,checks,matgen,fixtures,bench,docs}/**/*.test.ts'],
    globalSetup: './fixtures/testing/setup.js',
    testTimeout: 300_000,
    hookTimeout: 300_000,
    isolate: false,
    // By default one core is left free, which on two cores is half of the machine.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    env: { LAPACK_CHECK_WATCH_ARENA: '1' },
  },
});
