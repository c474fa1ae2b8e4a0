import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

class LostWorkerLast extends BaseSequencer {
  sort(files) {
    const isLast = ({ moduleId }) => Number(moduleId.endsWith('lost-worker.test.ts'));
    return Promise.resolve(files.toSorted((a, b) => isLast(a) - isLast(b)));
  }
}

export default defineConfig({
  root: fileURLToPath(new URL('../..', import.meta.url)),
  test: {
    include: ['test/spark/*.test.ts'],
    globalSetup: ['test/build-first.ts', 'test/spark/start-cluster.ts'],
    // The files share one cluster, and one of them kills a worker.
    fileParallelism: false,
    sequence: { sequencer: LostWorkerLast },
    maxConcurrency: 3,
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
