import { castTo } from '../../expressions/index.ts';
import {
  mapOperands,
  sameExpression,
  type ColumnId,
  type Expression,
} from '../../expressions/tree.ts';
import { isNumeric } from '../../model/data-type.ts';
import type { Span } from '../../model/errors.ts';
import { reference } from '../../plan/logical/columns.ts';
import type { LogicalPlan, PlanField } from '../../plan/logical/logical.ts';
import { distinct, filter, project } from '../../plan/logical/nodes.ts';
import { refuse } from '../refusal.ts';
import type { OrderingSyntax, Select, Term } from '../syntax.ts';
import { asCondition } from './coercion.ts';
import type { GroupingCall, Place, QueryContext } from './context.ts';
import { DeferredCalls } from './deferred-calls.ts';
import { bindCondition, bindExpression } from './expression.ts';
import { bindFrom } from './from.ts';
import { bindGroupBy } from './grouping.ts';
import { comparableRows } from './map-order.ts';
import { bindOrderBy, sort } from './order.ts';
import { ONE_ROW, type BoundRelation, type Scope } from './scope.ts';
import { bindSelectList } from './select-list.ts';
import { SelectPlanner } from './select-planner.ts';
import { addTimeWindow, findTimeWindow, scopeWith } from './time-window.ts';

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

/** Spark takes a number or text there too, and casts it. */
function bindHaving(term: Term, place: Place): Expression {
  const value = bindExpression(term, place);
  const isCast = isNumeric(value.type) || value.type === 'text';
  return isCast ? castTo(value, 'boolean') : asCondition(value, 'HAVING', term.span);
}

function bindWhere(from: BoundRelation, where: Term, context: QueryContext): BoundRelation {
  const place = { context, scope: from.scope, clause: 'WHERE' };
  const timeWindow = findTimeWindow(where, place);
  const rows = timeWindow ? addTimeWindow(from.plan, timeWindow, { keys: [] }) : from.plan;
  const plan = filter(rows, [bindCondition(where, { ...place, timeWindow })]);
  return { plan, scope: timeWindow ? scopeWith(timeWindow, true) : from.scope };
}

export function bindSelect(
  select: Select & { span: Span },
  orderings: OrderingSyntax[],
  outside: QueryContext,
): LogicalPlan {
  const context = { ...outside, broadcast: [...outside.broadcast, ...select.broadcast] };
  const from = select.from ? bindFrom(select.from, context) : ONE_ROW;
  const rows = select.where ? bindWhere(from, select.where, context) : from;
  return bindSelectOver(rows, select, orderings, context);
}

/** All of a SELECT that comes after its FROM and WHERE. */
export function bindSelectOver(
  from: BoundRelation,
  select: Select & { span: Span },
  orderings: OrderingSyntax[],
  context: QueryContext,
): LogicalPlan {
  const over = { context, scope: from.scope, clause: 'SELECT' };
  const selectedWindow = findTimeWindow([select.groupBy, select.items, select.windows], over);
  const timeWindow = selectedWindow ?? findTimeWindow(orderings, over);
  const scope = timeWindow ? scopeWith(timeWindow, !selectedWindow) : from.scope;
  const deferred = new DeferredCalls(select.windows);
  const groupingCalls = new Map<ColumnId, GroupingCall>();
  const at = (clause: string, allows: Place['allows'], more?: Partial<Place>): Place => {
    return { context, scope, deferred, groupingCalls, timeWindow, clause, allows, ...more };
  };
  const { outputs, generators } = bindSelectList(
    select.items,
    at('SELECT', ['aggregate', 'window']),
  );
  const aliases = outputs;
  const grouping = select.groupBy
    ? bindGroupBy(select.groupBy, outputs, generators, at('GROUP BY', [], { aliases }))
    : { keys: [] };
  const isUngrouped = (value: Expression) =>
    !grouping.keys.some((key) => sameExpression(key, value));
  const having =
    select.having &&
    bindHaving(select.having, at('HAVING', ['aggregate'], { aliases, prefersAlias: isUngrouped }));
  const groups = () => Boolean(select.groupBy ?? having) || deferred.ofKind('aggregate').length > 0;
  const qualify =
    select.qualify &&
    bindCondition(
      select.qualify,
      at('QUALIFY', ['aggregate', 'window'], {
        aliases,
        prefersAlias: groups() ? isUngrouped : undefined,
      }),
    );
  const orderBy = bindOrderBy(
    orderings,
    outputs,
    at('ORDER BY', ['aggregate', 'window'], { aliases, prefersAlias: () => true }),
  );

  const together =
    select.distinct && !groups() ? { keys: outputs.map((o) => o.expression) } : grouping;
  const rows = timeWindow ? addTimeWindow(from.plan, timeWindow, together) : from.plan;
  const planner = new SelectPlanner(rows, deferred, context, select.span);
  if (groups() || groupingCalls.size > 0) planner.group(grouping, groupingCalls);
  planner.addGenerators(generators, having);
  planner.addWindows();
  planner.keep(qualify);

  const values = outputs.map((output) => planner.locate(output.expression));
  const names = outputs.map((output) => output.name);
  if (select.distinct) {
    const fail = (part: Expression) => {
      const message = 'With SELECT DISTINCT, ORDER BY can use only what is selected.';
      return refuse(message, context.spans.get(part) ?? orderings[0]!.term.span);
    };
    const selected = distinct(comparableRows(project(planner.plan, values, names)));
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
