import { resolveCall } from '../../expressions/index.ts';
import type { Expression } from '../../expressions/tree.ts';
import { idsOf } from '../../plan/logical/columns.ts';
import type { LogicalPlan } from '../../plan/logical/logical.ts';
import { filter, givesPairs, joinOn } from '../../plan/logical/nodes.ts';
import { lateralJoin, outerReferences, unnest } from '../../plan/unnest/index.ts';
import { pointingAt, refuse } from '../refusal.ts';
import type { FromItem, FromItemOf, Name } from '../syntax.ts';
import type { QueryContext } from './context.ts';
import { bindFrom } from './from.ts';
import { bindOn } from './join-condition.ts';
import {
  findColumn,
  refuseColumn,
  sameName,
  type BoundRelation,
  type Scope,
  type ScopeColumn,
} from './scope.ts';

type Join = FromItemOf<'join'>;

function commonNames(left: Scope, right: Scope, { span }: Join): Name[] {
  const listed = (scope: Scope) => scope.filter((column) => !column.reach);
  return listed(left)
    .filter((column) => listed(right).some((other) => sameName(other.name, column.name)))
    .map((column) => ({ text: column.name, span }));
}

/** Each USING column comes first and once; the sides' own copies then need their table. */
function bindUsing(join: Join, left: Scope, near: Scope, right: Scope) {
  const names = join.using === 'natural' ? commonNames(left, right, join) : (join.using ?? []);
  const paired = new Set<ScopeColumn>();
  const terms: Expression[] = [];
  const merged = names.map((name): ScopeColumn => {
    const pair = [
      findColumn(near, name) ?? findColumn(left, name) ?? refuseColumn(left, name),
      findColumn(right, name) ?? refuseColumn(right, name),
    ];
    const values = pair.map((side) => side.expression);
    for (const side of pair) paired.add(side);
    terms.push(pointingAt(name.span, () => resolveCall('=', values)));
    const expression =
      join.type === 'full' ? resolveCall('coalesce', values) : values[+(join.type === 'right')]!;
    return { name: pair[0]!.name, expression };
  });
  const sides = join.type === 'comma' || givesPairs(join.type) ? [...left, ...right] : left;
  const own = [...paired]
    .filter((c) => sides.includes(c))
    .map((c): ScopeColumn => ({ ...c, reach: 'with-table' }));
  return { terms, scope: [...merged, ...own, ...sides.filter((c) => !paired.has(c))] };
}

function isLateral(item: FromItem): boolean {
  if (item.kind === 'aliased' || item.kind === 'sample') return isLateral(item.input);
  return item.kind === 'function' || (item.kind === 'query' && item.lateral);
}

function joinPlans(
  [left, right]: [LogicalPlan, LogicalPlan],
  terms: Expression[],
  join: Join,
  { correlated }: QueryContext,
): LogicalPlan {
  const type = join.type === 'comma' ? 'cross' : join.type;
  const outer = isLateral(join.right) ? outerReferences(right) : undefined;
  if (!outer || !idsOf(left.fields).some((id) => outer.has(id))) {
    return joinOn(left, right, type, terms);
  }
  if (type === 'right' || type === 'full') {
    const message = `The right side of a ${type.toUpperCase()} JOIN cannot read its left side. Use LEFT JOIN.`;
    refuse(message, join.span);
  }
  return pointingAt(join.span, () =>
    lateralJoin(unnest(left, correlated), unnest(filter(right, terms), correlated), type),
  );
}

/** In ON and USING, a name is looked for among the tables since the last comma first. */
export function bindJoin(left: BoundRelation, join: Join, context: QueryContext): BoundRelation {
  const around = (scope: Scope) => ({ ...context, outer: { context, scope, clause: 'FROM' } });
  const right = bindFrom(join.right, isLateral(join.right) ? around(left.scope) : context);
  const far = join.type === 'comma' ? left.scope : (left.beforeComma ?? []);
  const isFar = new Set(far);
  const near = left.scope.filter((column) => !isFar.has(column));
  const { terms, scope } = bindUsing(join, left.scope, near, right.scope);
  if (join.on) {
    const place = { context: far.length > 0 ? around(far) : context, clause: 'ON' };
    const sides = [left.plan, right.plan];
    terms.push(
      ...bindOn(join.on, join.type, sides, { ...place, scope: [...near, ...right.scope] }),
    );
  }
  const plan = joinPlans([left.plan, right.plan], terms, join, context);
  return { plan, scope, beforeComma: far };
}
