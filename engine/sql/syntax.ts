import type { Value } from '../columns/batch.ts';
import type { Expression } from '../expressions/tree.ts';
import type { SqlType } from '../model/sql-type.ts';
import type { Span } from '../model/errors.ts';
import type { Frame, JoinSpec } from '../plan/logical/logical.ts';

export interface Name {
  text: string;
  span: Span;
}

export interface CallSyntax {
  kind: 'call';
  /** In lower case. */
  name: Name;
  args: Term[];
  /** `count(*)`. */
  star?: boolean;
  /** `name => term`, after the others. */
  named?: { name: Name; term: Term }[];
  distinct?: boolean;
  withinGroup?: OrderingSyntax[];
  /** IGNORE NULLS or RESPECT NULLS, if it has either. */
  ignoresNulls?: boolean;
  filter?: Term;
  over?: WindowSyntax;
}

/** `*` or `path.*`, where the path names a table or a struct. Each of `except` is a path from there. */
export interface Star {
  kind: 'star';
  path: Name[];
  except: Name[][];
}

/** An expression as it was written. */
export type Term = { span: Span } & (
  | { kind: 'literal'; value: Value; type: SqlType }
  /** One that `*` stood for is `resolved` already. */
  | { kind: 'column'; table?: Name; name: Name; resolved?: Expression }
  | Star
  | { kind: 'parameter'; name: string }
  /** By its name in the function table. `and` and `or` take any number of terms. */
  | { kind: 'operator'; name: string; args: Term[] }
  | CallSyntax
  | { kind: 'cast'; operand: Term; type: SqlType; safe: boolean }
  | { kind: 'case'; operand?: Term; branches: { when: Term; then: Term }[]; otherwise?: Term }
  | { kind: 'struct'; fields: { term: Term; alias?: Name }[] }
  | { kind: 'field'; owner: Term; name: Name }
  | { kind: 'lambda'; names: Name[]; result: Term }
  | { kind: 'subquery'; query: QuerySyntax }
  | { kind: 'exists'; query: QuerySyntax }
  /** `operand comparison ANY (query)`, which for `=` is IN. */
  | { kind: 'any-row'; operand: Term; comparison: string; query: QuerySyntax }
);

export type TermOf<Kind extends Term['kind']> = Extract<Term, { kind: Kind }>;

export interface OrderingSyntax {
  term: Term;
  descending: boolean;
  nullsFirst: boolean;
}

/** A count of rows, or a distance, before or after the current row, or neither. */
export type FrameBound = 'unbounded' | 'current' | { rows: Term; sign: 1 | -1 };

export interface WindowSyntax {
  /** A window of the WINDOW clause, which the rest adds to. */
  named?: Name;
  partitionBy: Term[];
  orderBy: OrderingSyntax[];
  frame?: { unit: Frame['unit']; start: FrameBound; end: FrameBound; span: Span };
}

export interface SelectItem {
  term: Term;
  /** None, one, or several for the columns of a generator. */
  aliases: Name[];
}

export interface Alias {
  name: Name;
  columns?: Name[];
}

/** Several expressions that count as one item, and what they are called. */
export interface Labelled {
  terms: Term[];
  label?: Name;
}

export type FromItem =
  | { kind: 'table'; name: Name }
  /** If it is `lateral`, it may read the columns to its left. A table function always may. */
  | { kind: 'query'; query: QuerySyntax; lateral: boolean }
  | { kind: 'function'; call: TermOf<'call'> }
  | { kind: 'aliased'; input: FromItem; alias: Alias }
  | {
      kind: 'join';
      type: Exclude<JoinSpec['type'], 'mark'> | 'comma';
      left: FromItem;
      right: FromItem;
      on?: Term;
      /** `natural` stands for the names that both sides have. */
      using?: Name[] | 'natural';
      span: Span;
    }
  | {
      kind: 'lateral-view';
      input: FromItem;
      call: TermOf<'call'>;
      outer: boolean;
      table?: Name;
      columns: Name[];
    }
  | {
      kind: 'pivot';
      input: FromItem;
      aggregates: SelectItem[];
      columns: Term[];
      values: Labelled[];
      span: Span;
    }
  | {
      kind: 'unpivot';
      input: FromItem;
      keepsNulls: boolean;
      valueNames: Name[];
      labelName: Name;
      sources: Labelled[];
    }
  | {
      kind: 'sample';
      input: FromItem;
      size: { rows: Term } | { fraction: number };
      seed: number;
    };

export type FromItemOf<Kind extends FromItem['kind']> = Extract<FromItem, { kind: Kind }>;

export interface GroupBy {
  keys: Term[];
  /** For ROLLUP, CUBE and GROUPING SETS: each set, as positions in `keys`. */
  sets?: number[][];
}

export interface Select {
  kind: 'select';
  distinct: boolean;
  /** The tables that a hint asks to broadcast. */
  broadcast: string[];
  items: SelectItem[];
  from?: FromItem;
  where?: Term;
  groupBy?: GroupBy;
  having?: Term;
  windows: { name: Name; window: WindowSyntax }[];
  qualify?: Term;
}

export type QueryBody = { span: Span } & (
  | Select
  | { kind: 'values'; rows: Term[][] }
  /** The first `distinctInputs` inputs are joined by UNION, and the rest by UNION ALL. */
  | { kind: 'union'; inputs: QueryBody[]; distinctInputs: number }
  | { kind: 'intersect' | 'except'; inputs: [QueryBody, QueryBody]; all: boolean }
  | { kind: 'nested'; query: QuerySyntax }
);

export interface WithQuery extends Alias {
  query: QuerySyntax;
  /** Set after WITH RECURSIVE, where it may read itself. */
  mostLevels?: number;
}

export interface QuerySyntax {
  with: WithQuery[];
  body: QueryBody;
  orderBy: OrderingSyntax[];
  limit?: Term;
  offset?: Term;
  span: Span;
}

/** A statement that changes what the later ones of its job see. */
export type Definition =
  | ({ kind: 'view'; query: QuerySyntax; ifExists: 'refuse' | 'replace' | 'keep' } & Alias)
  | { kind: 'drop'; name: Name; mayBeMissing: boolean }
  /** CACHE TABLE and UNCACHE TABLE of what there is already, which only has to exist. */
  | { kind: 'cache'; query: QuerySyntax };

/** A job's statements. Only the last gives rows: its query's, or an account of that query. */
export interface Script {
  definitions: Definition[];
  query: QuerySyntax;
  gives: 'rows' | 'columns' | 'plan';
}
