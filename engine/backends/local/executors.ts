import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { reportError, StagelightError } from '../../model/errors.ts';
import type { TaskIdentity } from '../../model/events.ts';
import type { Accounts } from '../../resources/index.ts';
import type { Execution } from '../backend.ts';
import type { Machine } from './machine.ts';
import { newGauge, watchGauge, type Gauge } from './progress.ts';
import type { TaskOrder, TaskResult } from './task.ts';
import type { WorkerThread } from './worker-thread.ts';

const MOST_ATTEMPTS = 4;
/** How long a task that is no longer wanted has to notice, before its worker is terminated. */
const GRACE_MS = 1000;

/** Some of a stage's tasks. Each attempt is made when it starts and settled when it returns. */
export interface TaskSet {
  stage: number;
  tasks: number[];
  make(identity: TaskIdentity): TaskOrder;
  /** Gives true if the set's other tasks are not needed. If it throws, the set fails. */
  settle(identity: TaskIdentity, result: TaskResult): boolean;
}

interface Queued {
  set: TaskSet;
  /** The next is last. */
  waiting: number[];
  losses: Map<number, number>;
  failure?: { error: unknown };
  /** Called once no task of the set is waiting or running. */
  done(): void;
}

interface Executor {
  id: string;
  thread: WorkerThread;
  isBriefed: boolean;
  readonly accounts: Accounts;
  readonly abandoned: Int32Array;
  readonly gauge: Gauge;
  /** The set that it is busy for, and the attempt for as long as that is wanted. */
  serving?: Queued;
  running?: TaskIdentity;
  timer?: NodeJS.Timeout;
}

/**
 * One session's workers, and its queue of ready stages. A free worker takes the next task of the
 * earliest stage that has one. A worker that dies is replaced, and its task run again.
 */
export class Executors {
  private readonly executors: Executor[];
  private readonly queue: Queued[] = [];
  private readonly attempts = new Map<string, number>();
  private added = 0;
  private tasksStarted = 0;

  constructor(
    count: number,
    private readonly machine: Machine,
    private readonly execution: Pick<Execution, 'emit' | 'signal' | 'settings'>,
  ) {
    this.executors = Array.from({ length: count }, () => ({
      ...this.hire(),
      accounts: machine.resources.open(),
      abandoned: new Int32Array(new SharedArrayBuffer(4)),
      gauge: newGauge(),
    }));
    execution.signal.addEventListener('abort', this.cancel);
  }

  get ids(): string[] {
    return this.executors.map((executor) => executor.id);
  }

  /** Waits for threads that are still starting, and reports how long that took. */
  async start(): Promise<void> {
    const cold = this.executors.filter(({ thread }) => !thread.isWarm && !thread.lostBecause);
    if (cold.length === 0) return;
    const began = performance.now();
    await Promise.all(cold.map(({ thread }) => thread.started));
    const durationMs = performance.now() - began;
    this.execution.emit({ type: 'phase-finished', phase: 'worker-startup', durationMs });
  }

  /** Settles when no thread is working on the set, or can write to its files, any more. */
  async run(set: TaskSet): Promise<void> {
    const { signal } = this.execution;
    signal.throwIfAborted();
    const queued: Queued = { set, waiting: set.tasks.toReversed(), losses: new Map(), done() {} };
    await new Promise<void>((resolve) => {
      queued.done = resolve;
      this.queue.push(queued);
      this.queue.sort((a, b) => a.set.stage - b.set.stage);
      this.dispatch();
    });
    signal.throwIfAborted();
    if (queued.failure) throw queued.failure.error;
  }

  /** Fails the sets of later stages. If `gently`, their tasks get time to end by themselves. */
  abandonAfter(stage: number, error: unknown, gently: boolean): void {
    for (const queued of this.queue.filter(({ set }) => set.stage > stage)) {
      queued.failure ??= { error };
      this.abandon(queued, 'The job ended before this task did.', gently);
    }
    this.dispatch();
  }

  /** Terminates a worker that is running a task. False if none is. */
  killOne(): boolean {
    const busy = this.executors.find(({ running, thread }) => running && !thread.lostBecause);
    void busy?.thread.terminate('The worker was killed as a drill.');
    return busy !== undefined;
  }

  /** For when every set has settled. */
  close(): void {
    this.execution.signal.removeEventListener('abort', this.cancel);
    for (const { thread, accounts, isBriefed } of this.executors.toReversed()) {
      if (isBriefed) thread.endSession();
      this.machine.pool.giveBack(thread);
      this.machine.resources.close(accounts);
    }
  }

  private readonly cancel = () => this.abandonAfter(-1, this.execution.signal.reason, false);

  private hire(): Pick<Executor, 'id' | 'thread' | 'isBriefed'> {
    return { id: `worker-${++this.added}`, thread: this.machine.pool.borrow(), isBriefed: false };
  }

