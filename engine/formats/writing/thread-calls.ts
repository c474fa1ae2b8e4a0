// Requests to a thread, which answers them in order with chunks of bytes or with an error.
import { parentPort, Worker } from 'node:worker_threads';
import { reportError, StagelightError, type ErrorReport } from '../../model/errors.ts';
import { packagePath } from '../../package-path.ts';

type Reply = { chunks: Uint8Array[] } | { error: ErrorReport };

export class ChunkThread<Request> {
  private readonly worker: Worker;
  private readonly waiting: ((reply: Reply) => void)[] = [];
  private failure: ErrorReport | undefined;

  constructor(file: string, workerData: unknown) {
    // The host's flags, such as a loader, are not meant for our bundle.
    this.worker = new Worker(packagePath('dist', file), { workerData, execArgv: [] });
    this.worker.on('message', (reply: Reply) => this.waiting.shift()?.(reply));
    this.worker.on('error', (error) => this.fail(error));
    this.worker.on('exit', () => this.fail(new Error('The export stopped before its end.')));
  }

  /** A failure is raised by whoever opens the reply, so that requests can wait unattended. */
  ask(request: Request): Promise<Reply> {
    if (this.failure) return Promise.resolve({ error: this.failure });
    this.worker.postMessage(request);
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }

  private fail(cause: unknown): void {
    const error = (this.failure ??= reportError(cause));
    for (const resolve of this.waiting.splice(0)) resolve({ error });
  }
}

export function openReply(reply: Reply): Uint8Array[] {
  if ('error' in reply) throw StagelightError.from(reply.error);
  return reply.chunks;
}

/** A chunk that is a view of more memory is copied, as the rest must stay behind. */
const owned = (chunk: Uint8Array) =>
  chunk.byteLength === chunk.buffer.byteLength ? chunk : new Uint8Array(chunk);

type Answer<Request> = (request: Request) => Uint8Array[] | Promise<Uint8Array[]>;

/** The thread's side. */
export function answerWith<Request>(answer: Answer<Request>): void {
  const port = parentPort!;
  async function reply(request: Request): Promise<void> {
    try {
      const chunks = (await answer(request)).map(owned);
      port.postMessage(
        { chunks },
        chunks.map((chunk) => chunk.buffer as ArrayBuffer),
      );
    } catch (error) {
      port.postMessage({ error: reportError(error) });
    }
  }
  let previous = Promise.resolve();
  port.on('message', (request: Request) => {
    previous = previous.then(() => reply(request));
  });
}
