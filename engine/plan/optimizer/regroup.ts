import { column, type Expression } from '../../expressions/tree.ts';
import { hasType } from '../../model/sql-type.ts';
import type { AggregateCall, LogicalPlan, PlanOf } from '../logical/logical.ts';
import { mapInputs, rewriteUp } from '../logical/nodes.ts';

/** Columns of `plan` that together tell its rows apart, if any are known to. */
function uniqueKey(plan: LogicalPlan): number[] | undefined {
  if (plan.kind === 'aggregate') return [...plan.keys.keys()];
  if (plan.kind === 'filter') return uniqueKey(plan.input);
  if (plan.kind !== 'project') return undefined;
  const key = uniqueKey(plan.input)?.map((index) =>
    plan.expressions.findIndex((e) => e.kind === 'column' && e.index === index),
  );
  return key?.includes(-1) ? undefined : key;
}

/** When each group is one row, its sum, least and greatest value are that row's. */
function withoutGrouping({
  input,
  keys,
  calls,
  fields,
}: PlanOf<'aggregate'>): LogicalPlan | undefined {
  const isOwnValue = (call: AggregateCall) =>
    ['sum', 'min', 'max'].includes(call.name) && call.filter === undefined;
  if (keys.length === 0 || !calls.every(isOwnValue)) return undefined;
  if (!uniqueKey(input)?.every((index) => keys.includes(index))) return undefined;
  const columns = [...keys, ...calls.map((call) => call.args[0]!)];
  const expressions: Expression[] = columns.map((index, i) => column(index, fields[i]!.type));
  return { kind: 'project', input, expressions, fields };
}

/** `plan` without the DISTINCT that it reads, for a consumer to whom repeats make no difference. */
function withRepeats(plan: LogicalPlan): LogicalPlan {
  if (['project', 'filter', 'union'].includes(plan.kind)) return mapInputs(plan, withRepeats);
  if (plan.kind !== 'aggregate' || plan.calls.length > 0) return plan;
  // DISTINCT also turns -0 into 0.
  if (plan.keys.length === 0 || plan.fields.some((field) => hasType(field.type, 'number')))
    return plan;
  const expressions = plan.keys.map((index, i) => column(index, plan.fields[i]!.type));
  return { kind: 'project', input: withRepeats(plan.input), expressions, fields: plan.fields };
}

const ignoresRepeats = (call: AggregateCall) =>
  call.distinct || ['min', 'max', 'collect_set'].includes(call.name);

/** Saves a shuffle where one grouping follows another and either makes the other needless. */
export function regroup(plan: LogicalPlan): LogicalPlan {
  return rewriteUp(plan, (node) => {
    if (node.kind !== 'aggregate') return node;
    const simpler = withoutGrouping(node);
    if (simpler) return simpler;
    return node.calls.every(ignoresRepeats) ? mapInputs(node, withRepeats) : node;
  });
}
