// The binder: it resolves a query's names to column ids, checks its types, spells out implicit casts,
// and builds the logical plan as it was written. scope.ts says what a name may refer to.
import { newField } from '../../plan/logical/columns.ts';
import { isConstant } from '../../plan/logical/constant.ts';
import type { LogicalPlan } from '../../plan/logical/logical.ts';
import { project, shared, union } from '../../plan/logical/nodes.ts';
import { outerReferences, unnest } from '../../plan/unnest/index.ts';
import { quoted } from '../near-miss.ts';
import { pointingAt, refuse } from '../refusal.ts';
import type { QueryBody, QuerySyntax, WithQuery } from '../syntax.ts';
import { convert, fixedValue, sharedType } from './coercion.ts';
import type { QueryContext } from './context.ts';
import { bindExpression } from './expression.ts';
import { bindLimit, bindOrderBy, sort } from './order.ts';
import { bindRecursion, readsItself, readsOuterLevel } from './recursion.ts';
import { ONE_ROW, relationOf, sameName, withAlias, type BoundRelation } from './scope.ts';
import { bindSelect } from './select.ts';
import { withSparkNames } from './select-list.ts';
import { combine } from './set-operations.ts';
import { checkPlanSize } from './size-limits.ts';

type BodyOf<Kind extends QueryBody['kind']> = Extract<QueryBody, { kind: Kind }>;

function bindValues({ rows: terms, span }: BodyOf<'values'>, context: QueryContext): LogicalPlan {
  const width = terms[0]!.length;
  const cells = terms.map((row) => {
    if (row.length !== width) {
      refuse(
        `This row has ${row.length} values, but the first has ${width}.`,
        row[0]?.span ?? span,
      );
    }
    return row.map((term) => bindExpression(term, { context, scope: [], clause: 'VALUES' }));
  });
  const fields = terms[0]!.map((_, i) => {
    const values = cells.map((row) => row[i]!);
    const type = sharedType(values, `The values of column ${i + 1}`, span);
    return newField({ name: `col${i + 1}`, type });
  });
  const at = (row: number, column: number) => terms[row]![column]!.span;
  const typed = cells.map((row, r) =>
    row.map((cell, i) => convert(cell, fields[i]!.type, at(r, i))),
  );
  if (!typed.every((row) => row.every(isConstant))) {
    return union(
      typed.map((row) => project(ONE_ROW.plan, row)),
      fields,
    );
  }
  const rows = typed.map((row, r) => row.map((cell, i) => fixedValue(cell, 'A value', at(r, i))));
  return { kind: 'values', rows, fields };
}

function bindBody(body: QueryBody, context: QueryContext): LogicalPlan {
  switch (body.kind) {
    case 'select':
      return bindSelect(body, [], context);
    case 'values':
      return bindValues(body, context);
    case 'nested':
      return bindQuery(body.query, context);
    default:
      return combine(
        body,
        body.inputs.map((input) => bindBody(input, context)),
      );
  }
}

/** The context in which `name` stands for `relation`, or for nothing, whatever it stood for before. */
export function withTable(
  context: QueryContext,
  name: string,
  relation?: BoundRelation,
): QueryContext {
  const tables = new Map([...context.tables].filter(([other]) => !sameName(other, name)));
  if (relation) tables.set(name, relation);
  return { ...context, tables, boundSubqueries: new Map() };
}

/** Its readers share one run of it, unless its rows differ with something around it. */
export function withQuery(context: QueryContext, definition: WithQuery): QueryContext {
  const { name, query, mostLevels } = definition;
  const recurs = mostLevels !== undefined && readsItself(definition);
  const plan = recurs ? bindRecursion(definition, context) : bindQuery(query, context);
  const varies = readsOuterLevel(plan) || outerReferences(plan).size > 0;
  const reader = varies ? plan : shared(name.text, context.subqueries.push(plan) - 1, plan);
  return withTable(
    context,
    name.text,
    withAlias(withSparkNames(relationOf(reader), query), definition),
  );
}

/** Each WITH query sees those before it, and hides a table of the same name. */
function bindWith(queries: WithQuery[], outside: QueryContext): QueryContext {
  return queries.reduce((context, definition, i) => {
    const { text, span } = definition.name;
    if (queries.slice(0, i).some((earlier) => sameName(earlier.name.text, text))) {
      refuse(`WITH names ${quoted(text)} twice.`, span);
    }
    return withQuery(context, definition);
  }, outside);
}

function bindOrdered({ body, orderBy }: QuerySyntax, context: QueryContext): LogicalPlan {
  if (body.kind === 'select') return bindSelect(body, orderBy, context);
  if (body.kind === 'nested') {
    const { query } = body;
    const isPlain = query.orderBy.length === 0 && !query.limit && !query.offset;
    if (isPlain) return bindQuery({ ...query, orderBy }, context);
  }
  const { plan, scope } = relationOf(bindBody(body, context));
  return sort(plan, bindOrderBy(orderBy, scope, { context, scope, clause: 'this ORDER BY' }));
}

export function bindQuery(query: QuerySyntax, outside: QueryContext): LogicalPlan {
  const context = bindWith(query.with, outside);
  const checked = (plan: LogicalPlan) => checkPlanSize(plan, context.subqueries, query.span);
  const plan = checked(bindLimit(bindOrdered(query, context), query, context));
  return checked(pointingAt(query.span, () => unnest(plan, context.correlated)));
}
