// SQL's aggregate functions. An entry writes its function as an expression over the aggregates that a
// plan can call (aggregates.ts), so it works in groups and over windows, spills, and runs on Spark.
import type { Value } from '../../columns/batch.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type { AggregateName, AggregateSettings, Direction } from '../aggregates.ts';
import type { Expression } from '../tree.ts';

export interface AggregateOptions extends AggregateSettings {
  /** Takes only the rows where this is true. */
  only?: Expression;
  /** In place of what the call says. */
  distinct?: boolean;
}

/** One call of an aggregate function. */
export interface AggregateUse {
  /** As it was written. */
  name: string;
  /** Its arguments, and then the keys of WITHIN GROUP. Below, `index` is a place among these. */
  args: Expression[];
  /** The direction of each of those keys. */
  order: Direction[];
  distinct: boolean;
  /** IGNORE NULLS or RESPECT NULLS, if it has either. */
  ignoresNulls?: boolean;
  /** The value of an argument that must be known before the run, as the given type. */
  constant(index: number, what: string, type: SqlType): Value;
  /** Points at an argument, or else at the whole call. */
  refuse(message: string, index?: number): never;
  /** What an aggregate gives for the call's group or frame, under its DISTINCT and FILTER. */
  aggregate(
    name: AggregateName,
    args: Expression[],
    type: SqlType,
    options?: AggregateOptions,
  ): Expression;
}

export interface AggregateEntry {
  name: string;
  aliases?: string[];
  /** The arguments as the reference shows them. */
  usage: string;
  help: string;
  /** The least and the most arguments. */
  arity: readonly [number, number];
  /** Whether it takes WITHIN GROUP (ORDER BY …). */
  withinGroup?: 'optional' | 'required';
  /** Whether it takes IGNORE NULLS and RESPECT NULLS. */
  choosesNulls?: true;
  define: (use: AggregateUse) => Expression;
}
