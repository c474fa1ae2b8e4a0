import { availableParallelism } from 'node:os';
import { StagelightError } from '../../model/errors.ts';
import { collectGarbage, GARBAGE_WORTH_COLLECTING } from './garbage.ts';
import { WorkerThread } from './worker-thread.ts';

/** Runs that follow each other within this find the workers' memory as they left it. */
const REST_AFTER_MS = 1000;
/** A thread that is never idle for so long rests after this, between two runs. */
const MOST_UNRESTED_MS = 60_000;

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
  /** The threads that may hold memory for a next run. */
  private readonly unrested = new Map<WorkerThread, { since: number; timer: NodeJS.Timeout }>();
  private isClosed = false;

  borrow(): WorkerThread {
    if (this.isClosed) throw new StagelightError('unavailable', 'The engine has been closed.');
    this.idle = this.idle.filter((thread) => !thread.lostBecause);
    const warm = this.idle.pop();
    if (warm) return warm;
    const thread = new WorkerThread();
    this.threads.add(thread);
    void thread.exited.then(() => {
      this.threads.delete(thread);
      this.cancelRest(thread);
    });
    return thread;
  }

  giveBack(thread: WorkerThread): void {
    if (thread.lostBecause) return;
    this.idle.push(thread);
    this.restSoon(thread);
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
    await Promise.all(
      [...this.threads].map((thread) => thread.terminate('The engine was closed.')),
    );
  }

  private restSoon(thread: WorkerThread): void {
    const pending = this.unrested.get(thread);
    if (!pending) {
      const timer = setTimeout(() => void this.rest(thread), REST_AFTER_MS).unref();
      this.unrested.set(thread, { since: performance.now(), timer });
    } else if (performance.now() - pending.since < MOST_UNRESTED_MS) pending.timer.refresh();
    else void this.rest(thread);
  }

  private cancelRest(thread: WorkerThread): void {
    clearTimeout(this.unrested.get(thread)?.timer);
    this.unrested.delete(thread);
  }

  /** Has a thread give back the memory that it kept for the next run, if it is idle. */
  private async rest(thread: WorkerThread): Promise<void> {
    if (!this.idle.includes(thread)) return;
    this.cancelRest(thread);
    if (await thread.call('rest').catch(() => false)) this.dropped(GARBAGE_WORTH_COLLECTING);
  }
}
