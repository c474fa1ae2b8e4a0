// A task that is one call of a function, which reads and writes blocks as it sees fit.
import { join } from 'node:path';
import { reportError } from '../../model/errors.ts';
import type { TaskMetrics } from '../../model/events.ts';
import type { PartitionCall } from '../../plan/logical/logical.ts';
import { BlockWriter, type Block } from './blocks.ts';
import { setGauge } from './progress.ts';
import type { Task, TaskResult } from './task.ts';
import { WorkerTaskContext } from './worker-task-context.ts';

type Counts = Pick<TaskMetrics, 'rowsIn' | 'rowsOut' | 'bytesIn'>;

export class CallContext extends WorkerTaskContext {
  readonly counts: Counts = { rowsIn: 0, rowsOut: 0, bytesIn: 0 };
  readonly output: BlockWriter;
  private readonly writers: BlockWriter[] = [];
  private readonly room: { bytes: number };

  constructor(readonly order: Task) {
    super(order);
    this.room = { bytes: order.placement.memoryBytes };
    this.output = new BlockWriter(order.placement, this.accounts, this.room);
  }

  /** For blocks that are dropped apart from the task's output, and so need a file of their own. */
  newWriter(onDisk: boolean): BlockWriter {
    const { placement } = this.order;
    const file = `${placement.file}.${this.writers.length}`;
    const room = onDisk ? { bytes: 0 } : this.room;
    const writer = new BlockWriter({ ...placement, file }, this.accounts, room);
    this.writers.push(writer);
    return writer;
  }

  /** A path among the run's scratch files that is this attempt's alone. */
  scratchPath(name: string): string {
    return join(this.order.spill.folder, `${this.order.spill.file}.${name}`);
  }

  countRead(rows: number, bytes: number): void {
    this.checkWanted();
    this.counts.bytesIn += bytes;
    setGauge(this.order.gauge, (this.counts.rowsIn += rows), this.output.bytesWritten);
  }

  override close(): void {
    for (const writer of [this.output, ...this.writers]) writer.close();
    super.close();
  }
}

/** Gives the lists of blocks that the task leaves behind. */
export type TaskFunction = (args: never, context: CallContext) => Promise<Block[][]>;

export async function runCall(
  task: Task,
  { name, args }: PartitionCall,
  functions: Record<string, TaskFunction>,
): Promise<TaskResult> {
  const context = new CallContext(task);
  const outcome = await functions[name]!(args as never, context).then(
    (buckets) => ({ buckets }),
    (error: unknown) => ({ buckets: [], error: reportError(error) }),
  );
  context.close();
  const bytesOut = context.output.bytesWritten;
  const metrics = { ...context.metrics(), ...context.counts, bytesOut };
  return { ...outcome, ...context.said(), metrics };
}