  private abandon(queued: Queued, message: string, gently: boolean): void {
    queued.waiting = [];
    queued.losses.clear();
    for (const executor of this.executors) {
      const { serving, running, thread } = executor;
      if (serving !== queued || !running) continue;
      executor.running = undefined;
      this.execution.emit({ type: 'task-discarded', ...running, message });
      Atomics.store(executor.abandoned, 0, 1);
      if (gently) executor.timer = setTimeout(() => void thread.terminate(message), GRACE_MS);
      else void thread.terminate(message);
    }
  }

  /** Gives work to every free executor, and ends the sets that have none left. */
  private dispatch(): void {
    for (const executor of this.executors) {
      const queued = this.queue.find(({ waiting }) => waiting.length > 0);
      if (queued && !executor.serving) void this.serve(executor, queued);
    }
    for (const queued of [...this.queue]) {
      if (queued.waiting.length > 0 || this.executors.some((e) => e.serving === queued)) continue;
      this.queue.splice(this.queue.indexOf(queued), 1);
      queued.done();
    }
  }

  private async serve(executor: Executor, queued: Queued): Promise<void> {
    executor.serving = queued;
    try {
      if (executor.thread.lostBecause) await this.replace(executor);
      else await this.attempt(executor, queued, queued.waiting.pop()!);
    } catch (error) {
      queued.failure ??= { error };
      this.abandon(queued, 'The job ended before this task did.', false);
    }
    executor.serving = executor.running = undefined;
    this.dispatch();
  }

  private async replace(executor: Executor): Promise<void> {
    const { emit } = this.execution;
    emit({ type: 'executor-lost', executor: executor.id, message: executor.thread.lostBecause! });
    Object.assign(executor, this.hire());
    await executor.thread.started;
    const { lostBecause } = executor.thread;
    if (lostBecause) throw new StagelightError('executor-lost', lostBecause);
    emit({ type: 'executor-added', executor: executor.id });
  }

  private async attempt(executor: Executor, queued: Queued, task: number): Promise<void> {
    const { emit, settings } = this.execution;
    const { thread, accounts, abandoned, gauge } = executor;
    const { set } = queued;
    const key = `${set.stage}/${task}`;
    const attempt = (this.attempts.get(key) ?? 0) + 1;
    this.attempts.set(key, attempt);
    const identity = { stage: set.stage, task, attempt, executor: executor.id };

    Atomics.store(abandoned, 0, 0);
    executor.running = identity;
    const order = set.make(identity);
    if (executor.running) emit({ type: 'task-started', ...identity });
    const handles = { memory: accounts.memory.handle, disk: accounts.disk.handle };
    const stopWatching = watchGauge(gauge, order.source, (progress) => {
      if (executor.running) emit({ type: 'attempt-progress', ...identity, ...progress });
    });
    const brief = executor.isBriefed ? undefined : { accounts: handles, abandoned, gauge };
    executor.isBriefed = true;
    const reply = thread.call('runTask', order, brief);
    if (++this.tasksStarted === settings.killWorkerAfter)
      void thread.terminate('The worker was killed as a drill.');
    const outcome = await reply.catch(reportError);
    stopWatching();
    clearTimeout(executor.timer);
    if (thread.lostBecause) await thread.exited;

    // What the attempt reserved comes back here, however it ended. `settle` takes over its blocks.
    accounts.memory.set(0);
    accounts.disk.set(0);
    const isWanted = executor.running !== undefined;
    executor.running = undefined;
    if (!isWanted || !('metrics' in outcome) || outcome.error) removeFiles(order);
    if (!isWanted) return;
    if ('metrics' in outcome) {
      if (set.settle(identity, outcome)) this.abandon(queued, 'Its rows are not needed.', true);
      return;
    }
    emit({ type: 'task-failed', ...identity, message: outcome.message });
    if (outcome.code !== 'executor-lost') throw StagelightError.from(outcome);
    const losses = (queued.losses.get(task) ?? 0) + 1;
    if (losses === MOST_ATTEMPTS) throw gaveUp(set.stage, task, outcome.message);
    queued.losses.set(task, losses);
    await this.replace(executor);
    // The set may have been given up meanwhile, which forgets its losses.
    if (queued.losses.has(task)) queued.waiting.push(task);
  }
}

function removeFiles({ placement, spill }: TaskOrder): void {
  for (const { folder, file } of [placement, spill]) rmSync(join(folder, file), { force: true });
}

function gaveUp(stage: number, task: number, reason: string): StagelightError {
  return new StagelightError(
    'executor-lost',
    `Task ${task} of stage ${stage} lost its worker ${MOST_ATTEMPTS} times. ${reason} ` +
      'If it ran out of memory, try a smaller partition size or more reducers.',
  );
}
