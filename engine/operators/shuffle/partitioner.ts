import {
  BATCH_ROWS,
  type Batch,
  type Column,
  type Dictionary,
  type TextColumn,
} from '../../columns/batch.ts';
import { Arena, withScratch } from '../../kernels/arena.ts';
import { HeldBatches, lend, spillSink } from '../batches.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { gatherBatch, isLent, kept } from '../../columns/lending.ts';
import type { Memory, Sink, StoredBatch } from '../operator.ts';
import { stageDictionary } from '../staging.ts';
import { HeavyKeys, type CountedKey } from './heavy-keys.ts';
import { addToSketch } from './key-count.ts';
import { RowHasher } from './row-hasher.ts';
import { scatter } from './scatter.ts';

const MOST_HELD_ROWS = 1 << 19;
const MOST_HELD_BYTES = 32 << 20;
/** Fewer would make blocks so small that handling them outweighs their rows. */
const LEAST_BUCKET_ROWS = 2048;
const LARGE_TEXT_BYTES = 1 << 19;

const hasLargeText = (column: Column): column is TextColumn =>
  column.kind === 'text' && column.dictionary.bytes.length >= LARGE_TEXT_BYTES;

const hasLargeLentText = (column: Column) => hasLargeText(column) && isLent(column.dictionary);

/** Gathers rows until each bucket can be given a large batch, in the order the rows came. */
class HashPartitioner implements Sink {
  readonly borrows = 'dictionaries';
  private readonly held = new HeldBatches();
  /** Holds the hashes, and what was lent of the held rows. */
  private readonly arena = new Arena();
  private readonly hashes: Int32Array[] = [];
  private readonly staged = new Map<Dictionary, Dictionary>();
  private readonly hasher: RowHasher;
  private readonly heavy: HeavyKeys;
  private columnCount = 0;

  constructor(
    private readonly keys: readonly number[],
    private readonly buckets: readonly Sink[],
    private readonly memoryBytes: number,
    seed: number,
    private readonly sketch?: Uint8Array,
  ) {
    this.hasher = new RowHasher(keys, seed);
    this.heavy = new HeavyKeys(keys);
  }

  push(batch: Batch): void {
    if (batch.length === 0) return;
    const { held, arena, buckets } = this;
    const isLong = (rows: number) => rows >= buckets.length * LEAST_BUCKET_ROWS;
    // A combiner's states and the rows it passes through differ in their columns.
    if (batch.columns.length !== this.columnCount || (isLong(held.rows) && this.isNewText(batch)))
      this.flush();
    this.columnCount = batch.columns.length;
    // Sending it on at once spares copying what it was lent.
    const goesNow = isLong(batch.length) && batch.columns.some(hasLargeLentText);
    const rows = this.withStagedKeys(goesNow ? batch : kept(batch, arena));
    const hashes = arena.ints(batch.length);
    this.hasher.hash(rows, hashes);
    if (this.sketch) addToSketch(this.sketch, hashes);
    this.hashes.push(hashes);
    held.add(rows);
    const isFull =
      held.rows >= Math.min(MOST_HELD_ROWS, buckets.length * BATCH_ROWS * 4) ||
      held.bytes >= Math.min(MOST_HELD_BYTES, this.memoryBytes / 2);
    if (goesNow || isFull) this.flush();
  }

  finish(): void {
    this.flush();
    this.hasher.free();
    for (const bucket of this.buckets) bucket.finish();
  }

  heavyKeys(): CountedKey[] {
    return this.heavy.report();
  }

  /** Whether it starts on another large dictionary, which would have to be joined to those of the held rows. */
  private isNewText({ columns }: Batch): boolean {
    const isNew = (column: Column) =>
      hasLargeText(column) && !isLent(column.dictionary) && !this.staged.has(column.dictionary);
    return this.keys.some((key) => isNew(columns[key]!));
  }

  /** The text of a key is read twice, to hash it and to divide it. */
  private withStagedKeys({ length, columns }: Batch): Batch {
    const { staged, arena, keys } = this;
    const near = (column: Column, index: number): Column => {
      if (!keys.includes(index) || !hasLargeText(column) || isLent(column.dictionary))
        return column;
      const { dictionary } = column;
      if (!staged.has(dictionary)) staged.set(dictionary, stageDictionary(dictionary, arena));
      return { ...column, dictionary: staged.get(dictionary)! };
    };
    return { length, columns: columns.map(near) };
  }

  private flush(): void {
    if (this.held.rows === 0) return;
    const batches = this.held.release();
    const hashes = this.arena.join(this.hashes.splice(0));
    this.heavy.observe(batches, hashes);
    operatorKernels().toBuckets(hashes, hashes.length, this.buckets.length);
    scatter(batches, hashes, this.buckets);
    this.staged.clear();
    this.arena.free();
  }
}

/** Sends rows with equal keys to the same bucket. Finishing it finishes every bucket. The keys are added to `sketch`. */
export function hashPartitioner(
  keys: number[],
  buckets: Sink[],
  memory: Pick<Memory, 'memoryBytes'>,
  sketch?: Uint8Array,
): Sink & { heavyKeys(): CountedKey[] } {
  return new HashPartitioner(keys, buckets, memory.memoryBytes, 0, sketch);
}

function hashesOf(batch: Batch, keys: readonly number[], scratch: Arena): Int32Array {
  const [hasher, hashes] = [new RowHasher(keys, 0), scratch.ints(batch.length)];
  hasher.hash(batch, hashes);
  hasher.free();
  return hashes;
}

/** Adds a batch's keys to a sketch, as a partitioner would. */
export function sketchKeys(batch: Batch, keys: readonly number[], sketch: Uint8Array): void {
  withScratch((scratch) => addToSketch(sketch, hashesOf(batch, keys, scratch)));
}

/** Pushes, in their order, the rows that a partitioner would send to the consecutive buckets `wanted`. */
export function pushInBuckets(
  batch: Batch,
  { keys, buckets, wanted }: { keys: number[]; buckets: number; wanted: number[] },
  next: Sink,
): void {
  withScratch((scratch) => {
    const hashes = hashesOf(batch, keys, scratch);
    const listed = scratch.ints(batch.length);
    const count = operatorKernels().listInBuckets(
      hashes,
      batch.length,
      buckets,
      wanted[0]!,
      wanted.at(-1)!,
      listed,
    );
    if (count > 0) lend(gatherBatch(batch, listed.subarray(0, count), scratch), next);
  });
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
    borrows: 'values',
    push: (batch) => partitioner.push(batch),
    finish: () => partitioner.finish(),
  };
}
