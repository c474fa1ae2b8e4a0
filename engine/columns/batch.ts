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

/** Numbers, integers within ±2^53, dates as days and timestamps as microseconds since 1970. */
export interface DoubleColumn extends Nullable {
  readonly kind: 'double';
  readonly values: Float64Array;
}

/** Integers of which some may lie past 2^53. One column can be `long` in some batches only. */
export interface LongColumn extends Nullable {
  readonly kind: 'long';
  readonly values: BigInt64Array;
}

export interface BooleanColumn extends Nullable {
  readonly kind: 'boolean';
  readonly values: Uint8Array;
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

export type Column = DoubleColumn | LongColumn | BooleanColumn | TextColumn | ListColumn;

/** Rows as columns. A batch is never changed once made, so anyone may keep it or share its arrays. */
export interface Batch {
  readonly length: number;
  readonly columns: readonly Column[];
}

/** One value off the hot path. An integer is a bigint only past 2^53; dates are their numbers. */
export type Value = null | boolean | number | bigint | string | Value[];

/** Rows per batch between operators: large enough to hide calls, small enough to stay in cache. */
export const BATCH_ROWS = 8192;

/** Rows per batch where it is a view of rows that are in memory already, and so costs none. */
export const SLICE_ROWS = 32_768;

export function columnLength(column: Column): number {
  if (column.kind === 'text') return column.codes.length;
  return column.kind === 'list' ? column.offsets.length - 1 : column.values.length;
}
