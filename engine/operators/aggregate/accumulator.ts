import type { Column } from '../../columns/batch.ts';
import { doubleColumn } from '../batches.ts';
import type { Arena } from '../kernel/arena.ts';
import { kernel } from '../kernel/kernel.ts';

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
   * Takes in rows. Those that the aggregate skips, such as NULLs, have the group -1; but for an
   * aggregate that keeps values they have been left out.
   */
  add(groups: Int32Array, args: readonly Column[]): void;
  /** Takes in what `states` gave elsewhere. */
  merge(groups: Int32Array, states: readonly Column[]): void;
  states(count: number): Column[];
  results(count: number): Column;
}

/** Flags the groups that `isMissing` picks; null if there are none. */
export function nullsWhere(count: number, isMissing: (group: number) => boolean) {
  let nulls: Uint8Array | null = null;
  for (let group = 0; group < count; group++) {
    if (isMissing(group)) (nulls ??= new Uint8Array(count))[group] = 1;
  }
  return nulls;
}

/** A numeric column's values, with integers past 2^53 rounded. */
export function numbersOf(column: Column): Float64Array {
  if (column.kind === 'double') return column.values;
  if (column.kind === 'long') return Float64Array.from(column.values, Number);
  throw new Error(`Expected numbers, not a ${column.kind} column.`);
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
  kernel().skipRows(groups, flags, skipped, groups.length, kept);
  return kept;
}

/** Group numbers as a column of integers, lent for as long as `scratch` lasts. */
export function groupColumn(groups: Int32Array, scratch: Arena): Column {
  const values = scratch.doubles(groups.length);
  kernel().fromDistances(groups, groups.length, 0, values);
  return doubleColumn(values);
}

/** The inverse of `groupColumn`. */
export function groupsIn(column: Column, scratch: Arena): Int32Array {
  const values = numbersOf(column);
  const groups = scratch.ints(values.length);
  kernel().toDistances(values, values.length, 0, groups);
  return groups;
}
