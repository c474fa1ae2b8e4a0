import type { Value } from '../../columns/batch.ts';
import type { Expression } from '../../expressions/tree.ts';
import type { SqlType, SqlField } from '../../model/sql-type.ts';
import type { Notice } from '../../model/notice.ts';

export type AggregateName =
  | 'count'
  | 'sum'
  | 'avg'
  | 'min'
  | 'max'
  | 'stddev_samp'
  | 'stddev_pop'
  | 'var_samp'
  | 'var_pop'
  | 'corr'
  | 'percentile'
  | 'percentile_approx'
  | 'min_by'
  | 'max_by'
  | 'collect_list'
  | 'collect_set';

export interface AggregateCall {
  name: AggregateName;
  /** Input columns; none for `count(*)`. */
  args: number[];
  distinct: boolean;
  /** The boolean input column of a FILTER clause. */
  filter?: number;
  /** For the percentiles; `median` is `percentile` at 0.5. */
  fraction?: number;
  type: SqlType;
}

export interface SortKey {
  column: number;
  descending: boolean;
  nullsFirst: boolean;
}

/**
 * Offsets from the current row, negative before it; null is unbounded.
 * A `range` frame's bounds are null or 0, and 0 takes in the current row's peers.
 */
export interface Frame {
  unit: 'rows' | 'range';
  start: number | null;
  end: number | null;
}

export type WindowCall =
  | { kind: 'row_number' | 'rank' | 'dense_rank' }
  | { kind: 'ntile'; tiles: number }
  /** `lag` has a negative offset and `lead` a positive one; `fallback` is an input column. */
  | { kind: 'shift'; column: number; offset: number; fallback?: number }
  | { kind: 'aggregate'; call: AggregateCall; frame: Frame };

export interface WindowSpec {
  partitionBy: number[];
  orderBy: SortKey[];
  calls: WindowCall[];
  /** A filter above keeps only rows whose first call, a ranking, is at most this. */
  topRanks?: number;
}

export interface JoinSpec {
  type: 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti' | 'cross';
  /** Columns that must be equal, pairwise and of one type. There may be none. */
  leftKeys: number[];
  rightKeys: number[];
  /** The rest of ON, over the left columns followed by the right. */
  condition?: Expression;
}

export interface ScriptSpec {
  /** The job's whole source, so that errors give its line numbers. */
  source: string;
  params: Record<string, unknown>;
}

export interface KMeansSpec {
  k: number;
  centroids?: number[][];
  iterations: number;
  seed: number;
}

/** `fields` describes a node's output. Nodes are plain data, and are never changed once made. */
export type LogicalPlan = { fields: SqlField[] } & (
  | { kind: 'scan'; table: string; columns: number[] }
  | { kind: 'values'; rows: Value[][] }
  | { kind: 'filter'; input: LogicalPlan; predicate: Expression }
  | { kind: 'project'; input: LogicalPlan; expressions: Expression[] }
  /** The input's columns, then one item of the array in `column`. */
  | { kind: 'explode'; input: LogicalPlan; column: number }
  /** The keys, then the calls. DISTINCT is an aggregate without calls. */
  | { kind: 'aggregate'; input: LogicalPlan; keys: number[]; calls: AggregateCall[] }
  /** The input's columns, then the calls. */
  | ({ kind: 'window'; input: LogicalPlan } & WindowSpec)
  /** The left columns, then the right; the left alone for semi and anti joins. */
  | ({ kind: 'join'; left: LogicalPlan; right: LogicalPlan } & JoinSpec)
  | { kind: 'union'; inputs: LogicalPlan[] }
  /** Stable: ties keep their input order. */
  | { kind: 'sort'; input: LogicalPlan; keys: SortKey[] }
  | { kind: 'limit'; input: LogicalPlan; count: number | null; offset: number }
  /** Only ever the root. Its `fields` are empty: they follow from what the script emits. */
  | ({ kind: 'script'; input: LogicalPlan } & ScriptSpec)
  /** Only ever the root. The input is the feature columns, as numbers. */
  | ({ kind: 'k-means'; input: LogicalPlan } & KMeansSpec)
);

export type PlanOf<Kind extends LogicalPlan['kind']> = Extract<LogicalPlan, { kind: Kind }>;

export interface Query {
  root: LogicalPlan;
  /** Uncorrelated plans of one column. Each may use those before it. */
  subqueries: LogicalPlan[];
  /** What is valid, but likely not what was meant. */
  notices?: Notice[];
}
