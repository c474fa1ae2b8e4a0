import { mapOperands, sameExpression, type Expression } from '../../expressions/tree.ts';
import type { Span } from '../../model/errors.ts';
import { reference, referencesIn } from '../../plan/logical/columns.ts';
import type { LogicalPlan, PlanField } from '../../plan/logical/logical.ts';
import { distinct, filter, project } from '../../plan/logical/nodes.ts';
import { refuse } from '../refusal.ts';
import type { OrderingSyntax, Select } from '../syntax.ts';
import { requireAllowed } from './column.ts';
import type { Place, QueryContext } from './context.ts';
import { DeferredCalls } from './deferred-calls.ts';
import { bindCondition, bindExpression } from './expression.ts';
import { bindFrom } from './from.ts';
import { bindOrderBy, isAll, sort } from './order.ts';
import type { BoundRelation, Scope } from './scope.ts';
import { bindSelectList, byPosition } from './select-list.ts';
import { SelectPlanner } from './select-planner.ts';

/** What a SELECT without FROM reads. */
const ONE_ROW: BoundRelation = { plan: { kind: 'values', rows: [[]], fields: [] }, scope: [] };

function bindGroupBy(groupBy: Select['groupBy'], outputs: Scope, place: Place): Expression[] {
  const deferred = place.deferred!;
  const keys =
    groupBy?.length === 1 && isAll(groupBy[0]!, place.scope)
      ? outputs.map((output) => output.expression).filter((e) => deferred.kindsIn(e).length === 0)
      : (groupBy ?? []).map((term) => {
          const key = byPosition(term, outputs) ?? bindExpression(term, place);
          for (const kind of deferred.kindsIn(key)) requireAllowed(kind, place, term.span);
          return key;
        });
  return keys.filter((key, i) => keys.findIndex((other) => sameExpression(other, key)) === i);
}

/** After DISTINCT only the selected values are left to sort by. */
function overOutputs(
  expression: Expression,
  outputs: Scope,
  fields: PlanField[],
  fail: (at: Expression) => never,
) {
  const locate = (part: Expression): Expression => {
    if (part.kind === 'literal') return part;
    const field = fields[outputs.findIndex((output) => sameExpression(output.expression, part))];
    if (field) return reference(field);
    return part.kind === 'reference' ? fail(part) : mapOperands(part, locate);
  };
  return locate(expression);
}

export function bindSelect(
  select: Select & { span: Span },
  orderings: OrderingSyntax[],
  context: QueryContext,
): LogicalPlan {
  const { plan: from, scope } = select.from ? bindFrom(select.from, context) : ONE_ROW;
  const where = select.where && bindCondition(select.where, { context, scope, clause: 'WHERE' });

  const deferred = new DeferredCalls(select.windows);
  const at = (clause: string, allows: Place['allows'], more?: Partial<Place>): Place => {
    return { context, scope, deferred, clause, allows, ...more };
  };
  const outputs = bindSelectList(select.items, at('SELECT', ['aggregate', 'window']));
  const aliases = outputs;
  const keys = bindGroupBy(select.groupBy, outputs, at('GROUP BY', [], { aliases }));
  const isUngrouped = (value: Expression) => !keys.some((key) => sameExpression(key, value));
  const having =
    select.having &&
    bindCondition(
      select.having,
      at('HAVING', ['aggregate'], { aliases, prefersAlias: isUngrouped }),
    );
  const orderBy = bindOrderBy(
    orderings,
    outputs,
    at('ORDER BY', ['aggregate', 'window', 'explode'], { aliases, prefersAlias: () => true }),
  );

  const planner = new SelectPlanner(
    filter(from, where ? [where] : []),
    deferred,
    context,
    select.span,
  );
  if (select.groupBy || having || deferred.ofKind('aggregate').length > 0)
    planner.group(keys, having);
  planner.addWindows();
  planner.addExplode((id) => outputs.find((o) => referencesIn(o.expression)[0] === id)!.name);

  const values = outputs.map((output) => planner.locate(output.expression));
  const names = outputs.map((output) => output.name);
  if (select.distinct) {
    const fail = (part: Expression) => {
      const message = 'With SELECT DISTINCT, ORDER BY can use only what is selected.';
      return refuse(message, context.spans.get(part) ?? orderings[0]!.term.span);
    };
    const selected = distinct(project(planner.plan, values, names));
    const located = orderBy.map((o) => ({
      ...o,
      expression: overOutputs(o.expression, outputs, selected.fields, fail),
    }));
    return sort(selected, located);
  }

  // Sort keys that are not selected ride along as further columns.
  const positions = orderBy.map((ordering) => {
    const value = planner.locate(ordering.expression);
    const position = values.findIndex((other) => sameExpression(other, value));
    return position < 0 ? values.push(value) - 1 : position;
  });
  const selected = project(planner.plan, values, names);
  const located = orderBy.map((ordering, i) => {
    return { ...ordering, expression: reference(selected.fields[positions[i]!]!) };
  });
  return sort(selected, located, names.length);
}
