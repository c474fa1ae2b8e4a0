import type { Worker } from 'node:worker_threads';
import { StagelightError, type ErrorReport } from '../../model/errors.ts';
import { killGroup, type ChildNews } from './child-process.ts';
import { raiseBudgetAfter } from './optimizer-budget.ts';
import type { TaskCalls } from './serve.ts';
import { spawnWorker } from './spawn-worker.ts';

export interface CallRequest {
  id: number;
  name: string;
  args: unknown[];
}

export type Reply = 'ready' | ChildNews | { id: number; value?: unknown; error?: ErrorReport };

/** How long a thread that is to be terminated has to reap its child. */
const REAPING_MS = 2000;

interface Waiter {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

/** One worker thread, seen from the main thread. It keeps the process alive only while it works. */
export class WorkerThread {
  /** Settles when the thread can take calls, or has died. */
  readonly started: Promise<void>;
  readonly exited: Promise<void>;
  isWarm = false;
  /** Why the thread is gone, once it is. */
  lostBecause: string | undefined;
  private readonly worker: Worker;
  private readonly waiters = new Map<number, Waiter>();
  private nextId = 0;
  private owesEnd = false;
  private child: ChildNews['child'];

  constructor() {
    const { worker, ready } = spawnWorker();
    this.worker = worker;
    this.exited = new Promise((resolve) => this.worker.once('exit', () => resolve()));
    this.started = Promise.race([ready.then(() => this.warm()), this.exited]);
    raiseBudgetAfter(this.started);
    this.worker.on('message', (reply: Reply) => this.receive(reply));
    this.worker.on('error', (error) => this.lose(`The worker failed: ${error.message}`));
    this.worker.on('exit', (code) => this.lose(`The worker exited with code ${code}.`));
  }

  call<Name extends keyof TaskCalls>(name: Name, ...args: Parameters<TaskCalls[Name]>) {
    return this.send(name, args) as Promise<Awaited<ReturnType<TaskCalls[Name]>>>;
  }

  /** The thread is told once the run's result has been delivered, or before its next call, unless it has a child to end. */
  endSession(): void {
    this.owesEnd = true;
    if (this.child === undefined) setImmediate(() => this.tellEnd());
    else this.tellEnd();
  }

  /** Calls whatever the worker's entry point serves under `name`. */
  send(name: string, args: unknown[]): Promise<unknown> {
    this.tellEnd();
    return new Promise((resolve, reject) => {
      if (this.lostBecause) throw new StagelightError('executor-lost', this.lostBecause);
      const id = this.nextId++;
      this.worker.postMessage({ id, name, args } satisfies CallRequest);
      this.waiters.set(id, { resolve, reject });
      this.worker.ref();
    });
  }

  /** Stops the thread wherever it is. Calls under way fail at once. */
  terminate(reason: string): Promise<void> {
    this.lose(reason);
    this.worker.ref();
    if (this.child === undefined) void this.worker.terminate();
    else {
      if (this.child !== 'starting') killGroup(this.child);
      setTimeout(() => void this.worker.terminate(), REAPING_MS).unref();
    }
    return this.exited;
  }

  private tellEnd(): void {
    if (!this.owesEnd) return;
    this.owesEnd = false;
    this.call('endSession').catch(() => {});
  }

  private receive(reply: Reply): void {
    if (reply === 'ready') return;
    if ('child' in reply) return this.follow(reply);
    if (this.lostBecause) return;
    const waiter = this.waiters.get(reply.id)!;
    this.waiters.delete(reply.id);
    if (reply.error) waiter.reject(StagelightError.from(reply.error));
    else waiter.resolve(reply.value);
    this.restIfIdle();
  }

  private follow({ child, permit }: ChildNews): void {
    if (permit && this.lostBecause) return;
    this.child = child;
    if (this.lostBecause) void this.terminate(this.lostBecause);
    if (!permit) return;
    Atomics.store(permit, 0, 1);
    Atomics.notify(permit, 0);
  }

  private warm(): void {
    if (this.lostBecause) return;
    this.isWarm = true;
    this.restIfIdle();
  }

  private restIfIdle(): void {
    if (this.waiters.size === 0) this.worker.unref();
  }

  private lose(reason: string): void {
    this.lostBecause ??= reason;
    for (const waiter of this.waiters.values()) {
      waiter.reject(new StagelightError('executor-lost', this.lostBecause));
    }
    this.waiters.clear();
  }
}
