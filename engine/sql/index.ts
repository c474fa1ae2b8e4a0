import { isStagelightError } from '../model/errors.ts';
import type { LogicalPlan, Query } from '../plan/logical/logical.ts';
import { keepFields } from '../plan/logical/nodes.ts';
import { quotedColumnAdvice } from './bind/column.ts';
import type { Catalog, QueryContext } from './bind/context.ts';
import { bindQuery } from './bind/query.ts';
import { uniqueNames } from './bind/scope.ts';
import { parseSql } from './parse/query.ts';
import { refuse } from './refusal.ts';
import type { QuerySyntax } from './syntax.ts';

export { callHelp, type CallHelp } from './bind/call-table.ts';
export type { Catalog } from './bind/context.ts';
export { parseSql } from './parse/query.ts';
export { tablesRead } from './bind/table-names.ts';

function withUniqueNames(plan: LogicalPlan): LogicalPlan {
  const names = uniqueNames(plan.fields.map((field) => field.name));
  if (plan.fields.every((field, i) => field.name === names[i])) return plan;
  const fields = plan.fields.map((field, i) => ({ ...field, name: names[i]! }));
  return keepFields(plan, fields);
}

/** A column name in double quotes is the likeliest cause of whatever fault follows it. */
function bindOrExplain(query: QuerySyntax, context: QueryContext): LogicalPlan {
  try {
    return bindQuery(query, context);
  } catch (error) {
    const name = [...context.quotedColumns].at(-1);
    if (name === undefined || !isStagelightError(error)) throw error;
    refuse(`${error.message} ${quotedColumnAdvice(name)}`, error.span);
  }
}

/** The checked, unoptimised plan of the query in `source` from `offset` on. */
export function planSql(source: string, offset: number, catalog: Catalog): Query {
  const context: QueryContext = {
    ...catalog,
    source,
    subqueries: [],
    scalars: new Map(),
    quotedColumns: new Set(),
    spans: new WeakMap(),
    outer: [],
  };
  const root = withUniqueNames(bindOrExplain(parseSql(source, offset), context));
  const notices = [...context.quotedColumns].map((name) => {
    return { code: 'quoted-column-name', message: quotedColumnAdvice(name) };
  });
  return { root, subqueries: context.subqueries, notices };
}
