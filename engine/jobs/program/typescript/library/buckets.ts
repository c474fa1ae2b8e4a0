// Deals a task's records to the partitions of a shuffle, and passes each partition's on in batches.
import { dealerOf, type Partitioner } from './calls.ts';
import { BATCH_RECORDS, type Batch, type Pair } from './records.ts';

/** All buckets together hold at most about this many records that are not yet written. */
const MOST_WAITING = 65_536;

export class Buckets {
  private readonly waiting: Batch[];
  private readonly most: number;
  private readonly bucketOf: (record: unknown) => number;
  /** Small whole keys are then their own hash, and are spared three calls. */
  private readonly isPlainHash: boolean;

  /** `from` is the partition that the records come from. */
  constructor(
    to: Partitioner,
    from: number,
    private readonly write: (bucket: number, batch: Batch) => void,
  ) {
    this.waiting = Array.from({ length: to.partitions }, () => []);
    this.most = Math.min(BATCH_RECORDS, Math.ceil(MOST_WAITING / to.partitions));
    this.bucketOf = dealerOf(to, from);
    this.isPlainHash = to.kind === 'hash' && !to.f;
  }

  add(batch: Batch): void {
    const { waiting, most, bucketOf, isPlainHash } = this;
    const partitions = waiting.length;
    for (let i = 0, count = batch.length; i < count; i++) {
      const record = batch[i] as Pair | undefined;
      const key = isPlainHash && typeof record === 'object' && record?.length === 2 && record[0];
      const isSmall = typeof key === 'number' && (key & 0x7fffffff) === key;
      const bucket = isSmall ? (key | 0) % partitions : bucketOf(record);
      if (waiting[bucket]!.push(record) < most) continue;
      this.write(bucket, waiting[bucket]!);
      waiting[bucket] = [];
    }
  }

  flush(): void {
    this.waiting.forEach((batch, bucket) => this.write(bucket, batch));
  }
}
