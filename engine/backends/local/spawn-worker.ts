// Imports next to nothing, so that the command line can start a thread before the engine has loaded.
import { Worker } from 'node:worker_threads';
import { packagePath } from '../../package-path.ts';

export interface SpawnedWorker {
  worker: Worker;
  /** Settles at the thread's first message, which may come before anyone else listens. */
  ready: Promise<void>;
}

/** On the global object, because it is started from one bundle and taken from another. */
const EARLY = Symbol.for('stagelight.earlyWorker');
const shared = globalThis as { [EARLY]?: SpawnedWorker };

function spawn(): SpawnedWorker {
  // The host's flags, such as a loader or an input type, are not meant for our bundle.
  const execArgv = process.execArgv.filter((flag) => /^--(cpu|heap)-prof($|.*=)/.test(flag));
  const worker = new Worker(packagePath('dist', 'worker.cjs'), { execArgv });
  return { worker, ready: new Promise((resolve) => worker.once('message', () => resolve())) };
}

/**
 * Starts the first thread ahead of its pool, and settles once it is ready. It does not keep the
 * process alive until it is taken.
 */
export function spawnWorkerEarly(): Promise<void> {
  const spawned = (shared[EARLY] = spawn());
  const forget = () => shared[EARLY] === spawned && delete shared[EARLY];
  spawned.worker.once('error', forget).once('exit', forget).unref();
  return spawned.ready;
}

export function spawnWorker(): SpawnedWorker {
  const spawned = shared[EARLY] ?? spawn();
  delete shared[EARLY];
  spawned.worker.ref();
  return spawned;
}
