import type { Column, IntColumn } from '../../columns/batch.ts';
import type { Summary } from '../../columns/deferred.ts';
import { withScratch, type Arena } from '../../kernels/arena.ts';
import { copyOf } from '../../kernels/bytes.ts';
import { heap } from '../../kernels/heap.ts';
import type { SqlType } from '../../model/sql-type.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import type { Tally } from './tally.ts';

/**
 * One aggregate call's state for every group. The lifecycle: `reserve`, then `add` or `merge`, any
 * number of times; then `states` or `results`, once. `groups` gives each row's group. It and the
 * columns are only lent.
 */
export interface Accumulator {
  readonly bytes: number;
  /** Makes room for groups numbered below `count`. */
  reserve(count: number): void;
  /**
   * Takes in rows. Those that the aggregate skips, such as NULLs, have the group -1 or have been left
   * out, as they always have for an aggregate that keeps values.
   */
  add(groups: Int32Array, args: readonly Column[]): void;
  /** Takes in the same rows by their totals, if it can. */
  addTotals?(tally: Tally, args: readonly Column[]): boolean;
  /** Takes in so many rows of group 0, none of them skipped, if it needs no more than the summary of its argument. */
  addSummary?(rows: number, summarize: () => Summary | undefined): boolean;
  /** Takes in what `states` gave elsewhere. */
  merge(groups: Int32Array, states: readonly Column[]): void;
  /** With an `arena`, these may lend what they give from it. */
  states(count: number, arena?: Arena): Column[];
  results(count: number, arena?: Arena): Column;
}

/** The groups of one row of group 0, and of two. */
export const ONLY_GROUP = new Int32Array(1);
export const ONLY_GROUP_TWICE = new Int32Array(2);

/** Flags the groups that `isMissing` picks; null if there are none. */
export function nullsWhere(count: number, isMissing: (group: number) => boolean) {
  let nulls: Uint8Array | null = null;
  for (let group = 0; group < count; group++) {
    if (isMissing(group)) (nulls ??= new Uint8Array(count))[group] = 1;
  }
  return nulls;
}

/** The values of a column that the plan has made one of doubles. */
export function numbersOf(column: Column): Float64Array {
  if (column.kind === 'double') return column.values;
  throw new Error(`Expected doubles, not a ${column.kind} column.`);
}

/** Flags the groups that have no values. */
export function nullsOfEmpty(counts: Float64Array): Uint8Array | null {
  return withScratch((scratch) => {
    const nulls = scratch.octets(counts.length);
    return operatorKernels().flagEmpty(counts, counts.length, nulls) ? copyOf(nulls) : null;
  });
}

/** Turns sums into means, in place. */
export function divideByCounts(sums: Float64Array, counts: Float64Array): void {
  if (heap().holds(sums)) operatorKernels().divideByCounts(sums, counts, sums.length);
  else for (let group = 0; group < sums.length; group++) sums[group]! /= counts[group]!;
}

/** `groups`, with -1 for each row whose flag is `skipped`. */
export function withSkipped(
  groups: Int32Array,
  flags: Uint8Array | null,
  skipped: 0 | 1,
  scratch: Arena,
): Int32Array {
  if (!flags) return groups;
  const kept = scratch.ints(groups.length);
  operatorKernels().skipRows(groups, flags, skipped, groups.length, kept);
  return kept;
}

/** Group numbers as a column, so that they can be grouped by and spilled. */
export function groupColumn(groups: Int32Array): IntColumn {
  return { kind: 'int', values: groups, nulls: null };
}

/** Any type that is stored as a `groupColumn` is. */
export const GROUP_TYPE: SqlType = 'date';
