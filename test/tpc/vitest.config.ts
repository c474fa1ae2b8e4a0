import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const onSpark = process.env.TPC_ENGINE === 'spark';

export default defineConfig({
  root: fileURLToPath(new URL('../..', import.meta.url)),
  test: {
    include: ['test/tpc/*.test.ts'],
    globalSetup: ['test/build-first.ts', ...(onSpark ? ['test/spark/start-cluster.ts'] : [])],
    testTimeout: onSpark ? 600_000 : 120_000,
    hookTimeout: 600_000,
  },
});
