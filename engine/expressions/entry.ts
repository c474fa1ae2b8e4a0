import type { Column } from '../columns/batch.ts';
import type { Rows } from '../columns/rows.ts';
import type { Arena } from '../kernels/arena.ts';
import type { Cell } from '../model/data-type.ts';
import type { SqlType } from '../model/sql-type.ts';
import type { Expression } from './tree.ts';

export type Call = Extract<Expression, { kind: 'call' }>;

/**
 * Computes a function for `length` rows, from one column per argument. The result may be lent from
 * `scratch`. Large amounts of memory from anywhere else are charged to it first.
 */
export interface ColumnFunction {
  (args: readonly Column[], length: number, scratch: Arena): Column;
  /** It reads only the first few rows of an argument that is a literal and not NULL, so those are all that it gets. */
  readsHeads?: boolean;
}

export type Evaluator = (rows: Rows) => Column;

export interface Compiler {
  (expression: Expression): Evaluator;
  /** Whether it may be evaluated for rows that do not need it. */
  isQuick(expression: Expression): boolean;
}

/** The arguments with their implicit casts and the result's type, or undefined if they misfit. */
export type TypeRule = (args: Expression[]) => { args: Expression[]; type: SqlType } | undefined;

/** A SQL expression with its value as JSON results spell it, or with a part of its error. */
export type Example = readonly [sql: string, expected: Cell | { error: string }];

export type NamedParameter = readonly [name: string, fallback?: string | null];

type Implementation =
  | { local: (call: Call) => ColumnFunction }
  /** For a function that evaluates some arguments for some rows only. */
  | { lazy: (call: Call, compile: Compiler) => Evaluator }
  /** For shorthand, which never reaches a plan under its own name. */
  | { rewrite: (call: Call) => Expression };

export type FunctionEntry = Implementation & {
  name: string;
  aliases?: readonly string[];
  signature: string;
  help: string;
  types: TypeRule;
  /** For a function that takes lambdas: the types that the next one's variables can have. */
  variables?: (before: Expression[]) => SqlType[] | undefined;
  /** The positions of the arguments that are worked out before the run, if they are constant. */
  constants?: readonly number[];
  /** For a function that takes `name => value`: each parameter, and its default if it has one. */
  parameters?: readonly NamedParameter[];
  /** Whether some values of the right types make it raise an error. */
  fails?: true | ((call: Call) => boolean);
  /** Unstated, Spark has the function under the same name. */
  spark?: (args: string[], call: Call) => string;
  examples: readonly Example[];
};
