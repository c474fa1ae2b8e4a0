import { createOperator, prepareSteps } from '../../operators/index.ts';
import type { Sink } from '../../operators/operator.ts';
import { BlockWriter } from './blocks.ts';
import type { Task, TaskResult } from './task.ts';
import { createOutput } from './task-output.ts';
import { feed } from './task-source.ts';
import { WorkerTaskContext } from './worker-task-context.ts';

/** Counts the rows that pass, and hands them on inside `around`. */
function metered(next: Sink, around = (work: () => void) => work()): Sink & { rows: number } {
  return {
    rows: 0,
    borrows: next.borrows,
    push(batch) {
      this.rows += batch.length;
      around(() => next.push(batch));
    },
    finish: () => around(() => next.finish()),
  };
}

/** Runs one attempt on this worker: source, then steps, then output. */
export async function runTask(task: Task): Promise<TaskResult> {
  const context = new WorkerTaskContext(task);
  const writer = new BlockWriter(task.placement);
  try {
    await prepareSteps(task.steps);
    const output = createOutput(task, writer, context);
    const last = metered(output.sink, (work) => context.stopwatch.during(output.activity, work));
    const first = metered(
      task.steps.reduceRight<Sink>((next, step) => createOperator(step, next, context), last),
    );
    const { bytesIn, ...read } = feed(task.source, first, context);
    const written = output.report();
    const metrics = {
      ...context.metrics(),
      rowsIn: first.rows,
      rowsOut: last.rows,
      bytesIn,
      bytesOut: writer.bytesWritten,
      ...(task.source.kind === 'cached' && { cached: true }),
    };
    return { ...read, ...written, ...context.scriptReport(), metrics };
  } finally {
    writer.close();
    context.close();
  }
}
