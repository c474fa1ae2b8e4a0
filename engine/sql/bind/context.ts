import type { Expression } from '../../expressions/tree.ts';
import type { Span } from '../../model/errors.ts';
import type { LogicalPlan, Query } from '../../plan/logical/logical.ts';
import type { DeferredCalls } from './deferred-calls.ts';
import type { BoundRelation, Scope } from './scope.ts';

/** What a query may refer to. */
export interface Catalog {
  tables: ReadonlyMap<string, BoundRelation>;
  /** They hide tables of the same name. Each is planned anew for every query that names it. */
  views?: ReadonlyMap<string, () => Query>;
  /** A parameter's value, as a literal. Refuses one that is unknown. */
  parameter(name: string, span: Span): Expression;
}

export interface QueryContext extends Catalog {
  source: string;
  /** Grows as subqueries are met. */
  subqueries: LogicalPlan[];
  /** Scalar subqueries over these same `tables`, by their text, so that each runs once. */
  scalars: Map<string, Expression>;
  /** Text in double quotes that is also the name of a column in reach. */
  quotedColumns: Set<string>;
  /** Where each column reference was written, for faults that show only after grouping. */
  spans: WeakMap<Expression, Span>;
  /** The columns of the queries around this one, known only so as to refuse them by name. */
  outer: Scope;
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
  deferred?: DeferredCalls;
  allows?: readonly ('aggregate' | 'window' | 'explode')[];
}
