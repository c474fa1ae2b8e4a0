import { orderByGroup } from '../group-order.ts';
import { withScratch } from '../kernel/arena.ts';
import type { Sink } from '../operator.ts';
import type { StagedRows } from '../staged-rows.ts';

/** Pushes to each sink, as one batch and in their order, the rows that `buckets` assigns to it. */
export function scatter(staged: StagedRows, buckets: Int32Array, sinks: readonly Sink[]): void {
  withScratch((scratch) => {
    const { starts, rows } = orderByGroup(buckets, sinks.length, scratch);
    sinks.forEach((sink, bucket) => {
      const own = rows.subarray(starts[bucket], starts[bucket + 1]);
      if (own.length > 0) sink.push(staged.take(own));
    });
  });
}
