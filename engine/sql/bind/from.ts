import { resolveCall } from '../../expressions/index.ts';
import { joinTerms, type Expression } from '../../expressions/tree.ts';
import { itemType } from '../../model/sql-type.ts';
import { newField, reference } from '../../plan/logical/columns.ts';
import type { JoinSpec, LogicalPlan, PlanField } from '../../plan/logical/logical.ts';
import { ColumnAppender, joinOf } from '../../plan/logical/nodes.ts';
import { quoted, suggest } from '../near-miss.ts';
import { pointingAt, refuse } from '../refusal.ts';
import type { Alias, Name, FromItem } from '../syntax.ts';
import { bindExplodedArray } from './call.ts';
import type { QueryContext } from './context.ts';
import { bindCondition } from './expression.ts';
import { bindQuery } from './query.ts';
import {
  copyRelation,
  findColumn,
  refuseColumn,
  relationOf,
  sameName,
  type BoundRelation,
  type Scope,
  type ScopeColumn,
} from './scope.ts';

type FromItemOf<Kind extends FromItem['kind']> = Extract<FromItem, { kind: Kind }>;

export function withAlias({ plan, scope }: BoundRelation, { name, columns }: Alias): BoundRelation {
  if (!columns) return { plan, scope: scope.map((c) => ({ ...c, table: name.text })) };
  const listed = scope.filter((c) => !c.reach);
  if (columns.length !== listed.length) {
    const counts = `${listed.length} columns, but ${columns.length} names are given`;
    refuse(`${quoted(name.text)} has ${counts}.`, name.span);
  }
  return {
    plan,
    scope: listed.map((c, i) => ({ ...c, table: name.text, name: columns[i]!.text })),
  };
}

function findTable({ text, span }: Name, { tables }: QueryContext): BoundRelation {
  const names = [...tables.keys()];
  const found = tables.get(text) ?? tables.get(names.find((name) => sameName(name, text)) ?? '');
  if (found) return copyRelation(found);
  refuse(`There is no table ${quoted(text)}. ${suggest(text, names, 'tables')}`, span);
}

/** Each USING column comes first and once; the sides' own copies then need their table. */
function bindUsing(names: Name[], type: JoinSpec['type'], left: Scope, right: Scope) {
  const paired = new Set<ScopeColumn>();
  const conditions: Expression[] = [];
  const merged = names.map((name): ScopeColumn => {
    const pair = [left, right].map((side) => findColumn(side, name) ?? refuseColumn(side, name));
    const values = pair.map((side) => side.expression);
    for (const side of pair) paired.add(side);
    conditions.push(pointingAt(name.span, () => resolveCall('=', values)));
    const expression =
      type === 'full' ? resolveCall('coalesce', values) : values[+(type === 'right')]!;
    return { name: pair[0]!.name, expression };
  });
  const sides = type === 'semi' || type === 'anti' ? left : [...left, ...right];
  const rest = sides.map((c): ScopeColumn => (paired.has(c) ? { ...c, reach: 'with-table' } : c));
  return { condition: joinTerms('and', conditions), scope: [...merged, ...rest] };
}

function bindJoin(
  left: BoundRelation,
  join: FromItemOf<'join'>,
  context: QueryContext,
): BoundRelation {
  const right = bindFrom(join.right, context);
  const both = [...left.scope, ...right.scope];
  const using = join.using && bindUsing(join.using, join.type, left.scope, right.scope);
  const condition = join.on
    ? bindCondition(join.on, { context, scope: both, clause: 'ON' })
    : using?.condition;

  const unconditional = condition ? 'inner' : 'cross';
  const type: JoinSpec['type'] =
    join.type === 'inner' || join.type === 'cross' ? unconditional : join.type;
  const leftOnly = type === 'semi' || type === 'anti';
  return {
    plan: joinOf(left.plan, right.plan, { type, condition }),
    scope: using?.scope ?? (leftOnly ? left.scope : both),
  };
}

/** The rows of `input`, each once for every item of `array`, which becomes the column `item`. */
export function explode(input: LogicalPlan, array: Expression, item: PlanField): LogicalPlan {
  const appender = new ColumnAppender(input);
  const column = appender.idOf(array);
  const prepared = appender.plan();
  return { kind: 'explode', input: prepared, column, fields: [...prepared.fields, item] };
}

function bindLateralView(input: BoundRelation, view: FromItemOf<'explode'>, context: QueryContext) {
  const array = bindExplodedArray(view.call, {
    context,
    scope: input.scope,
    clause: 'LATERAL VIEW',
  });
  const name = view.column?.text ?? 'col';
  const item = newField({ name, type: itemType(array.type) });
  const plan = explode(input.plan, array, item);
  const expression = reference(item);
  return { plan, scope: [...input.scope, { name, table: view.table?.text, expression }] };
}

export function bindFrom(source: FromItem, context: QueryContext): BoundRelation {
  switch (source.kind) {
    case 'table':
      return withAlias(findTable(source.name, context), source.alias ?? { name: source.name });
    case 'query': {
      const relation = relationOf(bindQuery(source.query, context));
      return source.alias ? withAlias(relation, source.alias) : relation;
    }
    case 'join':
      return bindJoin(bindFrom(source.left, context), source, context);
    case 'explode':
      return bindLateralView(bindFrom(source.input, context), source, context);
  }
}
