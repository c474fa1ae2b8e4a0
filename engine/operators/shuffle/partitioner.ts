import { BATCH_ROWS, type Batch } from '../../columns/batch.ts';
import { withCapacity } from '../arrays.ts';
import { HeldBatches, spillSink } from '../batches.ts';
import type { Sink, StoredBatch, Memory } from '../operator.ts';
import { HeavyKeys, type HeavyKey } from './heavy-keys.ts';
import { RowHasher } from './row-hasher.ts';
import { scatter } from './scatter.ts';

const MOST_HELD_ROWS = 1 << 19;
const MOST_HELD_BYTES = 32 << 20;

/** Gathers rows until each bucket can be given a large batch, in the order the rows came. */
class HashPartitioner implements Sink {
  private readonly held = new HeldBatches();
  private readonly hasher: RowHasher;
  private readonly heavy: HeavyKeys;
  private hashes = new Int32Array(0);
  private columnCount = 0;

  constructor(
    keys: readonly number[],
    private readonly buckets: readonly Sink[],
    private readonly memoryBytes: number,
    seed: number,
  ) {
    this.hasher = new RowHasher(keys, seed);
    this.heavy = new HeavyKeys(keys);
  }

  push(batch: Batch): void {
    if (batch.length === 0) return;
    // A combiner's states and the rows it passes through differ in their columns.
    if (batch.columns.length !== this.columnCount) this.flush();
    this.columnCount = batch.columns.length;
    const { held } = this;
    this.hashes = withCapacity(this.hashes, held.rows + batch.length);
    this.hasher.hash(batch, this.hashes.subarray(held.rows, held.rows + batch.length));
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
    const hashes = this.hashes.subarray(0, this.held.rows);
    const batches = this.held.release();
    this.heavy.observe(batches, hashes);
    scatter(batches, toBuckets(hashes, this.buckets.length), this.buckets);
  }
}

/** Overwrites each hash with its bucket: the top 20 bits, scaled to `count` (at most 4096). */
function toBuckets(hashes: Int32Array, count: number): Int32Array {
  for (let row = 0; row < hashes.length; row++) {
    hashes[row] = Math.imul(hashes[row]! >>> 12, count) >>> 20;
  }
  return hashes;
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
