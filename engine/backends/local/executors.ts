import { reportError, StagelightError } from '../../model/errors.ts';
import type { TaskIdentity } from '../../model/events.ts';
import type { Execution } from '../backend.ts';
import type { Task, TaskResult } from './task.ts';
import type { WorkerPool } from './worker-pool.ts';
import type { WorkerThread } from './worker-thread.ts';

const MOST_ATTEMPTS = 4;

interface Executor {
  id: string;
  thread: WorkerThread;
  running?: TaskIdentity;
}

/** Some of a stage's tasks. Each attempt is made when it starts and settled when it returns. */
export interface TaskSet {
  stage: number;
  tasks: number[];
  make(identity: TaskIdentity): Task;
  /** Reports the attempt's end. If it throws, the run fails. */
  settle(identity: TaskIdentity, result: TaskResult): void;
}

/** One run's workers: they pull tasks, and one that dies is replaced and its task run again. */
export class Executors {
  private readonly executors: Executor[];
  private readonly attempts = new Map<string, number>();
  private readonly exits: Promise<void>[] = [];
  private added = 0;
  private tasksStarted = 0;
  private isStopped = false;

  constructor(
    count: number,
    private readonly pool: WorkerPool,
    private readonly execution: Pick<Execution, 'emit' | 'signal' | 'settings'>,
  ) {
    this.executors = Array.from({ length: count }, () => this.hire());
    execution.signal.addEventListener('abort', this.stop);
  }

  get ids(): string[] {
    return this.executors.map((executor) => executor.id);
  }

  /** For work between stages. */
  get anyThread(): WorkerThread {
    return this.executors[0]!.thread;
  }

  /** Waits for threads that are still starting, and reports how long that took. */
  async start(): Promise<void> {
    const cold = this.executors.filter(({ thread }) => !thread.isWarm);
    if (cold.length === 0) return;
    const began = performance.now();
    await Promise.all(cold.map(({ thread }) => thread.started));
    const durationMs = performance.now() - began;
    this.execution.emit({ type: 'phase-finished', phase: 'worker-startup', durationMs });
  }

  async run(set: TaskSet): Promise<void> {
    this.execution.signal.throwIfAborted();
    const queue = set.tasks.toReversed();
    const losses = new Map<number, number>();
    const pull = async (slot: number) => {
      while (queue.length > 0 && !this.isStopped) {
        const task = queue.pop()!;
        const lostBecause = await this.attempt(slot, set, task);
        if (lostBecause === undefined) continue;
        losses.set(task, (losses.get(task) ?? 0) + 1);
        if (losses.get(task) === MOST_ATTEMPTS) throw gaveUp(set.stage, task, lostBecause);
        queue.push(task);
      }
    };
    await Promise.all(this.executors.map((_, slot) => pull(slot)));
    this.execution.signal.throwIfAborted();
  }

  /** Terminates a worker that is running a task. False if none is. */
  killOne(): boolean {
    const busy = this.executors.find(({ running, thread }) => running && !thread.lostBecause);
    if (busy) this.exits.push(busy.thread.terminate('The worker was killed as a drill.'));
    return busy !== undefined;
  }

  /** Ends what is still running, and waits until no thread can write to the run's files. */
  async close(): Promise<void> {
    this.stop();
    this.execution.signal.removeEventListener('abort', this.stop);
    for (const { thread } of this.executors.toReversed()) {
      thread.call('endRun').catch(() => {});
      this.pool.giveBack(thread);
    }
    await Promise.all(this.exits);
  }

  private readonly stop = (): void => {
    this.isStopped = true;
    for (const executor of this.executors) {
      if (!executor.running) continue;
      const message = 'The run ended before this task did.';
      this.execution.emit({ type: 'task-discarded', ...executor.running, message });
      executor.running = undefined;
      this.exits.push(executor.thread.terminate(message));
    }
  };

  private hire(): Executor {
    return { id: `worker-${++this.added}`, thread: this.pool.borrow() };
  }

  /** Runs one attempt. If its worker was lost, replaces the worker and says why. */
  private async attempt(slot: number, set: TaskSet, task: number): Promise<string | undefined> {
    const { emit, settings } = this.execution;
    const executor = this.executors[slot]!;
    const key = `${set.stage}/${task}`;
    const attempt = (this.attempts.get(key) ?? 0) + 1;
    this.attempts.set(key, attempt);
    const identity = { stage: set.stage, task, attempt, executor: executor.id };

    const made = set.make(identity);
    executor.running = identity;
    emit({ type: 'task-started', ...identity });
    const reply = executor.thread.call('runTask', made);
    if (++this.tasksStarted === settings.killWorkerAfter) {
      this.exits.push(executor.thread.terminate('The worker was killed as a drill.'));
    }
    const outcome = await reply.catch(reportError);
    if (this.isStopped) return undefined;
    executor.running = undefined;

    if ('metrics' in outcome) {
      set.settle(identity, outcome);
      return undefined;
    }
    emit({ type: 'task-failed', ...identity, message: outcome.message });
    if (outcome.code !== 'executor-lost') throw StagelightError.from(outcome);
    emit({ type: 'executor-lost', executor: executor.id, message: outcome.message });
    const replacement = (this.executors[slot] = this.hire());
    await replacement.thread.started;
    if (!this.isStopped) emit({ type: 'executor-added', executor: replacement.id });
    return outcome.message;
  }
}

function gaveUp(stage: number, task: number, reason: string): StagelightError {
  return new StagelightError(
    'executor-lost',
    `Task ${task} of stage ${stage} lost its worker ${MOST_ATTEMPTS} times. ${reason} ` +
      'If it ran out of memory, try a smaller partition size or more reducers.',
  );
}
