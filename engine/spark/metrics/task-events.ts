import type { RunEventBody, TaskIdentity, TaskMetrics } from '../../model/events.ts';
import type { RestTask } from './rest.ts';

/** Spark times the shuffle, and a columnar scan; the rest of a task counts as computing. */
export function taskMetrics({
  duration = 0,
  taskMetrics,
  accumulatorUpdates,
}: RestTask): TaskMetrics {
  const idle = { readMs: 0, computeMs: duration, shuffleMs: 0 };
  if (!taskMetrics)
    return { ...idle, rowsIn: 0, rowsOut: 0, bytesIn: 0, bytesOut: 0, spillBytes: 0 };
  const { inputMetrics: input, outputMetrics: output } = taskMetrics;
  const { shuffleReadMetrics: fetched, shuffleWriteMetrics: written } = taskMetrics;
  const updates = (name: string) =>
    accumulatorUpdates.filter((one) => one.name === name).map((one) => Number(one.update) || 0);

  const shuffleMs = Math.min(duration, fetched.fetchWaitTime + written.writeTime / 1e6);
  const readMs = Math.min(
    duration - shuffleMs,
    updates('scan time').reduce((a, b) => a + b, 0),
  );
  // A last stage hands its rows to the driver, and only its topmost operator has counted them.
  const handsOn = written.recordsWritten + output.recordsWritten > 0;
  return {
    readMs,
    computeMs: duration - shuffleMs - readMs,
    shuffleMs,
    rowsIn: input.recordsRead + fetched.recordsRead,
    rowsOut: handsOn
      ? written.recordsWritten + output.recordsWritten
      : (updates('number of output rows')[0] ?? 0),
    bytesIn: input.bytesRead + fetched.localBytesRead + fetched.remoteBytesRead,
    bytesOut: handsOn ? written.bytesWritten + output.bytesWritten : taskMetrics.resultSize,
    spillBytes: taskMetrics.diskBytesSpilled,
  };
}

/** How an attempt ended, or undefined while it runs. */
export function endOf(task: RestTask, identity: TaskIdentity): RunEventBody | undefined {
  const message = task.errorMessage?.split('\n')[0]!.slice(0, 500) ?? 'Spark stopped the task.';
  switch (task.status) {
    case 'SUCCESS':
      return { type: 'task-finished', ...identity, metrics: taskMetrics(task) };
    case 'FAILED':
      return { type: 'task-failed', ...identity, message };
    case 'KILLED':
      return { type: 'task-discarded', ...identity, message };
    default:
      return undefined;
  }
}
