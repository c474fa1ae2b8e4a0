import type { SqlType } from '../../model/sql-type.ts';
import { column, columnsUsed, sameExpressions, type Expression } from '../../expressions/tree.ts';
import type { AggregateCall, Frame, SortKey } from '../../plan/logical/logical.ts';
import type { Select } from '../syntax.ts';

export type BoundOrdering = Omit<SortKey, 'column'> & { expression: Expression };

/** An aggregate whose arguments are not yet columns. */
export type BoundAggregate = Omit<AggregateCall, 'args' | 'filter'> & {
  args: Expression[];
  filter?: Expression;
};

export interface BoundWindow {
  partitionBy: Expression[];
  orderBy: BoundOrdering[];
  call:
    | { kind: 'row_number' | 'rank' | 'dense_rank' }
    | { kind: 'ntile'; tiles: number }
    | { kind: 'shift'; value: Expression; offset: number; fallback?: Expression }
    | { kind: 'aggregate'; aggregate: BoundAggregate; frame: Frame };
}

export type DeferredCall = { type: SqlType } & (
  | { kind: 'aggregate'; aggregate: BoundAggregate }
  | { kind: 'window'; window: BoundWindow }
  | { kind: 'explode'; array: Expression }
);

/** A call as its expressions and the JSON of the rest, so that two can be compared. */
function takeApart(call: DeferredCall): { shape: string; expressions: Expression[] } {
  const expressions: Expression[] = [];
  const shape = JSON.stringify(call, (key, value: unknown) => {
    if (
      !['args', 'filter', 'partitionBy', 'expression', 'value', 'fallback', 'array'].includes(key)
    ) {
      return value;
    }
    return expressions.push(...([value ?? []].flat() as Expression[]));
  });
  return { shape, expressions };
}

/**
 * The calls of one SELECT that work across rows. While expressions are bound, each stands as a
 * column numbered past those of FROM; once its plan node exists, it is moved to its real place.
 */
export class DeferredCalls {
  readonly width: number;
  readonly namedWindows: Select['windows'];
  private readonly entries: ({ call: DeferredCall } & ReturnType<typeof takeApart>)[] = [];

  constructor(width: number, namedWindows: Select['windows']) {
    this.width = width;
    this.namedWindows = namedWindows;
  }

  add(call: DeferredCall): Expression {
    const { shape, expressions } = takeApart(call);
    let at = this.entries.findIndex(
      (entry) => entry.shape === shape && sameExpressions(entry.expressions, expressions),
    );
    if (at < 0) at = this.entries.push({ call, shape, expressions }) - 1;
    return column(this.width + at, call.type);
  }

  ofKind<Kind extends DeferredCall['kind']>(kind: Kind) {
    const calls = this.entries.map(({ call }, at) => ({ ...call, index: this.width + at }));
    type Found = Extract<DeferredCall, { kind: Kind }> & { index: number };
    return calls.filter((call) => call.kind === kind) as Found[];
  }

  /** The kinds of call that stand in an expression. */
  kindsIn(expression: Expression): DeferredCall['kind'][] {
    return columnsUsed(expression).flatMap(
      (index) => this.entries[index - this.width]?.call.kind ?? [],
    );
  }
}
