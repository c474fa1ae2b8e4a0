import { quoted, suggest } from '../near-miss.ts';
import { refuse } from '../refusal.ts';
import type { Name, FromItem } from '../syntax.ts';
import type { QueryContext } from './context.ts';
import { bindJoin } from './join.ts';
import { bindQuery } from './query.ts';
import { bindPivot, bindSample, bindUnpivot } from './reshape.ts';
import { copyRelation, relationOf, sameName, withAlias, type BoundRelation } from './scope.ts';
import { withSparkNames } from './select-list.ts';
import { bindLateralView, bindTableFunction } from './table-function.ts';

function findTable({ text, span }: Name, { tables }: QueryContext): BoundRelation {
  const names = [...tables.keys()];
  const found = tables.get(text) ?? tables.get(names.find((name) => sameName(name, text)) ?? '');
  if (found) return copyRelation(found);
  refuse(`There is no table ${quoted(text)}. ${suggest(text, names, 'tables')}`, span);
}

/** Marks the rows for their join if a BROADCAST hint names them. */
function hinted(relation: BoundRelation, name: Name, { broadcast }: QueryContext): BoundRelation {
  const { plan } = relation;
  const isAsked =
    plan.kind !== 'broadcast' && broadcast.some((table) => sameName(table, name.text));
  return isAsked
    ? { ...relation, plan: { kind: 'broadcast', input: plan, fields: plan.fields } }
    : relation;
}

export function bindFrom(source: FromItem, context: QueryContext): BoundRelation {
  switch (source.kind) {
    case 'table':
      return hinted(withAlias(findTable(source.name, context), source), source.name, context);
    case 'query':
      return withSparkNames(relationOf(bindQuery(source.query, context)), source.query);
    case 'function':
      return bindTableFunction(source.call, context);
    case 'aliased': {
      const { input, alias } = source;
      return hinted(withAlias(bindFrom(input, context), alias), alias.name, context);
    }
    case 'join':
      return bindJoin(bindFrom(source.left, context), source, context);
    case 'lateral-view':
      return bindLateralView(bindFrom(source.input, context), source, context);
    case 'pivot':
      return bindPivot(bindFrom(source.input, context), source, context);
    case 'unpivot':
      return bindUnpivot(bindFrom(source.input, context), source, context);
    case 'sample':
      return bindSample(bindFrom(source.input, context), source, context);
  }
}
