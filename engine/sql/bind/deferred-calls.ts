import { sameExpressions, type ColumnId, type Expression } from '../../expressions/tree.ts';
import type { SqlType } from '../../model/sql-type.ts';
import { newColumnId, reference, referencesIn } from '../../plan/logical/columns.ts';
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
    | {
        kind: 'pick';
        value: Expression;
        nth: number;
        frame: Frame;
        only?: Expression;
        fallback?: Expression;
      }
    | { kind: 'aggregate'; aggregate: BoundAggregate; frame: Frame };
}

export type DeferredCall = { type: SqlType } & (
  { kind: 'aggregate'; aggregate: BoundAggregate } | { kind: 'window'; window: BoundWindow }
);

/** A call as its expressions and the JSON of the rest, so that two can be compared. */
function takeApart(call: DeferredCall): { shape: string; expressions: Expression[] } {
  const expressions: Expression[] = [];
  const shape = JSON.stringify(call, (key, value: unknown) => {
    if (
      ![
        'args',
        'filter',
        'partitionBy',
        'expression',
        'value',
        'only',
        'fallback',
        'array',
      ].includes(key)
    ) {
      return value;
    }
    return expressions.push(...([value ?? []].flat() as Expression[]));
  });
  return { shape, expressions };
}

/**
 * The calls of one SELECT that work across rows. While expressions are bound, each stands as the
 * column that its plan node will give.
 */
export class DeferredCalls {
  private readonly entries: ({ id: ColumnId; call: DeferredCall } & ReturnType<
    typeof takeApart
  >)[] = [];

  constructor(readonly namedWindows: Select['windows']) {}

  add(call: DeferredCall): Expression {
    const { shape, expressions } = takeApart(call);
    const known = this.entries.find(
      (entry) => entry.shape === shape && sameExpressions(entry.expressions, expressions),
    );
    const id = known?.id ?? newColumnId();
    if (!known) this.entries.push({ id, call, shape, expressions });
    return reference({ id, type: call.type });
  }

  ofKind<Kind extends DeferredCall['kind']>(kind: Kind) {
    const calls = this.entries.map(({ call, id }) => ({ ...call, id }));
    type Found = Extract<DeferredCall, { kind: Kind }> & { id: ColumnId };
    return calls.filter((call) => call.kind === kind) as Found[];
  }

  /** The kinds of call that stand in an expression. */
  kindsIn(expression: Expression): DeferredCall['kind'][] {
    return referencesIn(expression).flatMap(
      (id) => this.entries.find((entry) => entry.id === id)?.call.kind ?? [],
    );
  }
}
