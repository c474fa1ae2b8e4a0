// An aggregate without keys gives a row even for an outer value that none of its input matches. So it
// is grouped by the correlated columns and left-joined, and the rows that miss get what it gives for
// no rows: 0 for a count. To leave them NULL is the "count bug".
import type { Value } from '../../columns/batch.ts';
import { stateOf } from '../../expressions/aggregates.ts';
import { resolveCall } from '../../expressions/index.ts';
import { literal, type ColumnId, type Expression } from '../../expressions/tree.ts';
import { fieldsIn, newField, reference } from '../logical/columns.ts';
import type { AggregateCall, LogicalPlan, PlanOf } from '../logical/logical.ts';
import { joinOn } from '../logical/nodes.ts';
import { conditionsOf, type Pulled } from './pulled.ts';

/** What a call gives for no rows, if that is not NULL. */
function ofNoRows(call: AggregateCall<ColumnId>): Value | undefined {
  const { kind } = stateOf(call);
  return kind === 'count' ? 0 : ['collection', 'sorted-list'].includes(kind) ? [] : undefined;
}

/** `node` over `input`, for each value of the keys apart. */
export function groupedByKeys(node: PlanOf<'aggregate'>, input: Pulled): Pulled {
  const keys = [...new Set([...node.keys, ...Array.from(input.keys.values(), ({ id }) => id)])];
  const fields = [...keys.map(fieldsIn(input.plan.fields)), ...node.fields.slice(node.keys.length)];
  return { ...input, plan: { ...node, input: input.plan, keys, fields } };
}

/** `outer`, with the columns of `node` over `input`. `overOuter` puts its columns for the parameters. */
export function withWholeAggregate(
  outer: LogicalPlan,
  node: PlanOf<'aggregate'>,
  input: Pulled,
  overOuter: (term: Expression) => Expression,
): LogicalPlan {
  const results = node.fields.map(newField);
  const grouped = groupedByKeys({ ...node, fields: results }, input);
  const joined = joinOn(outer, grouped.plan, 'left', conditionsOf(grouped).map(overOuter));
  const values = node.calls.map((call, i) => {
    const [result, empty] = [reference(results[i]!), ofNoRows(call)];
    return empty === undefined
      ? result
      : resolveCall('coalesce', [result, literal(empty, call.type)]);
  });
  const expressions = [...outer.fields.map(reference), ...values];
  return { kind: 'project', input: joined, expressions, fields: [...outer.fields, ...node.fields] };
}
