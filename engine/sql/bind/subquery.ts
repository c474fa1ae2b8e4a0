import type { Expression } from '../../expressions/tree.ts';
import type { LogicalPlan } from '../../plan/logical/logical.ts';
import { bindExpression } from './expression.ts';
import { bindQuery } from './query.ts';
import { convert, convertOutputs, outputsOf, sharedType } from './coercion.ts';
import type { Place } from './context.ts';
import { refuse } from '../refusal.ts';
import type { QuerySyntax, TermOf } from '../syntax.ts';

function bindOneColumn(query: QuerySyntax, { context, scope }: Place): LogicalPlan {
  const plan = bindQuery(query, { ...context, outer: [...context.outer, ...scope] });
  if (plan.fields.length === 1) return plan;
  refuse(`This subquery must give one column, but gives ${plan.fields.length}.`, query.span);
}

export function bindScalarSubquery({ query }: TermOf<'subquery'>, place: Place): Expression {
  const { source, scalars, subqueries } = place.context;
  const text = source.slice(query.span.start, query.span.end);
  if (!scalars.has(text)) {
    const plan = bindOneColumn(query, place);
    const subquery = subqueries.push(plan) - 1;
    scalars.set(text, { kind: 'scalar-subquery', subquery, type: plan.fields[0]!.type });
  }
  return scalars.get(text)!;
}

export function bindInSubquery(term: TermOf<'in-subquery'>, place: Place): Expression {
  const value = bindExpression(term.operand, place);
  const plan = bindOneColumn(term.query, place);
  const type = sharedType([value, ...outputsOf(plan)], 'The two sides of IN', term.span);
  const subquery = place.context.subqueries.push(convertOutputs(plan, [type], term.span)) - 1;
  return {
    kind: 'in-subquery',
    subquery,
    operand: convert(value, type, term.span),
    type: 'boolean',
  };
}
