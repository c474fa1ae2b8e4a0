// Bundled by itself, and loaded before the command line: a thread boots on another core meanwhile.
// eslint-disable-next-line no-restricted-imports -- engine/index.ts would load the engine first.
import { spawnWorkerEarly } from '../engine/backends/local/spawn-worker.ts';

if (['run', 'submit', 'inspect'].includes(process.argv[2] ?? '')) void spawnWorkerEarly();
