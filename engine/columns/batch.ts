// Rows as columns. Every type has one storage (see storage.ts), so an operator that handles the
// kinds of column below handles every type.
import type { Values } from '../kernels/bytes.ts';
import type { DeferredColumn } from './deferred.ts';

/**
 * UTF-8 strings laid end to end: entry `i` is `bytes[offsets[i]..offsets[i + 1]]`.
 * Entries may repeat, and may be unused. Batches cut from one chunk share one dictionary object,
 * so work done per entry can be remembered by the object's identity.
 */
export interface Dictionary {
  readonly bytes: Uint8Array;
  readonly offsets: Int32Array;
}

interface Nullable {
  /** 1 where the row is missing; null where none is. A missing row's value means nothing. */
  readonly nulls: Uint8Array | null;
}

export interface BooleanColumn extends Nullable {
  readonly kind: 'boolean';
  readonly values: Uint8Array;
}

export interface IntColumn extends Nullable {
  readonly kind: 'int';
  readonly values: Int32Array;
}

export interface LongColumn extends Nullable {
  readonly kind: 'long';
  readonly values: BigInt64Array;
}

export interface DoubleColumn extends Nullable {
  readonly kind: 'double';
  readonly values: Float64Array;
}

export interface TextColumn extends Nullable {
  readonly kind: 'text';
  /** Every code names an entry, a missing row's too. */
  readonly codes: Int32Array;
  readonly dictionary: Dictionary;
}

/** Row `i` holds `items[offsets[i]..offsets[i + 1]]`; the first offset need not be 0. */
export interface ListColumn extends Nullable {
  readonly kind: 'list';
  readonly offsets: Int32Array;
  readonly items: Column;
}

/**
 * One column for each field, which order the rows from the first to the last. A 128-bit integer is
 * kept the same way, as its upper half and then its lower half less 2^63, so that it orders as a
 * struct of two longs does and needs no operator of its own.
 */
export interface StructColumn extends Nullable {
  readonly kind: 'struct' | 'int128';
  readonly length: number;
  readonly fields: readonly Column[];
}

export type NumberColumn = IntColumn | LongColumn | DoubleColumn;
/** Has one element of one array for each row. */
export type FlatColumn = BooleanColumn | NumberColumn | TextColumn;
export type NestedColumn = ListColumn | StructColumn;
export type Column = FlatColumn | NestedColumn;

/** Never changed once made. It may be lent, and then lasts only for a call: see lending.ts. */
export interface Batch {
  readonly length: number;
  readonly columns: readonly Column[];
}

/**
 * A batch whose rows have yet to be gathered. Row `i` of column `c` is `columns[c]` at
 * `selections[c][i]`, or at `i` if it has no selection vector. A filter, a join and an explode give
 * these, so that a column is only gathered where it is read.
 */
export interface SelectedBatch {
  readonly length: number;
  readonly columns: readonly (Column | DeferredColumn)[];
  readonly selections: readonly (Int32Array | null)[];
}

/** A whole number off the hot path: a bigint only past 2^53. */
export type Integer = number | bigint;

/**
 * One value off the hot path, as it is stored (see storage.ts): dates, times, intervals and decimals
 * are integers, a struct is its fields, and a map is its `[key, value]` pairs.
 */
export type Value = null | boolean | Integer | string | Value[];

/** Rows per batch between operators: large enough to hide calls, small enough to stay in cache. */
export const BATCH_ROWS = 8192;

/** Rows per batch where it is a view of rows that are in memory already, and so costs none. */
export const SLICE_ROWS = 32_768;

/** Rows per batch for steps that only narrow a selection vector. Each batch costs much the same in calls, whatever its size. */
export const SELECTION_ROWS = 524_288;

export function isNested(column: Column): column is NestedColumn {
  return column.kind === 'list' || 'fields' in column;
}

export function isNumbers(column: Column): column is NumberColumn {
  return column.kind === 'double' || column.kind === 'long' || column.kind === 'int';
}

/** A flat column's values, or its codes. */
export function rowArray(column: FlatColumn): Values {
  return column.kind === 'text' ? column.codes : column.values;
}

/** A column like `model`, with other values or codes in an array of the same type. */
export function withRowArray(
  model: FlatColumn,
  array: Values,
  nulls: Uint8Array | null,
): FlatColumn {
  if (model.kind === 'text')
    return { kind: 'text', codes: array as Int32Array, dictionary: model.dictionary, nulls };
  return { kind: model.kind, values: array, nulls } as FlatColumn;
}

export function columnLength(column: Column): number {
  if (column.kind === 'list') return column.offsets.length - 1;
  return isNested(column) ? column.length : rowArray(column).length;
}
