// SQL text in, a checked logical plan out. parse/ makes the syntax tree of syntax.ts, and bind/
// resolves its names and types against a catalogue. Whatever is wrong is refused at its place in the text.
import { isStagelightError } from '../model/errors.ts';
import type { LogicalPlan, Query } from '../plan/logical/logical.ts';
import { keepFields, shared } from '../plan/logical/nodes.ts';
import { embedQuery } from '../plan/logical/traversal.ts';
import { quotedColumnAdvice } from './bind/column.ts';
import type { Catalog, QueryContext } from './bind/context.ts';
import { bindQuery } from './bind/query.ts';
import { relationOf, sameName, uniqueNames } from './bind/scope.ts';
import { tablesRead } from './bind/table-names.ts';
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

/** A view that the query names is read as a WITH query would be. */
function withViews({ tables, views }: Catalog, query: QuerySyntax, subqueries: LogicalPlan[]) {
  if (!views?.size) return tables;
  const named = tablesRead(query);
  const read = [...views].filter(([view]) => named.some((name) => sameName(name, view)));
  const relations = read.map(([name, planView]) => {
    const plan = embedQuery(planView(), subqueries);
    return [name, relationOf(shared(name, subqueries.push(plan) - 1, plan))] as const;
  });
  const unhidden = [...tables].filter(([table]) => !read.some(([view]) => sameName(view, table)));
  return new Map([...unhidden, ...relations]);
}

/** The checked, unoptimised plan of the query in `source` from `offset` on. */
export function planSql(source: string, offset: number, catalog: Catalog): Query {
  const syntax = parseSql(source, offset);
  const subqueries: LogicalPlan[] = [];
  const context: QueryContext = {
    ...catalog,
    tables: withViews(catalog, syntax, subqueries),
    source,
    subqueries,
    scalars: new Map(),
    quotedColumns: new Set(),
    spans: new WeakMap(),
    outer: [],
  };
  const root = withUniqueNames(bindOrExplain(syntax, context));
  const notices = [...context.quotedColumns].map((name) => {
    return { code: 'quoted-column-name', message: quotedColumnAdvice(name) };
  });
  return { root, subqueries, notices };
}
