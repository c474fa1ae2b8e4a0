// Imports next to nothing, so that the command line can start a thread before the engine has loaded.
import { Worker } from 'node:worker_threads';
import { packagePath } from '../package-path.ts';

let early: Worker | undefined;

function spawn(): Worker {
  // The host's flags, such as a loader or an input type, are not meant for our bundle.
  const execArgv = process.execArgv.filter((flag) => /^--(cpu|heap)-prof($|.*=)/.test(flag));
  return new Worker(packagePath('dist', 'worker.cjs'), { execArgv });
}

/** Starts the first thread ahead of its pool. It does not keep the process alive until it is taken. */
export function spawnWorkerEarly(): void {
  const worker = (early = spawn());
  const forget = () => early === worker && (early = undefined);
  worker.once('error', forget).once('exit', forget).unref();
}

export function spawnWorker(): Worker {
  const worker = early ?? spawn();
  early = undefined;
  worker.ref();
  return worker;
}
