import type { RunEventBody, TaskIdentity } from '../../../model/events.ts';
import type { RestStage, RestTask, SparkUi } from './rest.ts';
import { endOf } from './task-events.ts';

/** Takes an event and the moment, since 1970, at which Spark measured it. */
export type Recorder = (event: RunEventBody, epochMs: number) => void;

/** Turns what the REST API says of one stage, over all its attempts, into events, each once. */
export class StageFollower {
  /** Spark has ended the stage and every task of it, and they are all recorded. */
  isSettled = false;
  private hasStarted = false;
  private finishedAttempt = -1;
  /** By Spark's task id. */
  private readonly running = new Map<number, TaskIdentity>();
  private readonly ended = new Set<number>();
  /** By partition: a later stage attempt numbers its tasks afresh. */
  private readonly latest = new Map<number, TaskIdentity>();
  private readonly finished = new Map<number, TaskIdentity>();
  /** By stage attempt, how many of its first tasks have ended, so they are not fetched again. */
  private readonly offsets = new Map<number, number>();

  constructor(
    readonly id: number,
    private readonly ui: SparkUi,
    private readonly record: Recorder,
  ) {}

  async follow(attempts: RestStage[]): Promise<void> {
    const { id: stage, ui, record } = this;
    const [first, last] = [attempts[0]!, attempts.at(-1)!];
    if (!this.hasStarted) {
      record(
        { type: 'stage-started', stage, tasks: first.numTasks },
        ui.epochMs(first.submissionTime!),
      );
      this.hasStarted = true;
    }
    for (const attempt of attempts) {
      const offset = this.offsets.get(attempt.attemptId) ?? 0;
      const tasks = await ui.tasks(attempt, offset);
      for (const task of tasks) this.followTask(task, attempt);
      const open = tasks.findIndex(({ taskId }) => !this.ended.has(taskId));
      this.offsets.set(attempt.attemptId, offset + (open < 0 ? tasks.length : open));
    }
    if (last.status === 'COMPLETE' && this.finishedAttempt < last.attemptId) {
      record({ type: 'stage-finished', stage }, ui.epochMs(last.completionTime!));
      this.finishedAttempt = last.attemptId;
    }
    this.isSettled = last.status !== 'ACTIVE' && this.running.size === 0;
  }

  private followTask(task: RestTask, { attemptId }: RestStage): void {
    const { taskId, partitionId } = task;
    if (this.ended.has(taskId)) return;
    const launchedAt = this.ui.epochMs(task.launchTime);
    let identity = this.running.get(taskId);
    if (!identity) {
      const before = this.latest.get(partitionId);
      identity = {
        stage: this.id,
        task: before?.task ?? (attemptId === 0 ? task.index : partitionId),
        attempt: (before?.attempt ?? 0) + 1,
        executor: executorName(task.executorId),
      };
      this.running.set(taskId, identity);
      this.latest.set(partitionId, identity);
      this.record({ type: 'task-started', ...identity }, launchedAt);
    }

    const end = endOf(task, identity);
    if (!end) return;
    this.running.delete(taskId);
    this.ended.add(taskId);
    if (end.type === 'task-finished') {
      const lost = this.finished.get(partitionId);
      const message = 'Its output was lost with its executor, so it was run again.';
      if (lost) this.record({ type: 'task-discarded', ...lost, message }, launchedAt);
      this.finished.set(partitionId, identity);
    }
    this.record(end, launchedAt + (task.duration ?? 0));
  }
}

export function executorName(id: string): string {
  return id === 'driver' ? id : `executor-${id}`;
}
