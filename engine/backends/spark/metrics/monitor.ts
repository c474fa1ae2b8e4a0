import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RunEventBody } from '../../../model/events.ts';
import type { Execution } from '../../backend.ts';
import type { OperationOptions } from '../connect/operation.ts';
import type { UiConnection } from './connect-ui.ts';
import { JobFollower } from './job-follower.ts';
import { ProgressFollower } from './progress-follower.ts';
import { executorName } from './stage-follower.ts';

const POLL_MS = 300;
/** How long the end of a run waits for the REST API to catch up. */
const SETTLE_MS = 5000;

/** Reports what a run does on the cluster as events. Nothing that goes wrong here fails the run. */
export class Monitor {
  private readonly labels = new Map<string, string | undefined>();
  private readonly follower: JobFollower | ProgressFollower;
  /** Stages that Connect has reported tasks of, which the REST API must therefore come to show. */
  private readonly expected = new Set<number>();
  private readonly stopper = new AbortController();
  private readonly polling: Promise<void> | undefined;
  private pending: { event: RunEventBody; time: number }[] = [];

  constructor(
    private readonly run: Pick<Execution, 'emit' | 'now'>,
    connection: UiConnection,
  ) {
    const active = connection.executors.filter(({ isActive }) => isActive);
    const executors = active.map(({ id }) => executorName(id));
    const cores = active.reduce((sum, { totalCores }) => sum + totalCores, 0);
    run.emit({ type: 'run-started', engine: 'spark', executors, cores, stages: [] }, 0);
    if (!connection.ui) {
      this.notice(connection.message);
      this.follower = new ProgressFollower(run.emit);
      return;
    }
    const began = Date.now() - run.now();
    this.follower = new JobFollower(
      connection.ui,
      connection.executors,
      this.labels,
      (event, at) => {
        this.pending.push({
          event,
          time: Math.min(Math.max(0, Math.round(at - began)), run.now()),
        });
      },
    );
    this.polling = this.pollUntilStopped(this.follower);
  }

  /** The options that make an operation's stages part of the run, named `label` if it is given. */
  watch(label?: string): OperationOptions {
    const { follower, expected } = this;
    const tag = `stagelight-${randomUUID()}`;
    this.labels.set(tag, label);
    return {
      tag,
      onProgress(progress) {
        if (follower instanceof ProgressFollower) return follower.follow(progress, label);
        for (const { stageId, numCompletedTasks } of progress.stages) {
          if (numCompletedTasks > 0) expected.add(Number(stageId));
        }
      },
    };
  }

  /** Records the last events. `succeeded` says that every watched operation ran to its end. */
  async close(succeeded: boolean): Promise<void> {
    const { follower } = this;
    this.stopper.abort();
    await this.polling;
    if (follower instanceof ProgressFollower) return succeeded ? follower.finish() : undefined;

    const deadline = Date.now() + (succeeded ? SETTLE_MS : SETTLE_MS / 5);
    while (Date.now() < deadline) {
      const isSettled = await this.poll(follower);
      if (isSettled && [...this.expected].every((stage) => follower.hasSeen(stage))) return;
      await sleep(30);
    }
    if (succeeded)
      this.notice("Spark's UI did not report every task, so some figures are missing.");
  }

  private async pollUntilStopped(follower: JobFollower): Promise<void> {
    const { signal } = this.stopper;
    while (await sleep(POLL_MS, true, { signal }).catch(() => false)) {
      if (this.labels.size > 0) await this.poll(follower);
    }
  }

  private async poll(follower: JobFollower): Promise<boolean> {
    const isSettled = await follower.poll().catch(() => false);
    const events = this.pending.sort((a, b) => a.time - b.time);
    this.pending = [];
    for (const { event, time } of events) this.run.emit(event, time);
    return isSettled;
  }

  private notice(message: string): void {
    this.run.emit({ type: 'notice', notice: { code: 'spark-metrics-missing', message } });
  }
}
