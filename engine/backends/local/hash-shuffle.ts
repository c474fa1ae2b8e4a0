import type { Batch, Value } from '../../columns/batch.ts';
import { cellText, toCell } from '../../columns/cells.ts';
import { batchBytes } from '../../columns/codec.ts';
import type { SqlField } from '../../model/sql-type.ts';
import { hashPartitioner, kept, lend } from '../../operators/index.ts';
import type { Sink, TaskContext } from '../../operators/operator.ts';
import type { HashOutput } from '../../plan/physical/stage.ts';
import type { TaskResult } from './task.ts';

/** Splitting less than this would make blocks so small that handling them outweighs their rows. */
const MOST_WHOLE_BYTES = 640 * 1024;

/** The map side of a hash shuffle. It splits its rows as soon as they prove worth splitting. */
export class HashShuffle implements Sink {
  readonly borrows = true;
  private readonly waiting: Batch[] = [];
  private waitingBytes = 0;
  private partitioner: ReturnType<typeof hashPartitioner> | undefined;

  constructor(
    private readonly output: HashOutput,
    private readonly fields: SqlField[],
    private readonly addBucket: () => Sink,
    private readonly context: TaskContext,
  ) {
    if (!output.mayStayWhole) this.split();
  }

  push(batch: Batch): void {
    if (this.partitioner) return lend(batch, this.partitioner);
    this.waiting.push(kept(batch));
    this.waitingBytes += batchBytes(batch);
    if (this.waitingBytes > MOST_WHOLE_BYTES) this.split();
  }

  finish(): void {
    const sink = this.partitioner ?? this.addBucket();
    for (const batch of this.waiting) sink.push(batch);
    sink.finish();
  }

  report(): Pick<TaskResult, 'isWhole' | 'heavyKeys'> {
    if (!this.partitioner) return { isWhole: true };
    const spell = (value: Value, i: number) =>
      cellText(toCell(value, this.fields[this.output.keys[i]!]!.type) ?? '(missing)');
    const heavy = this.partitioner.heavyKeys();
    return { heavyKeys: heavy.map(({ key, rows }) => ({ key: key.map(spell).join(', '), rows })) };
  }

  private split(): void {
    const buckets = Array.from({ length: this.output.buckets }, () => this.addBucket());
    this.partitioner = hashPartitioner(this.output.keys, buckets, this.context);
    for (const batch of this.waiting.splice(0)) this.partitioner.push(batch);
  }
}
