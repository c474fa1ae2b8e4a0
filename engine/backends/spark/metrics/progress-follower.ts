import type { RunEventBody } from '../../../model/events.ts';
import type { Progress } from '../connect/operation.ts';

/** Without the UI, all there is to show is the task counts that come with a query's answer. */
export class ProgressFollower {
  private readonly stages = new Map<bigint, { id: number; tasks: number; isDone: boolean }>();

  constructor(private readonly emit: (event: RunEventBody) => void) {}

  follow({ stages, numInflightTasks }: Progress, label: string | undefined): void {
    const ordered = stages.toSorted((a, b) => Number(a.stageId - b.stageId));
    for (const { stageId, numTasks, numCompletedTasks, done } of ordered) {
      const [tasks, finished] = [Number(numTasks), Number(numCompletedTasks)];
      // Skipped stages are listed too, and never get a task. The newest stage is never skipped.
      const isNewest = stageId === ordered.at(-1)!.stageId;
      if (finished === 0 && !isNewest && !this.stages.has(stageId)) continue;
      const stage = this.stages.get(stageId) ?? this.announce(stageId, tasks, label);
      if (stage.isDone) continue;
      const running = done ? 0 : Math.max(0, Math.min(tasks - finished, Number(numInflightTasks)));
      this.emit({ type: 'stage-progress', stage: stage.id, tasks, finished, running });
      if (done) this.emit({ type: 'stage-finished', stage: stage.id });
      stage.isDone = done;
    }
  }

  /** The last report may come before the last task ends, but a query that succeeded ran them all. */
  finish(): void {
    for (const stage of this.stages.values()) {
      if (stage.isDone) continue;
      const { id, tasks } = stage;
      this.emit({ type: 'stage-progress', stage: id, tasks, finished: tasks, running: 0 });
      this.emit({ type: 'stage-finished', stage: id });
      stage.isDone = true;
    }
  }

  private announce(stageId: bigint, tasks: number, label: string | undefined) {
    const stage = { id: this.stages.size, tasks, isDone: false };
    this.stages.set(stageId, stage);
    const name = label ?? `Spark stage ${stageId}`;
    const planned = { id: stage.id, name, role: 'map' as const, operators: [], inputs: [], tasks };
    this.emit({ type: 'stages-planned', stages: [planned], discarded: [] });
    this.emit({ type: 'stage-started', stage: stage.id, tasks });
    return stage;
  }
}
