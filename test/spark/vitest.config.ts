import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  root: fileURLToPath(new URL('../..', import.meta.url)),
  test: {
    include: ['test/spark/*.test.ts'],
    globalSetup: ['test/build-first.ts', 'test/spark/start-cluster.ts'],
    // The files share one cluster, and one of them kills a worker.
    fileParallelism: false,
    maxConcurrency: 3,
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
