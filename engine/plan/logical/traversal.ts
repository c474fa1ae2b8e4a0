// Walking and copying plans. A new kind of node is taught here what its inputs are and what it reads.
import { mapOperands, type ColumnId, type Expression } from '../../expressions/tree.ts';
import {
  mapAggregate,
  mapIds,
  mapSortKeys,
  mapWindow,
  newColumnId,
  type ColumnMap,
} from './columns.ts';
import type { LogicalPlan, Query } from './logical.ts';

export function inputsOf(plan: LogicalPlan): LogicalPlan[] {
  if (plan.kind === 'join') return [plan.left, plan.right];
  if (plan.kind === 'recursive') return [plan.anchor, plan.step];
  if (plan.kind === 'union') return plan.inputs;
  return 'input' in plan ? [plan.input] : [];
}

export function mapInputs(
  plan: LogicalPlan,
  change: (input: LogicalPlan) => LogicalPlan,
): LogicalPlan {
  if (plan.kind === 'join') return { ...plan, left: change(plan.left), right: change(plan.right) };
  if (plan.kind === 'recursive')
    return { ...plan, anchor: change(plan.anchor), step: change(plan.step) };
  if (plan.kind === 'union') return { ...plan, inputs: plan.inputs.map((input) => change(input)) };
  return 'input' in plan ? { ...plan, input: change(plan.input) } : plan;
}

/** Applies `rule` to every node, inputs first. */
export function rewriteUp(
  plan: LogicalPlan,
  rule: (node: LogicalPlan) => LogicalPlan,
): LogicalPlan {
  return rule(mapInputs(plan, (input) => rewriteUp(input, rule)));
}

/** Every node, each before its inputs. */
export function nodesOf(plan: LogicalPlan, nodes: LogicalPlan[] = []): LogicalPlan[] {
  nodes.push(plan);
  for (const input of inputsOf(plan)) nodesOf(input, nodes);
  return nodes;
}

/** Changes the expressions of this node alone. */
export function mapExpressions(
  plan: LogicalPlan,
  change: (expression: Expression) => Expression,
): LogicalPlan {
  if (plan.kind === 'filter') return { ...plan, predicate: change(plan.predicate) };
  if (plan.kind === 'project') {
    return { ...plan, expressions: plan.expressions.map((expression) => change(expression)) };
  }
  if (plan.kind === 'join' && plan.condition) return { ...plan, condition: change(plan.condition) };
  return plan;
}

export function expressionsOf(plan: LogicalPlan): Expression[] {
  const expressions: Expression[] = [];
  mapExpressions(plan, (expression) => (expressions.push(expression), expression));
  return expressions;
}

/** Changes the input columns that this node names. */
function mapColumnsRead(node: LogicalPlan, to: ColumnMap<ColumnId>): LogicalPlan {
  const plan = mapExpressions(node, (expression) => mapIds(expression, to));
  switch (plan.kind) {
    case 'explode':
      return { ...plan, column: to(plan.column) };
    case 'aggregate': {
      const calls = plan.calls.map((call) => mapAggregate(call, to));
      return { ...plan, keys: plan.keys.map(to), calls };
    }
    case 'window':
      return { ...plan, ...mapWindow(plan, to) };
    case 'join':
      return { ...plan, leftKeys: plan.leftKeys.map(to), rightKeys: plan.rightKeys.map(to) };
    case 'sort':
      return { ...plan, keys: mapSortKeys(plan.keys, to) };
    case 'repartition':
      return { ...plan, keys: plan.keys.map(to) };
    case 'map-partitions':
    case 'scan':
    case 'values':
    case 'range':
    case 'recursive':
    case 'level':
    case 'broadcast':
    case 'shared':
    case 'filter':
    case 'project':
    case 'union':
    case 'limit':
    case 'persist':
      return plan;
  }
}

/** The input columns that this node names. */
export function columnsRead(plan: LogicalPlan): ColumnId[] {
  const read: ColumnId[] = [];
  mapColumnsRead(plan, (id) => (read.push(id), id));
  return read;
}

/**
 * The same plan under new ids, for a second use in one query. `ids` says what each id became, and
 * may settle some beforehand. Outer references stay as they are.
 */
export function copyPlan(plan: LogicalPlan, ids = new Map<ColumnId, ColumnId>()): LogicalPlan {
  return rewriteUp(plan, (node) => {
    const fields = node.fields.map((field) => {
      if (!ids.has(field.id)) ids.set(field.id, newColumnId());
      return { ...field, id: ids.get(field.id)! };
    });
    return { ...mapColumnsRead(node, (id) => ids.get(id) ?? id), fields };
  });
}

/** The root of `query`, once the subqueries that it reaches are added to `subqueries`. */
export function embedQuery(query: Query, subqueries: LogicalPlan[]): LogicalPlan {
  if (query.subqueries.length === 0) return query.root;
  const places = new Map<number, number>();

  function placed<Part extends Expression | LogicalPlan>(part: Part): Part {
    if (!('subquery' in part)) return part;
    const { subquery } = part;
    if (!places.has(subquery)) {
      places.set(subquery, subqueries.push(embed(query.subqueries[subquery]!)) - 1);
    }
    return { ...part, subquery: places.get(subquery)! };
  }
  const inExpression = (part: Expression): Expression => placed(mapOperands(part, inExpression));
  const embed = (plan: LogicalPlan) =>
    rewriteUp(plan, (node) => placed(mapExpressions(node, inExpression)));

  return embed(query.root);
}
