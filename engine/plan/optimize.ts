import type { LogicalPlan, Query } from './logical.ts';
import { dropUnusedSubqueries } from './rules/drop-unused-subqueries.ts';
import { foldConstants } from './rules/fold-constants.ts';
import { inToSemiJoin } from './rules/in-to-semi-join.ts';
import { joinKeys } from './rules/join-keys.ts';
import { mergeProjections } from './rules/merge-projections.ts';
import { orderJoins } from './rules/order-joins.ts';
import { pruneColumns } from './rules/prune-columns.ts';
import { pushFilters } from './rules/push-filters.ts';
import { pushLimits } from './rules/push-limits.ts';
import { regroup } from './rules/regroup.ts';
import { topRanks } from './rules/top-ranks.ts';

type Rule = (plan: LogicalPlan, subqueryAt: (index: number) => LogicalPlan) => LogicalPlan;

/**
 * A rule keeps the rows, their order where the query fixes one, and the types. It may spare a query
 * an error, but never evaluates an expression that can fail on a row that would not have reached it.
 */
const RULES: Rule[] = [
  foldConstants,
  pushFilters,
  orderJoins,
  inToSemiJoin,
  joinKeys,
  pruneColumns,
  mergeProjections,
  regroup,
  pruneColumns,
  topRanks,
  pushLimits,
  mergeProjections,
];

export function optimize({ root, subqueries, ...rest }: Query): Query {
  const improved: LogicalPlan[] = [];
  const subqueryAt = (index: number) => improved[index]!;
  const improve = (plan: LogicalPlan) => RULES.reduce((plan, rule) => rule(plan, subqueryAt), plan);
  for (const subquery of subqueries) improved.push(improve(subquery));
  return { ...rest, ...dropUnusedSubqueries(improve(root), subqueryAt) };
}
