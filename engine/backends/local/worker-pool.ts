import { availableParallelism } from 'node:os';
import { StagelightError } from '../../model/errors.ts';
import { collectGarbage, GARBAGE_WORTH_COLLECTING } from './garbage.ts';
import { WorkerThread } from './worker-thread.ts';

/** Runs that follow each other within this find the workers' memory as they left it. */
const REST_AFTER_MS = 1000;

/**
 * Warm threads. A run borrows threads for itself alone, so stopping one run never harms another,
 * and the operating system shares the cores among runs that overlap.
 */
export class WorkerPool {
  private readonly threads = new Set<WorkerThread>();
  /** The most recently used, and so best compiled, come last. */
  private idle: WorkerThread[] = [];
  private mostIdle = availableParallelism() + 2;
  private garbageBytes = 0;
  private restTimer: NodeJS.Timeout | undefined;
  private isClosed = false;

  borrow(): WorkerThread {
    if (this.isClosed) throw new StagelightError('unavailable', 'The engine has been closed.');
    this.idle = this.idle.filter((thread) => !thread.lostBecause);
    const warm = this.idle.pop();
    if (warm) return warm;
    const thread = new WorkerThread();
    this.threads.add(thread);
    void thread.exited.then(() => this.threads.delete(thread));
    return thread;
  }

  giveBack(thread: WorkerThread): void {
    if (thread.lostBecause) return;
    this.idle.push(thread);
    (this.restTimer ??= setTimeout(() => void this.rest(), REST_AFTER_MS).unref()).refresh();
    if (this.idle.length > this.mostIdle) void this.idle.shift()!.terminate('No longer needed.');
  }

  /** Lends a thread for one piece of work, which `signal` ends wherever it is. */
  async withThread<T>(
    work: (thread: WorkerThread) => Promise<T>,
    signal?: AbortSignal,
  ): Promise<T> {
    signal?.throwIfAborted();
    const thread = this.borrow();
    const stop = () => void thread.terminate('The run was cancelled.');
    signal?.addEventListener('abort', stop);
    try {
      return await work(thread);
    } finally {
      signal?.removeEventListener('abort', stop);
      this.giveBack(thread);
    }
  }

  /** Has `count` threads ready, and gives the milliseconds that starting them took. */
  async warmUp(count: number): Promise<number> {
    const began = performance.now();
    this.mostIdle = Math.max(this.mostIdle, count);
    const threads = Array.from({ length: count }, () => this.borrow());
    const cold = threads.filter((thread) => !thread.isWarm);
    for (const thread of threads.reverse()) this.giveBack(thread);
    await Promise.all(cold.map((thread) => thread.started));
    return cold.length > 0 ? performance.now() - began : 0;
  }

  /** Tells the pool that this much shared memory is no longer referred to. */
  dropped(bytes: number): void {
    this.garbageBytes += bytes;
    if (this.garbageBytes < GARBAGE_WORTH_COLLECTING) return;
    this.garbageBytes = 0;
    // Later, so that the caller's own references are gone, and a process that is ending need not.
    setTimeout(() => {
      for (const thread of this.threads) thread.call('collectGarbage').catch(() => {});
      collectGarbage();
    }).unref();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.restTimer);
    await Promise.all(
      [...this.threads].map((thread) => thread.terminate('The engine was closed.')),
    );
  }

  /** Has the idle threads give back the memory that they kept for the next run. */
  private async rest(): Promise<void> {
    const replies = this.idle.map((thread) => thread.call('rest').catch(() => false));
    if ((await Promise.all(replies)).includes(true)) this.dropped(GARBAGE_WORTH_COLLECTING);
  }
}
