import { storageOf } from '../../columns/storage.ts';
import { ignoresRepeats } from '../../expressions/aggregates.ts';
import type { ColumnId } from '../../expressions/tree.ts';
import { hasType } from '../../model/sql-type.ts';
import { fieldsIn, idsOf, reference } from '../logical/columns.ts';
import type { AggregateCall, LogicalPlan, PlanOf } from '../logical/logical.ts';
import { keepFields } from '../logical/nodes.ts';
import { mapInputs, rewriteUp } from '../logical/traversal.ts';

/** Columns of `plan` that together tell its rows apart, if any are known to. */
function uniqueKey(plan: LogicalPlan): ColumnId[] | undefined {
  if (plan.kind === 'aggregate') return plan.keys;
  if (plan.kind === 'filter') return uniqueKey(plan.input);
  if (plan.kind !== 'project') return undefined;
  const key = uniqueKey(plan.input)?.map(
    (id) => plan.fields[plan.expressions.findIndex((e) => e.kind === 'reference' && e.id === id)],
  );
  return key?.every((field) => field !== undefined) ? idsOf(key) : undefined;
}

/** When each group is one row, its sum, least and greatest value are that row's. */
function withoutGrouping({
  input,
  keys,
  calls,
  fields,
}: PlanOf<'aggregate'>): LogicalPlan | undefined {
  const isOwnValue = (call: AggregateCall<ColumnId>) =>
    ['sum', 'min', 'max'].includes(call.name) &&
    call.filter === undefined &&
    storageOf(call.type) === storageOf(fieldsIn(input.fields)(call.args[0]!).type);
  if (keys.length === 0 || !calls.every(isOwnValue)) return undefined;
  if (!uniqueKey(input)?.every((id) => keys.includes(id))) return undefined;
  const columns = [...keys, ...calls.map((call) => call.args[0]!)];
  const expressions = columns.map((id, i) => reference({ id, type: fields[i]!.type }));
  return { kind: 'project', input, expressions, fields };
}

/** `plan` without the DISTINCT that it reads, for a consumer to whom repeats make no difference. */
function withRepeats(plan: LogicalPlan): LogicalPlan {
  if (['project', 'filter', 'union'].includes(plan.kind)) return mapInputs(plan, withRepeats);
  if (plan.kind !== 'aggregate' || plan.calls.length > 0) return plan;
  // DISTINCT also turns -0 into 0.
  if (plan.keys.length === 0 || plan.fields.some((field) => hasType(field.type, 'number')))
    return plan;
  return keepFields(withRepeats(plan.input), plan.fields);
}

const seesNoRepeats = (call: AggregateCall<ColumnId>) => call.distinct || ignoresRepeats(call);

/** Saves a shuffle where one grouping follows another and either makes the other needless. */
export function regroup(plan: LogicalPlan): LogicalPlan {
  return rewriteUp(plan, (node) => {
    if (node.kind !== 'aggregate') return node;
    const simpler = withoutGrouping(node);
    if (simpler) return simpler;
    return node.calls.every(seesNoRepeats) ? mapInputs(node, withRepeats) : node;
  });
}
