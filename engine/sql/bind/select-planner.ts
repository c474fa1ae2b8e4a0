import type { SqlField } from '../../model/sql-type.ts';
import type { Span } from '../../model/errors.ts';
import {
  column,
  mapOperands,
  sameExpression,
  sameExpressions,
  type Expression,
} from '../../expressions/tree.ts';
import type { AggregateCall, LogicalPlan, WindowCall } from '../../plan/logical/logical.ts';
import { ColumnAppender, filter } from '../../plan/logical/nodes.ts';
import { describeAggregate, describeWindowCall } from '../../plan/logical/print.ts';
import { explode } from './from.ts';
import type { QueryContext } from './context.ts';
import type { BoundAggregate, BoundWindow, DeferredCalls } from './deferred-calls.ts';
import { quoted } from '../near-miss.ts';
import { refuse } from '../refusal.ts';

type IndexOf = (expression: Expression) => number;

function aggregateCall(aggregate: BoundAggregate, indexOf: IndexOf): AggregateCall {
  const { name, args, distinct, filter, fraction, type } = aggregate;
  const call: AggregateCall = { name, args: args.map(indexOf), distinct, type };
  if (filter) call.filter = indexOf(filter);
  if (fraction !== undefined) call.fraction = fraction;
  return call;
}

function windowCall(call: BoundWindow['call'], indexOf: IndexOf): WindowCall {
  if (call.kind === 'aggregate') {
    return { kind: 'aggregate', call: aggregateCall(call.aggregate, indexOf), frame: call.frame };
  }
  if (call.kind !== 'shift') return call;
  const shift = { kind: call.kind, column: indexOf(call.value), offset: call.offset };
  return call.fallback ? { ...shift, fallback: indexOf(call.fallback) } : shift;
}

function sameWindow(a: BoundWindow, b: BoundWindow): boolean {
  const sameOrder = a.orderBy.every((key, i) => {
    const other = b.orderBy[i];
    if (key.descending !== other?.descending || key.nullsFirst !== other.nullsFirst) return false;
    return sameExpression(key.expression, other.expression);
  });
  const sameLength = a.orderBy.length === b.orderBy.length;
  return sameOrder && sameLength && sameExpressions(a.partitionBy, b.partitionBy);
}

/** Stacks a SELECT's grouping, windows and explode on its FROM, and tracks where values end up. */
export class SelectPlanner {
  plan: LogicalPlan;
  private readonly from: SqlField[];
  private readonly deferred: DeferredCalls;
  private readonly context: QueryContext;
  private readonly span: Span;
  private keys: Expression[] | undefined;
  /** From the number that a deferred call stands as, to its column in `plan`. */
  private readonly places = new Map<number, number>();

  constructor(from: LogicalPlan, deferred: DeferredCalls, context: QueryContext, span: Span) {
    this.plan = from;
    this.from = from.fields;
    this.deferred = deferred;
    this.context = context;
    this.span = span;
  }

  /** Rewrites an expression that was bound over FROM, so that it reads the columns of `plan`. */
  locate(expression: Expression): Expression {
    if (expression.kind === 'literal') return expression;
    const key = this.keys?.findIndex((other) => sameExpression(other, expression)) ?? -1;
    if (key >= 0) return column(key, expression.type);
    if (expression.kind !== 'column') return mapOperands(expression, (e) => this.locate(e));
    const place = this.places.get(expression.index);
    if (place !== undefined) return column(place, expression.type);
    if (!this.keys) return column(expression.index, expression.type);

    const name = quoted(this.from[expression.index]!.name);
    const message = `${name} can differ within a group. Add it to GROUP BY, or put it in an aggregate such as min or sum.`;
    refuse(message, this.context.spans.get(expression) ?? this.span);
  }

  group(keyExpressions: Expression[], having: Expression | undefined): void {
    const appender = new ColumnAppender(this.plan);
    const indexOf: IndexOf = (expression) => appender.indexOf(this.locate(expression));
    const keys = keyExpressions.map(indexOf);
    const calls = this.deferred.ofKind('aggregate').map(({ aggregate, index }, i) => {
      this.places.set(index, keys.length + i);
      return aggregateCall(aggregate, indexOf);
    });
    const input = appender.plan();
    const results = calls.map((c) => ({ name: describeAggregate(c, input.fields), type: c.type }));
    const fields = [...keys.map((key) => input.fields[key]!), ...results];
    this.plan = { kind: 'aggregate', input, keys, calls, fields };
    this.keys = keyExpressions;
    if (having) this.plan = filter(this.plan, [this.locate(having)]);
  }

  /** Adds one node for each distinct PARTITION BY and ORDER BY. */
  addWindows(): void {
    for (let waiting = this.deferred.ofKind('window'); waiting.length > 0;) {
      const { window } = waiting[0]!;
      const together = waiting.filter((other) => sameWindow(other.window, window));
      waiting = waiting.filter((other) => !together.includes(other));

      const appender = new ColumnAppender(this.plan);
      const indexOf: IndexOf = (expression) => appender.indexOf(this.locate(expression));
      const partitionBy = window.partitionBy.map(indexOf);
      const orderBy = window.orderBy.map(({ expression, ...direction }) => {
        return { column: indexOf(expression), ...direction };
      });
      const calls = together.map((each) => windowCall(each.window.call, indexOf));
      const input = appender.plan();
      const results = together.map(({ index, type }, i) => {
        this.places.set(index, input.fields.length + i);
        return { name: describeWindowCall(calls[i]!, input.fields), type };
      });
      const fields = [...input.fields, ...results];
      this.plan = { kind: 'window', input, partitionBy, orderBy, calls, fields };
    }
  }

  addExplode(nameOf: (index: number) => string): void {
    for (const { array, index } of this.deferred.ofKind('explode')) {
      this.plan = explode(this.plan, this.locate(array), nameOf(index));
      this.places.set(index, this.plan.fields.length - 1);
    }
  }
}
