import type { LogicalPlan, Query } from '../logical/logical.ts';
import { dropUnusedSubqueries } from './drop-unused-subqueries.ts';
import { foldConstants } from './fold-constants.ts';
import { inToSemiJoin } from './in-to-semi-join.ts';
import { joinKeys } from './join-keys.ts';
import { mergeProjections } from './merge-projections.ts';
import { orderJoins } from './order-joins.ts';
import { pruneColumns } from './prune-columns.ts';
import { pushFilters } from './push-filters.ts';
import { pushLimits } from './push-limits.ts';
import { regroup } from './regroup.ts';
import { topRanks } from './top-ranks.ts';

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
