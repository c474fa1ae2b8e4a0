import { reportError } from '../../model/errors.ts';
import { createOperator } from '../../operators/index.ts';
import type { PartitionFunction, Sink } from '../../operators/operator.ts';
import { BlockWriter } from './blocks.ts';
import { Lease } from './leases.ts';
import { setGauge } from './progress.ts';
import { createOutput, type TaskOutput } from './task-output.ts';
import { feed, type SourceReport } from './task-source.ts';
import type { Task, TaskResult } from './task.ts';
import { WorkerTaskContext } from './worker-task-context.ts';

export type PartitionFunctions = Record<string, PartitionFunction>;

/** Counts the rows that pass, and hands them on inside `around`. */
class Meter {
  rows = 0;

  before(next: Sink, around: (work: () => void) => void): Sink {
    return {
      borrows: next.borrows,
      push: (batch) => {
        this.rows += batch.length;
        around(() => next.push(batch));
      },
      ...(next.pushSelected && {
        pushSelected: (batch) => {
          this.rows += batch.length;
          around(() => next.pushSelected!(batch));
        },
      }),
      bound: () => next.bound?.(),
      preview: (push) => {
        const { rows } = this;
        const hasLearnt = next.preview?.(push) ?? true;
        this.rows = rows;
        return hasLearnt;
      },
      finish: () => around(() => next.finish()),
    };
  }
}

/** Runs one attempt on this worker: source, then steps, then output. */
export async function runTask(task: Task, functions: PartitionFunctions): Promise<TaskResult> {
  const context = new WorkerTaskContext(task);
  const { memory, disk } = context.accounts;
  const isScratch = task.output.kind !== 'result';
  // Kept rows may outlive the job, and what a function reports of them may be a view of their memory.
  const lease = task.output.kind === 'keep' ? undefined : new Lease(task.leasedBytes);
  const writer = new BlockWriter(task.placement, isScratch ? { memory, disk, lease } : { memory });
  const [rowsIn, rowsOut] = [new Meter(), new Meter()];
  let outcome: SourceReport & ReturnType<TaskOutput['report']>;
  try {
    const output = createOutput(task, writer, context);
    let sink = rowsOut.before(output.sink, (work) => {
      context.checkWanted();
      context.stopwatch.during('shuffleMs', work);
    });
    for (const step of task.steps.toReversed()) {
      sink =
        step.kind === 'map-partitions'
          ? await functions[step.call.name]!(step.call.args as never, sink, context)
          : createOperator(step, sink, context);
    }
    sink = rowsIn.before(sink, (work) => {
      context.checkWanted();
      work();
      setGauge(task.gauge, rowsIn.rows, writer.bytesWritten);
    });
    const read = feed(task.source, sink, context);
    outcome = { ...read, ...(read.error ? { buckets: [] } : output.report()) };
  } catch (error) {
    outcome = { bytesIn: 0, buckets: [], error: reportError(error) };
  } finally {
    writer.close();
    context.close();
  }
  const { bytesIn, ...rest } = outcome;
  const metrics = {
    ...context.metrics(),
    rowsIn: rowsIn.rows,
    rowsOut: rowsOut.rows,
    bytesIn,
    bytesOut: writer.bytesWritten,
    ...(task.source.kind === 'cached' && { cached: true }),
  };
  return { ...rest, ...context.said(), metrics, leased: lease?.buffers };
}
