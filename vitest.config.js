import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{harness,checks,matgen,fixtures,bench,docs}/**/*.test.ts'],
    globalSetup: './fixtures/testing/setup.js',
    testTimeout: 300_000,
    hookTimeout: 300_000,
    isolate: false,
    env: { LAPACK_CHECK_WATCH_ARENA: '1' },
  },
});
