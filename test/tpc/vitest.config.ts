import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  root: fileURLToPath(new URL('../..', import.meta.url)),
  test: {
    include: ['test/tpc/*.test.ts'],
    globalSetup: 'test/build-first.ts',
    testTimeout: 120_000,
    hookTimeout: 600_000,
  },
});
