// Late materialisation. A scan of the cache and the build side of a join give columns that have yet to
// be read, so a row that a later step drops costs nothing in the columns which that step did not test.
import type { Arena } from '../kernels/arena.ts';
import type { BooleanColumn, Column, Integer } from './batch.ts';

export interface Limit {
  value: Integer;
  isOpen: boolean;
}

/** Of a column's stored numbers. A missing value is in no range. */
export interface Range {
  low?: Limit;
  high?: Limit;
}

export function isBelow(value: Integer, { low }: Range): boolean {
  return low !== undefined && (low.isOpen ? value <= low.value : value < low.value);
}

export function isAbove(value: Integer, { high }: Range): boolean {
  return high !== undefined && (high.isOpen ? value >= high.value : value > high.value);
}

/** Integers from `least` to `least + span`, each with bit `(key - least) & mask` of `words` set. If `span < mask`, no other bit is. */
export interface KeyBits {
  least: bigint;
  span: bigint;
  mask: number;
  words: Uint32Array;
}

/** The positions, among the rows tested, of those that pass; undefined where there is no quick way to tell. */
export type Passing = Int32Array | 'all' | undefined;

/** What it gives is lent from `scratch`. */
export type ValueTest = (values: Column, scratch: Arena) => BooleanColumn;

/** Of some numbers, none of which is missing. */
export interface Summary {
  /** The least and the greatest. */
  ends: Column;
  /** Of integers. */
  total?: bigint;
}

/** Its methods take some of its rows, or null for all. What they give is lent from `scratch`. */
export interface DeferredColumn {
  readonly kind: 'deferred';
  /** Null if no row is missing. */
  readonly nulls: Uint8Array | null;
  read(rows: Int32Array | null, scratch: Arena): Column;
  slice(start: number, end: number): DeferredColumn;
  within?(range: Range, rows: Int32Array | null, scratch: Arena): Passing;
  /** How many of all its rows could be in the range, if it knows where they would lie. */
  mostWithin?(range: Range): number | undefined;
  /** By a test that cannot fail, which it may run on each value that it could hold in place of each row. A missing row fails. */
  meeting?(test: ValueTest, rows: Int32Array | null, scratch: Arena): Passing;
  /** For one row or more, if it can be had without reading them. */
  summary?(rows: Int32Array | null, scratch: Arena): Summary | undefined;
  among?(keys: KeyBits, rows: Int32Array | null, scratch: Arena): Passing;
}
