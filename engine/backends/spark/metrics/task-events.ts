import type { RunEventBody, TaskIdentity, TaskMetrics } from '../../../model/events.ts';
import type { RestTask } from './rest.ts';

type TaskEnd = Pick<RestTask, 'status' | 'errorMessage' | 'duration' | 'taskMetrics'>;

/**
 * Spark times a task's shuffle and nothing else, so reading counts as computing. Nor does it count
 * the rows that a last stage hands to the driver.
 */
function measured({ duration = 0, taskMetrics }: TaskEnd): TaskMetrics {
  if (!taskMetrics) {
    const sizes = { rowsIn: 0, rowsOut: 0, bytesIn: 0, bytesOut: 0, spillBytes: 0 };
    return { readMs: 0, computeMs: duration, shuffleMs: 0, ...sizes };
  }
  const { inputMetrics: input, outputMetrics: output } = taskMetrics;
  const { shuffleReadMetrics: fetched, shuffleWriteMetrics: written } = taskMetrics;
  const shuffleMs = Math.min(duration, fetched.fetchWaitTime + written.writeTime / 1e6);
  return {
    readMs: 0,
    computeMs: duration - shuffleMs,
    shuffleMs,
    rowsIn: input.recordsRead + fetched.recordsRead,
    rowsOut: written.recordsWritten + output.recordsWritten,
    bytesIn: input.bytesRead + fetched.localBytesRead + fetched.remoteBytesRead,
    bytesOut: written.bytesWritten + output.bytesWritten,
    spillBytes: taskMetrics.diskBytesSpilled,
  };
}

/** How an attempt ended, or undefined while it runs. */
export function endOf(task: TaskEnd, identity: TaskIdentity): RunEventBody | undefined {
  const message = task.errorMessage?.split('\n')[0]!.slice(0, 500) ?? 'Spark stopped the task.';
  switch (task.status) {
    case 'SUCCESS':
      return { type: 'task-finished', ...identity, metrics: measured(task) };
    case 'FAILED':
      return { type: 'task-failed', ...identity, message };
    case 'KILLED':
      return { type: 'task-discarded', ...identity, message };
    default:
      return undefined;
  }
}
