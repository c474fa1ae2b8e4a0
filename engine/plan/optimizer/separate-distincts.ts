// One task would have to merge all the distinct values of an aggregate without keys. So each set of
// them is counted by itself, which split-distinct.ts can spread, over rows that are computed once:
//
//   aggregate count(DISTINCT a), count(DISTINCT b), sum(c)   =>   cross join
//                                                                   aggregate count(DISTINCT a)
//                                                                   aggregate count(DISTINCT b)
//                                                                   aggregate sum(c)
import type { ColumnId } from '../../expressions/tree.ts';
import { mapAggregate, positionsIn } from '../logical/columns.ts';
import type { AggregateCall, LogicalPlan, PlanOf, Query } from '../logical/logical.ts';
import { joinOf, keepFields, shared } from '../logical/nodes.ts';
import { rewriteUp } from '../logical/traversal.ts';
import type { Estimator } from '../statistics/estimate.ts';

/** Fewer values are merged sooner than the stages that this adds would start. */
const LEAST_VALUES = 50_000;
/** The rows have to be kept, which must not take far more room than their distinct values would. */
const MOST_KEPT_BYTES_PER_VALUE = 512;

const setOf = ({ name, distinct, filter, args }: AggregateCall<ColumnId>) =>
  name === 'count' && distinct && !filter ? args.join() : '';

export function hasSeveralSets(node: LogicalPlan): boolean {
  return (
    node.kind === 'aggregate' && node.keys.length === 0 && new Set(node.calls.map(setOf)).size > 1
  );
}

function pays({ input, calls }: PlanOf<'aggregate'>, estimates: Estimator): boolean {
  const counted = calls.filter(setOf).flatMap(({ args }) => args);
  const values = Math.max(...counted.map((id) => estimates.column(input, id).distinct));
  return values >= LEAST_VALUES && estimates.bytes(input) <= values * MOST_KEPT_BYTES_PER_VALUE;
}

function separated({ input, calls, fields }: PlanOf<'aggregate'>, subquery: number): LogicalPlan {
  const at = positionsIn(input.fields);
  const parts = [...new Set(calls.map(setOf))].map((set): LogicalPlan => {
    const rows = shared('rows', subquery, input);
    const isOwn = (_: unknown, i: number) => setOf(calls[i]!) === set;
    return {
      kind: 'aggregate',
      input: rows,
      keys: [],
      calls: calls.filter(isOwn).map((call) => mapAggregate(call, (id) => rows.fields[at(id)]!.id)),
      fields: fields.filter(isOwn),
    };
  });
  return keepFields(
    parts.reduce((left, right) => joinOf(left, right, { type: 'cross' })),
    fields,
  );
}

/** Only the root's innermost such aggregate, since `estimates` knows nothing of the subquery that it adds. */
export function separateDistincts(query: Query, estimates: Estimator): Query {
  const subqueries = [...query.subqueries];
  const root = rewriteUp(query.root, (node) => {
    if (node.kind !== 'aggregate' || !hasSeveralSets(node)) return node;
    if (subqueries.length > query.subqueries.length || !pays(node, estimates)) return node;
    return separated(node, subqueries.push(node.input) - 1);
  });
  return subqueries.length > query.subqueries.length ? { ...query, root, subqueries } : query;
}
