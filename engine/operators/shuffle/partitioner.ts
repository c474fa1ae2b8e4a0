import { BATCH_ROWS, type Batch } from '../../columns/batch.ts';
import { HeldBatches, pickColumns, spillSink } from '../batches.ts';
import { withScratch } from '../kernel/arena.ts';
import { kernel } from '../kernel/kernel.ts';
import type { Sink, StoredBatch, Memory } from '../operator.ts';
import { StagedRows } from '../staged-rows.ts';
import { hashRows } from './hash-rows.ts';
import { HeavyKeys, type HeavyKey } from './heavy-keys.ts';
import { scatter } from './scatter.ts';

const MOST_HELD_ROWS = 1 << 19;
const MOST_HELD_BYTES = 32 << 20;

/** Gathers rows until each bucket can be given a large batch, in the order the rows came. */
class HashPartitioner implements Sink {
  private readonly held = new HeldBatches();

  private readonly heavy: HeavyKeys;

  private columnCount = 0;

  constructor(
    private readonly keys: readonly number[],
    private readonly buckets: readonly Sink[],
    private readonly memoryBytes: number,
    private readonly seed: number,
  ) {
    this.heavy = new HeavyKeys(keys);
  }

  push(batch: Batch): void {
    if (batch.length === 0) return;
    // A combiner's states and the rows it passes through differ in their columns.
    if (batch.columns.length !== this.columnCount) this.flush();
    this.columnCount = batch.columns.length;
    const { held } = this;

    held.add(batch);
    const isFull =
      held.rows >= Math.min(MOST_HELD_ROWS, this.buckets.length * BATCH_ROWS * 4) ||
      held.bytes >= Math.min(MOST_HELD_BYTES, this.memoryBytes / 2);
    if (isFull) this.flush();
  }

  finish(): void {
    this.flush();
    for (const bucket of this.buckets) bucket.finish();
  }

  heavyKeys(): HeavyKey[] {
    return this.heavy.report();
  }

  private flush(): void {
    if (this.held.rows === 0) return;
    const batches = this.held.release();
    withScratch((scratch) => {
      const staged = new StagedRows(batches, scratch);
      const hashes = hashRows(pickColumns(staged.batch, this.keys), this.seed, scratch);
      this.heavy.observe(batches, hashes);
      kernel().toBuckets(hashes, hashes.length, this.buckets.length);
      scatter(staged, hashes, this.buckets);
    });
  }
}

/** Sends rows with equal keys to the same bucket. Finishing it finishes every bucket. */
export function hashPartitioner(
  keys: number[],
  buckets: Sink[],
  memory: Memory,
): Sink & { heavyKeys(): HeavyKey[] } {
  return new HashPartitioner(keys, buckets, memory.memoryBytes, 0);
}

/** Rows set aside on disk by key, for an operator to take up one partition at a time. */
export interface SpilledPartitions extends Sink {
  /** Complete once the sink is finished. */
  readonly partitions: readonly StoredBatch[][];
}

/** `depth` is how often these rows were spilled before; each time they are split differently. */
export function spillByKey(
  keys: readonly number[],
  count: number,
  depth: number,
  memory: Memory,
): SpilledPartitions {
  const partitions = Array.from({ length: count }, (): StoredBatch[] => []);
  const sinks = partitions.map((partition) => spillSink(partition, memory));
  const partitioner = new HashPartitioner(keys, sinks, memory.memoryBytes / 2, depth + 1);
  return {
    partitions,
    push: (batch) => partitioner.push(batch),
    finish: () => partitioner.finish(),
  };
}
