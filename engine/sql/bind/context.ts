import type { ColumnId, Expression } from '../../expressions/tree.ts';
import type { Span } from '../../model/errors.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type { LogicalPlan, PlanField, Query } from '../../plan/logical/logical.ts';
import type { CorrelatedSubquery } from '../../plan/unnest/index.ts';
import type { Term, TermOf } from '../syntax.ts';
import type { DeferredCalls } from './deferred-calls.ts';
import type { BoundRelation, Scope } from './scope.ts';

/** What a query may refer to. */
export interface Catalog {
  tables: ReadonlyMap<string, BoundRelation>;
  /** They hide tables of the same name. Each is planned anew for every query that names it. */
  views?: ReadonlyMap<string, () => Query>;
  /** A parameter's value, as a literal. Refuses one that is unknown. */
  parameter(name: string, span: Span): Expression;
  /** Names a result column that has no alias. Unstated, it is named as it was written. */
  nameOf?(term: Term, place: Place): string;
  /** Arithmetic takes text as a double, as it does outside ANSI mode. */
  textIsDouble?: boolean;
  /** Binds a call of one of the caller's own functions, which hide the engine's. */
  ownCall?(call: TermOf<'call'>, place: Place): Expression | undefined;
}

/** A subquery of an expression, and what it has been made into. */
export interface BoundSubquery {
  plan: LogicalPlan;
  isCorrelated: boolean;
  /** Of the query around it. */
  scope: Scope;
  uses: { use: string; operands: Expression[]; expression: Expression }[];
}

/** A call of `grouping` or `grouping_id`. */
export interface GroupingCall {
  args: Expression[];
  type: SqlType;
  span: Span;
}

/** A SELECT's call of `window` or `session_window`, and the column that it stands for. */
export interface TimeWindow {
  args: Expression[];
  field: PlanField;
  span: Span;
  /** The names that its arguments were bound among, which its own column is not yet one of. */
  scope: Scope;
}

export interface QueryContext extends Catalog {
  source: string;
  /** Grows as subqueries are met. */
  subqueries: LogicalPlan[];
  /** Likewise, what `correlated` expressions stand for. */
  correlated: CorrelatedSubquery[];
  /** The subqueries of expressions over these same `tables`, by their text. */
  boundSubqueries: Map<string, BoundSubquery>;
  /** The tables that hints ask to broadcast. */
  broadcast: string[];
  /** Text in double quotes that is also the name of a column in reach. */
  quotedColumns: Set<string>;
  /** Where each column reference was written, for faults that show only after grouping. */
  spans: WeakMap<Expression, Span>;
  /** Where this query stands in the one around it, whose names it may use too. */
  outer?: Place;
}

export function queryContext(
  catalog: Catalog,
  source: string,
  subqueries: LogicalPlan[],
): QueryContext {
  return {
    ...catalog,
    source,
    subqueries,
    correlated: [],
    boundSubqueries: new Map(),
    broadcast: [],
    quotedColumns: new Set(),
    spans: new WeakMap(),
  };
}

/** Where an expression stands, which decides what it may contain and what its names mean. */
export interface Place {
  context: QueryContext;
  /** Completes "… cannot be used in". */
  clause: string;
  scope: Scope;
  /** The select list's names, tried after `scope`. */
  aliases?: Scope;
  /** Whether a name means an alias although `scope` has this column for it too. */
  prefersAlias?: (column: Expression) => boolean;
  /** Those of the lambdas around the expression, outermost first. */
  variables?: Scope;
  deferred?: DeferredCalls;
  /** By the column that stands for each. */
  groupingCalls?: Map<ColumnId, GroupingCall>;
  timeWindow?: TimeWindow;
  /** For a term of ON that cannot filter one side beforehand: the sides' columns that are constants. */
  inJoin?: { constants: ColumnId[] };
  allows?: readonly ('aggregate' | 'window')[];
}
