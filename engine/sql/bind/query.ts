// The binder: it resolves a query's names to column ids, checks its types, spells out implicit casts,
// and builds the logical plan as it was written. scope.ts says what a name may refer to.
import type { SqlType } from '../../model/sql-type.ts';
import { newField } from '../../plan/logical/columns.ts';
import type { LogicalPlan } from '../../plan/logical/logical.ts';
import { distinct, shared } from '../../plan/logical/nodes.ts';
import { quoted } from '../near-miss.ts';
import { refuse } from '../refusal.ts';
import type { QueryBody, QuerySyntax } from '../syntax.ts';
import { convert, convertOutputs, fixedValue, outputsOf, sharedType } from './coercion.ts';
import type { QueryContext } from './context.ts';
import { bindExpression } from './expression.ts';
import { withAlias } from './from.ts';
import { bindLimit, bindOrderBy, sort } from './order.ts';
import { relationOf, sameName } from './scope.ts';
import { bindSelect } from './select.ts';
import { checkPlanSize } from './size-limits.ts';

type BodyOf<Kind extends QueryBody['kind']> = Extract<QueryBody, { kind: Kind }>;

function bindValues({ rows: terms, span }: BodyOf<'values'>, context: QueryContext): LogicalPlan {
  const width = terms[0]!.length;
  const cells = terms.map((row) => {
    if (row.length !== width) {
      refuse(`This row has ${row.length} values, but the first has ${width}.`, row[0]!.span);
    }
    return row.map((term) => bindExpression(term, { context, scope: [], clause: 'VALUES' }));
  });
  const fields = terms[0]!.map((_, i) => {
    const values = cells.map((row) => row[i]!);
    const type = sharedType(values, `The values of column ${i + 1}`, span);
    return newField({ name: `col${i + 1}`, type });
  });
  const rows = cells.map((row, r) =>
    row.map((cell, i) => {
      const at = terms[r]![i]!.span;
      return fixedValue(convert(cell, fields[i]!.type, at), 'A value of VALUES', at);
    }),
  );
  return { kind: 'values', rows, fields };
}

function bindUnion(union: BodyOf<'union'>, context: QueryContext): LogicalPlan {
  const plans = union.inputs.map((input) => bindBody(input, context));
  const first = plans[0]!.fields;
  plans.forEach(({ fields }, i) => {
    if (fields.length === first.length) return;
    const counts = `${fields.length} columns, but the first gives ${first.length}`;
    refuse(`This side of UNION gives ${counts}.`, union.inputs[i]!.span);
  });
  const outputs = plans.map(outputsOf);
  const types = first.map(({ name }, i): SqlType => {
    const columns = outputs.map((columns) => columns[i]!);
    return sharedType(columns, `In column ${quoted(name)}, the sides of UNION`, union.span);
  });
  const inputs = plans.map((plan) => convertOutputs(plan, types, union.span));
  const unite = (parts: LogicalPlan[]): LogicalPlan =>
    parts.length === 1
      ? parts[0]!
      : { kind: 'union', inputs: parts, fields: parts[0]!.fields.map(newField) };
  if (union.distinctInputs === 0) return unite(inputs);
  const deduplicated = distinct(unite(inputs.slice(0, union.distinctInputs)));
  return unite([deduplicated, ...inputs.slice(union.distinctInputs)]);
}

function bindBody(body: QueryBody, context: QueryContext): LogicalPlan {
  switch (body.kind) {
    case 'select':
      return bindSelect(body, [], context);
    case 'values':
      return bindValues(body, context);
    case 'union':
      return bindUnion(body, context);
    case 'nested':
      return bindQuery(body.query, context);
  }
}

/** Each WITH query sees those before it, and hides a table of the same name. */
function bindWith(queries: QuerySyntax['with'], outside: QueryContext): QueryContext {
  return queries.reduce((context, { query, ...alias }, i) => {
    const { text, span } = alias.name;
    if (queries.slice(0, i).some((earlier) => sameName(earlier.name.text, text))) {
      refuse(`WITH names ${quoted(text)} twice.`, span);
    }
    const plan = bindQuery(query, context);
    const reader = shared(text, context.subqueries.push(plan) - 1, plan);
    const relation = withAlias(relationOf(reader), alias);
    const others = [...context.tables].filter(([name]) => !sameName(name, text));
    return { ...context, tables: new Map([...others, [text, relation]]), scalars: new Map() };
  }, outside);
}

function bindOrdered({ body, orderBy }: QuerySyntax, context: QueryContext): LogicalPlan {
  if (body.kind === 'select') return bindSelect(body, orderBy, context);
  const { plan, scope } = relationOf(bindBody(body, context));
  return sort(plan, bindOrderBy(orderBy, scope, { context, scope, clause: 'this ORDER BY' }));
}

export function bindQuery(query: QuerySyntax, outside: QueryContext): LogicalPlan {
  const context = bindWith(query.with, outside);
  const plan = bindLimit(bindOrdered(query, context), query, context);
  return checkPlanSize(plan, context.subqueries, query.span);
}
