import type { LogicalPlan } from '../../plan/logical/logical.ts';
import { ColumnAppender, keepFields } from '../../plan/logical/nodes.ts';
import type { OrderingSyntax, QuerySyntax, Term } from '../syntax.ts';
import { fixedInteger, isNull } from './coercion.ts';
import type { Place, QueryContext } from './context.ts';
import type { BoundOrdering } from './deferred-calls.ts';
import { bindExpression } from './expression.ts';
import { findColumn, type Scope } from './scope.ts';
import { byPosition } from './select-list.ts';

/** In ORDER BY and GROUP BY, `ALL` stands for the result's columns, unless there is a column called `all`. */
export function isAll(term: Term, names: Scope): boolean {
  if (term.kind !== 'column' || term.table || term.name.text.toUpperCase() !== 'ALL') return false;
  return !findColumn(names, term.name);
}

export function bindOrderBy(
  orderBy: OrderingSyntax[],
  outputs: Scope,
  place: Place,
): BoundOrdering[] {
  return orderBy.flatMap((ordering) => {
    const { term, ...direction } = ordering;
    const expressions =
      orderBy.length === 1 && isAll(ordering.term, [...outputs, ...place.scope])
        ? outputs.map((output) => output.expression)
        : [byPosition(term, outputs) ?? bindExpression(term, place)];
    return expressions.map((expression) => ({ expression, ...direction }));
  });
}

/** Sorts by expressions over the columns of `input`, and keeps the first `width` of them. */
export function sort(input: LogicalPlan, orderBy: BoundOrdering[], width = input.fields.length) {
  if (orderBy.length === 0) return input;
  const appender = new ColumnAppender(input);
  const keys = orderBy.map(({ expression, ...direction }) => {
    return { column: appender.idOf(expression), ...direction };
  });
  const prepared = appender.plan();
  const sorted: LogicalPlan = { kind: 'sort', input: prepared, keys, fields: prepared.fields };
  if (sorted.fields.length === width) return sorted;
  return keepFields(sorted, sorted.fields.slice(0, width));
}

/** A parameter that is not set leaves the rows unlimited. */
export function bindLimit(
  input: LogicalPlan,
  query: QuerySyntax,
  context: QueryContext,
): LogicalPlan {
  const rows = (term: Term | undefined, clause: string) => {
    if (!term) return null;
    const value = bindExpression(term, { context, scope: [], clause });
    if (term.kind === 'parameter' && isNull(value)) return null;
    return fixedInteger(value, clause, term.span, 0);
  };
  const count = rows(query.limit, 'LIMIT');
  const offset = rows(query.offset, 'OFFSET') ?? 0;
  if (count === null && offset === 0) return input;
  return { kind: 'limit', input, count, offset, fields: input.fields };
}
