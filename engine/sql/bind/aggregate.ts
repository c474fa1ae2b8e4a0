import { onlyWhen } from '../../expressions/aggregate-functions/arguments.ts';
import type { AggregateEntry, AggregateUse } from '../../expressions/aggregate-functions/entry.ts';
import { findAggregate } from '../../expressions/aggregate-functions/table.ts';
import { ignoresRepeats } from '../../expressions/aggregates.ts';
import { canFail } from '../../expressions/index.ts';
import { joinTerms, type Expression } from '../../expressions/tree.ts';
import { pointingAt, refuse } from '../refusal.ts';
import type { TermOf } from '../syntax.ts';
import { convert, fixedValue } from './coercion.ts';
import type { Place } from './context.ts';
import type { BoundAggregate } from './deferred-calls.ts';
import { bindCondition, bindExpression } from './expression.ts';

function checkForm(call: TermOf<'call'>, entry: AggregateEntry): void {
  const { args, withinGroup, span } = call;
  const name = call.name.text;
  const [least, most] = entry.arity;
  const fits = call.star ? entry.name === 'count' : args.length >= least && args.length <= most;
  const needsOrder = entry.withinGroup === 'required';
  if (!fits && entry.name === 'count') refuse('Write count(*) or count(x).', span);
  if (!fits || call.named || (needsOrder && !withinGroup))
    refuse(`Write ${name}(${entry.usage})${needsOrder ? ' WITHIN GROUP (ORDER BY x)' : ''}.`, span);
  if (withinGroup && !entry.withinGroup)
    refuse(`${name} does not take an order of its rows.`, span);
  if (call.ignoresNulls && !entry.choosesNulls) refuse(`${name} does not take IGNORE NULLS.`, span);
}

/**
 * A call of an aggregate function, as an expression over the aggregates that it needs. `place` is that
 * of the arguments, and `compute` gives the column that will hold an aggregate's result.
 */
export function bindAggregate(
  call: TermOf<'call'>,
  place: Place,
  compute: (aggregate: BoundAggregate) => Expression,
): Expression {
  const entry = findAggregate(call.name.text)!;
  checkForm(call, entry);
  const stated = call.filter && bindCondition(call.filter, place, 'FILTER');
  // In `sum(1 / x) FILTER (WHERE x <> 0)`, the rows left out must not be divided.
  const guarded = (arg: Expression) => (stated && canFail(arg) ? onlyWhen(stated, arg) : arg);
  const keys = call.withinGroup ?? [];
  const terms = [...call.args, ...keys.map((key) => key.term)];
  const args = terms.map((term) => bindExpression(term, place));
  const use: AggregateUse = {
    name: call.name.text,
    args,
    order: keys.map(({ descending, nullsFirst }) => ({ descending, nullsFirst })),
    distinct: Boolean(call.distinct),
    ignoresNulls: call.ignoresNulls,
    constant(index, what, type) {
      const { span } = terms[index]!;
      return fixedValue(convert(args[index]!, type, span), what, span);
    },
    refuse: (message, index) =>
      refuse(message, index === undefined ? call.span : terms[index]!.span),
    aggregate(name, operands, type, { only, distinct = use.distinct, ...settings } = {}) {
      const conditions = [stated, only].filter((condition) => condition !== undefined);
      return compute({
        name,
        args: operands.map(guarded),
        distinct: distinct && !ignoresRepeats({ name }),
        filter: conditions.length > 0 ? joinTerms('and', conditions) : undefined,
        ...settings,
        type,
      });
    },
  };
  return pointingAt(call.span, () => entry.define(use));
}
