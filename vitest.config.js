import { availableParallelism } from 'node:os';
import { configDefaults, defineConfig } from 'vitest/config';

const common = { testTimeout: 300_000, hookTimeout: 300_000, env: { LAPACK_CHECK_WATCH_ARENA: '1' } };
// These load a library into the test's own process, which must not hold what another file left there.
const suites = 'harness/suites/**/*.test.ts';

export default defineConfig({
  test: {
    globalSetup: './fixtures/testing/setup.js',
    // By default one core is left free, which on two cores is half of the machine.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    projects: [
      { test: { ...common, name: 'suites', include: [suites] } },
      {
        test: {
          ...common,
          name: 'rest',
          include: ['{harness,checks,matgen,fixtures,bench,docs}/**/*.test.ts'],
          exclude: [...configDefaults.exclude, suites],
          isolate: false,
        },
      },
    ],
  },
});
