import type { Batch, Value } from '../../columns/batch.ts';
import { cellText, toCell } from '../../columns/cells.ts';
import { batchBytes } from '../../columns/codec.ts';
import type { SqlField } from '../../model/sql-type.ts';
import {
  emptySketch,
  estimateKeys,
  hashPartitioner,
  kept,
  lend,
  sketchKeys,
} from '../../operators/index.ts';
import type { Sink, TaskContext } from '../../operators/operator.ts';
import type { HashOutput } from '../../plan/physical/stage.ts';
import type { TaskResult } from './task.ts';

/** Splitting less than this would make blocks so small that handling them outweighs their rows. */
const MOST_WHOLE_BYTES = 640 * 1024;
/** Where keys are counted, they decide: if a stage has no more than this, none of its tasks has, and no combiner fails its trial. */
export const MOST_WHOLE_KEYS = 32_768;
const MOST_WAITING_BYTES = 64 * 2 ** 20;

/** The map side of a hash shuffle. It splits its rows as soon as they prove worth splitting. */
export class HashShuffle implements Sink {
  readonly borrows = 'dictionaries';
  private readonly waiting: Batch[] = [];
  private waitingBytes = 0;
  private readonly keySketch: Uint8Array | undefined;
  private partitioner: ReturnType<typeof hashPartitioner> | undefined;

  constructor(
    private readonly output: HashOutput,
    private readonly fields: SqlField[],
    private readonly addBucket: () => Sink,
    private readonly context: TaskContext,
  ) {
    this.keySketch = output.countsKeys ? emptySketch() : undefined;
    if (!output.mayStayWhole) this.split();
  }

  push(batch: Batch): void {
    if (this.partitioner) return lend(batch, this.partitioner);
    if (this.staysWhole(batch)) return void this.waiting.push(kept(batch));
    this.split();
    this.push(batch);
  }

  finish(): void {
    const sink = this.partitioner ?? this.addBucket();
    for (const batch of this.waiting) sink.push(batch);
    sink.finish();
  }

  report(): Pick<TaskResult, 'isWhole' | 'keySketch' | 'heavyKeys'> {
    const { keySketch } = this;
    if (!this.partitioner) return { isWhole: true, keySketch };
    const spell = (value: Value, i: number) =>
      cellText(toCell(value, this.fields[this.output.keys[i]!]!.type) ?? '(missing)');
    const heavy = this.partitioner.heavyKeys();
    return {
      keySketch,
      heavyKeys: heavy.map(({ key, rows }) => ({ key: key.map(spell).join(', '), rows })),
    };
  }

  private staysWhole(batch: Batch): boolean {
    const { keySketch, context } = this;
    this.waitingBytes += batchBytes(batch);
    if (!keySketch) return this.waitingBytes <= MOST_WHOLE_BYTES;
    const room = Math.max(MOST_WHOLE_BYTES, Math.min(MOST_WAITING_BYTES, context.memoryBytes));
    // A combiner's batch has each key once, so a long one need not be counted.
    if (this.waitingBytes > room || batch.length > MOST_WHOLE_KEYS * 2) return false;
    sketchKeys(batch, this.output.keys, keySketch);
    return estimateKeys([keySketch]) <= MOST_WHOLE_KEYS;
  }

  private split(): void {
    const buckets = Array.from({ length: this.output.buckets }, () => this.addBucket());
    this.partitioner = hashPartitioner(this.output.keys, buckets, this.context, this.keySketch);
    for (const batch of this.waiting.splice(0)) this.partitioner.push(batch);
  }
}
