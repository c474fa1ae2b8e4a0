// The logical plan, which every back end takes. nodes.ts builds nodes, columns.ts deals in their
// column ids, and traversal.ts walks and copies them.
import type { Value } from '../../columns/batch.ts';
import type { AggregateName, AggregateSettings } from '../../expressions/aggregates.ts';
import type { ColumnId, Expression } from '../../expressions/tree.ts';
import type { Notice } from '../../model/notice.ts';
import type { SqlField, SqlType } from '../../model/sql-type.ts';

/** `Column` is an id in a logical plan, and a position in the input in a stage. So too below. */
export interface AggregateCall<Column = number> extends AggregateSettings {
  name: AggregateName;
  /** Input columns; none for `count(*)`. */
  args: Column[];
  distinct: boolean;
  /** The boolean input column of a FILTER clause. */
  filter?: Column;
  type: SqlType;
}

export interface SortKey<Column = number> {
  column: Column;
  descending: boolean;
  nullsFirst: boolean;
}

/**
 * Offsets from the current row, negative before it; null is unbounded.
 * In a `range` frame, 0 takes in the current row's peers, and any other offset is a distance along the
 * one ORDER BY key, in the unit that the key is stored in.
 */
export interface Frame {
  unit: 'rows' | 'range';
  start: number | null;
  end: number | null;
  /** The distances are months, along dates or timestamps. */
  inMonths?: boolean;
}

export type WindowCall<Column = number> =
  | { kind: 'row_number' | 'rank' | 'dense_rank' }
  | { kind: 'ntile'; tiles: number }
  /** `lag` has a negative offset and `lead` a positive one; `fallback` is an input column. */
  | { kind: 'shift'; column: Column; offset: number; fallback?: Column }
  /**
   * The value in the frame's `nth` row, from 1, or back from its end from -1. With `only`, a boolean
   * input column, just the rows where that is true count.
   */
  | { kind: 'pick'; column: Column; nth: number; frame: Frame; only?: Column; fallback?: Column }
  | { kind: 'aggregate'; call: AggregateCall<Column>; frame: Frame };

export interface WindowSpec<Column = number> {
  partitionBy: Column[];
  orderBy: SortKey<Column>[];
  calls: WindowCall<Column>[];
  /** A filter above keeps only rows whose first call, a ranking, is at most this. */
  topRanks?: number;
}

export interface JoinSpec<Column = number> {
  /** A mark join gives each left row once, with whether it has a match. */
  type: 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti' | 'mark' | 'cross';
  /** Columns that must be equal, pairwise and of one type. There may be none. */
  leftKeys: Column[];
  rightKeys: Column[];
  /** For each pair of keys, whether NULL matches NULL. Unstated, it does not. */
  matchesNull?: boolean[];
  /** The rest of ON, over the left columns followed by the right. */
  condition?: Expression;
}

/** A function that the workers know by name, and the plain data that it is called with. */
export interface PartitionCall {
  name: string;
  args: unknown;
}

export interface Recursion {
  key: number;
  name: string;
  mostLevels: number;
  enough?: number;
}

/**
 * The partitions that a program asked for, which its driver makes before a back end sees the plan. Rows
 * go to the one that their key numbers, or to each in turn, or neighbouring partitions merge.
 */
export interface Division {
  way: 'numbered' | 'turns' | 'merge';
  count: number;
  /** The count is only the most, and few rows get fewer. */
  shrinks?: boolean;
}

export interface PlanField extends SqlField {
  id: ColumnId;
}

/**
 * `fields` describes a node's output. A column keeps its id for as long as nodes pass it on, under
 * whatever name; one that a node reads or computes gets a new id. A reference to an id that a node's
 * inputs lack is an outer reference. Nodes are plain data, and are never changed once made.
 */
export type LogicalPlan = { fields: PlanField[] } & (
  | { kind: 'scan'; table: string; columns: number[] }
  | { kind: 'values'; rows: Value[][]; partitions?: number }
  /** `count` integers, `step` apart. Unstated, their partitions follow from their number. */
  | { kind: 'range'; start: bigint; step: bigint; count: number; partitions?: number }
  /** Reads `columns` of a subquery, such as a WITH query, which runs once however many read it. */
  | { kind: 'shared'; name: string; subquery: number; columns: ColumnId[] }
  | { kind: 'filter'; input: LogicalPlan; predicate: Expression }
  | { kind: 'project'; input: LogicalPlan; expressions: Expression[] }
  /** The input's columns, then one item of the array in `column`, then its index if it is `numbered`. */
  | { kind: 'explode'; input: LogicalPlan; column: ColumnId; numbered?: boolean }
  /** The keys, then the calls. DISTINCT is an aggregate without calls. */
  | { kind: 'aggregate'; input: LogicalPlan; keys: ColumnId[]; calls: AggregateCall<ColumnId>[] }
  /** The input's columns, then the calls. */
  | ({ kind: 'window'; input: LogicalPlan } & WindowSpec<ColumnId>)
  /** The left columns, then the right; the left alone for semi and anti joins, or with the mark. */
  | ({ kind: 'join'; left: LogicalPlan; right: LogicalPlan } & JoinSpec<ColumnId>)
  /** Matches its inputs' columns by position, under new ids. */
  | { kind: 'union'; inputs: LogicalPlan[] }
  /**
   * The rows of `anchor`, then those that `step` makes of each level before, until it makes none or
   * there are `enough`. Columns match as in a union. More than `mostLevels` levels are an error.
   */
  | ({ kind: 'recursive'; anchor: LogicalPlan; step: LogicalPlan } & Recursion)
  /** In the step of the recursion `key`, the level before. Once that has run, it is `kept` somewhere. */
  | { kind: 'level'; key: number; name: string; kept?: { stages: number[]; bytes: number } }
  /** Its input, which the join above is asked to broadcast. */
  | { kind: 'broadcast'; input: LogicalPlan }
  /** Stable: ties keep their input order. If it is `local`, each partition is sorted by itself. */
  | { kind: 'sort'; input: LogicalPlan; keys: SortKey<ColumnId>[]; local?: boolean }
  | { kind: 'limit'; input: LogicalPlan; count: number | null; offset: number }
  /** Brings rows with equal keys into one partition. */
  | { kind: 'repartition'; input: LogicalPlan; keys: ColumnId[]; division?: Division }
  /** What a function makes of each partition. `verb` goes into its stage's name, and `phrase` describes it. */
  | {
      kind: 'map-partitions';
      input: LogicalPlan;
      call: PartitionCall;
      phrase: string;
      verb?: string;
      /** It reads no column, and passes on its input's before its own. */
      appends?: boolean;
    }
  /**
   * The input's partitions, kept under `key` by the first job of a session that computes them.
   * With a `label`, the run lists them among its persisted data.
   */
  | { kind: 'persist'; input: LogicalPlan; key: number; name: string; label?: string }
);

export type PlanOf<Kind extends LogicalPlan['kind']> = Extract<LogicalPlan, { kind: Kind }>;

export interface Query {
  root: LogicalPlan;
  /** The uncorrelated plans that expressions and `shared` nodes read. Each may use those before it. */
  subqueries: LogicalPlan[];
  /** What is valid, but likely not what was meant. */
  notices?: Notice[];
}
