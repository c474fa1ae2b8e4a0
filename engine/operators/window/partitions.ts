import type { Batch } from '../../columns/batch.ts';
import type { SortKey } from '../../plan/logical.ts';
import { groupStarts, rowsByGroup } from '../arrays.ts';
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
  const starts = groupStarts(groups, groupCount);
  const ordering = refineByKeys(new Ordering(rowsByGroup(groups, starts), starts), batch, orderBy);
  return { rows: ordering.rows, starts, repeats: ordering.repeats() };
}
