import { StagelightError } from '../model/errors.ts';

/** Waits for `promise`, but rejects with the signal's reason as soon as it aborts. */
export function untilAborted<Result>(promise: Promise<Result>, signal: AbortSignal) {
  return new Promise<Result>((resolve, reject) => {
    const onAbort = () => reject(signal.reason as Error);
    if (signal.aborted) onAbort();
    signal.addEventListener('abort', onAbort);
    void promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', onAbort));
  });
}

interface Task {
  controller: AbortController;
  done: Promise<void>;
}

/** Work that outlives the request that began it, by the id of what it is for. */
export class Background {
  private readonly tasks = new Map<string, Task>();

  constructor(private readonly closing: AbortSignal) {
    closing.addEventListener('abort', () => {
      for (const { controller } of this.tasks.values()) controller.abort(closing.reason);
    });
  }

  /** Starts `work` once any earlier task of that id has been stopped. `work` reports its own failures. */
  start(id: string, work: (signal: AbortSignal) => Promise<void>): void {
    const controller = new AbortController();
    if (this.closing.aborted) controller.abort(this.closing.reason);
    const done = this.stop(id)
      .then(() => work(controller.signal))
      .catch((error: unknown) => {
        if (!this.closing.aborted) console.error(error);
      })
      .finally(() => {
        if (this.tasks.get(id)?.controller === controller) this.tasks.delete(id);
      });
    this.tasks.set(id, { controller, done });
  }

  has(id: string): boolean {
    return this.tasks.has(id);
  }

  /** Resolves once the task has ended. */
  async stop(id: string, reason = new StagelightError('cancelled', 'It was cancelled.')) {
    const task = this.tasks.get(id);
    task?.controller.abort(reason);
    await task?.done;
  }

  async finished(id: string): Promise<void> {
    while (this.tasks.has(id)) await this.tasks.get(id)!.done;
  }

  async idle(): Promise<void> {
    for (const id of this.tasks.keys()) await this.finished(id);
  }
}
