import type { Query } from '../plan/logical.ts';
import { keepFirst } from '../plan/nodes.ts';
import { bindQuery } from './bind-query.ts';
import type { Catalog } from './context.ts';
import { parseSql } from './parse-query.ts';
import { uniqueNames } from './scope.ts';

export { callHelp, type CallHelp } from './call-table.ts';
export type { Catalog } from './context.ts';
export { parseSql } from './parse-query.ts';
export { tablesRead } from './table-names.ts';

/** The checked, unoptimised plan of the query in `source` from `offset` on. */
export function planSql(source: string, offset: number, catalog: Catalog): Query {
  const subqueries: Query['subqueries'] = [];
  const context = { ...catalog, source, subqueries, spans: new WeakMap(), outer: [] };
  const plan = bindQuery(parseSql(source, offset), context);
  const names = uniqueNames(plan.fields.map((field) => field.name));
  if (plan.fields.every((field, i) => field.name === names[i])) return { root: plan, subqueries };
  const fields = plan.fields.map(({ type }, i) => ({ name: names[i]!, type }));
  return { root: keepFirst(plan, fields), subqueries };
}
