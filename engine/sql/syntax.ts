import type { Value } from '../columns/batch.ts';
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
  distinct?: boolean;
  filter?: Term;
  over?: WindowSyntax;
}

/** An expression as it was written. */
export type Term = { span: Span } & (
  | { kind: 'literal'; value: Value; type: SqlType }
  | { kind: 'column'; table?: Name; name: Name }
  | { kind: 'parameter'; name: string }
  /** By its name in the function table. `and` and `or` take any number of terms. */
  | { kind: 'operator'; name: string; args: Term[] }
  | CallSyntax
  /** `scale` is the decimal places of a DECIMAL. */
  | { kind: 'cast'; operand: Term; type: SqlType; safe: boolean; scale?: number }
  | { kind: 'case'; operand?: Term; branches: { when: Term; then: Term }[]; otherwise?: Term }
  /** Only ever added to a date or a timestamp, or taken from one. `unit` is singular, in lower case. */
  | { kind: 'interval'; count: Term; unit: string }
  | { kind: 'subquery'; query: QuerySyntax }
  | { kind: 'in-subquery'; operand: Term; query: QuerySyntax }
);

export type TermOf<Kind extends Term['kind']> = Extract<Term, { kind: Kind }>;

export interface OrderingSyntax {
  term: Term;
  descending: boolean;
  nullsFirst: boolean;
}

/** A count of rows before or after the current one, or neither. */
export type FrameBound = 'unbounded' | 'current' | { rows: Term; sign: 1 | -1 };

export interface WindowSyntax {
  /** A window of the WINDOW clause, which stands for all the rest. */
  named?: Name;
  partitionBy: Term[];
  orderBy: OrderingSyntax[];
  frame?: { unit: Frame['unit']; start: FrameBound; end: FrameBound; span: Span };
}

export type SelectItem =
  | { kind: 'star'; table?: Name; except: Name[]; span: Span }
  | { kind: 'term'; term: Term; alias?: Name };

export interface Alias {
  name: Name;
  columns?: Name[];
}

export type FromItem =
  | { kind: 'table'; name: Name; alias?: Alias }
  | { kind: 'query'; query: QuerySyntax; alias?: Alias }
  | {
      kind: 'join';
      type: JoinSpec['type'];
      left: FromItem;
      right: FromItem;
      on?: Term;
      using?: Name[];
    }
  /** `LATERAL VIEW explode(array) table AS column`. */
  | { kind: 'explode'; input: FromItem; call: TermOf<'call'>; table?: Name; column?: Name };

export interface Select {
  kind: 'select';
  distinct: boolean;
  items: SelectItem[];
  from?: FromItem;
  where?: Term;
  groupBy?: Term[];
  having?: Term;
  windows: { name: Name; window: WindowSyntax }[];
}

export type QueryBody = { span: Span } & (
  | Select
  | { kind: 'values'; rows: Term[][] }
  /** The first `distinctInputs` inputs are joined by UNION, and the rest by UNION ALL. */
  | { kind: 'union'; inputs: QueryBody[]; distinctInputs: number }
  | { kind: 'nested'; query: QuerySyntax }
);

export interface QuerySyntax {
  with: (Alias & { query: QuerySyntax })[];
  body: QueryBody;
  orderBy: OrderingSyntax[];
  limit?: Term;
  offset?: Term;
  span: Span;
}
