// SQL text in, a checked logical plan out. parse/ makes the syntax tree of syntax.ts, and bind/
// resolves its names and types against a catalogue. Whatever is wrong is refused at its place in the text.
import { isStagelightError } from '../model/errors.ts';
import type { LogicalPlan, Query } from '../plan/logical/logical.ts';
import { shared } from '../plan/logical/nodes.ts';
import { embedQuery } from '../plan/logical/traversal.ts';
import { quotedColumnAdvice } from './bind/column.ts';
import { queryContext, type Catalog, type QueryContext } from './bind/context.ts';
import { relationOf, sameName } from './bind/scope.ts';
import { bindScript } from './bind/statements.ts';
import { tablesRead } from './bind/table-names.ts';
import { parseSql } from './parse/statements.ts';
import { refuse } from './refusal.ts';
import type { Script } from './syntax.ts';

export { callHelp, type CallHelp } from './bind/call-table.ts';
export type { Catalog } from './bind/context.ts';
export { parseSql } from './parse/statements.ts';
export { tablesRead } from './bind/table-names.ts';

/** A column name in double quotes is the likeliest cause of whatever fault follows it. */
function bindOrExplain(script: Script, context: QueryContext): Query {
  try {
    return bindScript(script, context);
  } catch (error) {
    const name = [...context.quotedColumns].at(-1);
    if (name === undefined || !isStagelightError(error)) throw error;
    refuse(`${error.message} ${quotedColumnAdvice(name)}`, error.span);
  }
}

/** A view that the query names is read as a WITH query would be. */
function withViews({ tables, views }: Catalog, script: Script, subqueries: LogicalPlan[]) {
  if (!views?.size) return tables;
  const named = tablesRead(script);
  const read = [...views].filter(([view]) => named.some((name) => sameName(name, view)));
  const relations = read.map(([name, planView]) => {
    const plan = embedQuery(planView(), subqueries);
    return [name, relationOf(shared(name, subqueries.push(plan) - 1, plan))] as const;
  });
  const unhidden = [...tables].filter(([table]) => !read.some(([view]) => sameName(view, table)));
  return new Map([...unhidden, ...relations]);
}

/** The checked, unoptimised plan of the statements in `source` from `offset` on. */
export function planSql(source: string, offset: number, catalog: Catalog): Query {
  const syntax = parseSql(source, offset);
  const subqueries: LogicalPlan[] = [];
  const tables = withViews(catalog, syntax, subqueries);
  const context = queryContext({ ...catalog, tables }, source, subqueries);
  const query = bindOrExplain(syntax, context);
  const notices = [...context.quotedColumns].map((name) => {
    return { code: 'quoted-column-name', message: quotedColumnAdvice(name) };
  });
  return { ...query, notices };
}
