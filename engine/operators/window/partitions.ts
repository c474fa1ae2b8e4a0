import type { Batch } from '../../columns/batch.ts';
import type { SortKey } from '../../plan/logical/logical.ts';
import { orderByGroup } from '../group-order.ts';
import { withScratch } from '../../kernels/arena.ts';
import { Ordering } from '../sort/ordering.ts';
import { refineByKeys } from '../sort/sort-rows.ts';

/** Whole window partitions in order, one after another. */
export interface Partitions {
  /** Where each partition starts, then where the last one ends. */
  starts: Int32Array;
  /** 1 where a row ties with the one before it, in the same partition. */
  repeats: Uint8Array;
}

/** Orders rows by their partition's number in `groups`, then by `orderBy`. */
export function sortPartitions(
  batch: Batch,
  groups: Int32Array,
  groupCount: number,
  orderBy: readonly SortKey[],
): Partitions & { rows: Int32Array } {
  return withScratch((scratch) => {
    const order = orderByGroup(groups, groupCount, scratch);
    const ordering = refineByKeys(new Ordering(order, scratch), batch, orderBy);
    const starts = order.starts.slice();
    return { rows: ordering.rows().slice(), starts, repeats: ordering.repeats().slice() };
  });
}
