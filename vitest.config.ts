import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: { '@': fileURLToPath(new URL('.', import.meta.url)) } },
  test: {
    include: ['{app,bench,bin,components,engine,scripts,server,test}/**/*.test.{ts,tsx}'],
    // These need Java, the network or minutes, and have commands of their own.
    exclude: ['test/{spark,hadoop,install,load,tpc}/**', 'bench/.cache/**'],
    globalSetup: 'test/build-first.ts',
    env: { STAGELIGHT_CHECKED_KERNELS: '1' },
    // Tests spend much of their time waiting on workers, so two files at a time suit even two cores.
    maxWorkers: Math.max(2, Math.floor(availableParallelism() / 2)),
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
