// The entry point of a worker thread.
import { parentPort } from 'node:worker_threads';
import { reportError } from '../../model/errors.ts';
import { WORKER_CALLS } from './worker-calls.ts';
import type { Reply, Request } from './worker-thread.ts';

const send = (reply: Reply) => parentPort!.postMessage(reply);

async function answer({ id, name, args }: Request): Promise<void> {
  try {
    // WorkerThread.call has matched the arguments to the name.
    const call = WORKER_CALLS[name] as (...args: unknown[]) => unknown;
    send({ id, value: await call(...args) });
  } catch (error) {
    send({ id, error: reportError(error) });
  }
}

parentPort!.on('message', (request: Request) => void answer(request));
send('ready');
