import type { LogicalPlan, Query } from './logical.ts';
import { dropUnusedSubqueries } from './rules/drop-unused-subqueries.ts';
import { foldConstants } from './rules/fold-constants.ts';
import { inToSemiJoin } from './rules/in-to-semi-join.ts';
import { joinKeys } from './rules/join-keys.ts';
import { mergeProjections } from './rules/merge-projections.ts';
import { pruneColumns } from './rules/prune-columns.ts';
import { pushFilters } from './rules/push-filters.ts';
import { pushLimits } from './rules/push-limits.ts';
import { regroup } from './rules/regroup.ts';
import { topRanks } from './rules/top-ranks.ts';

type Rule = (plan: LogicalPlan, subqueries: readonly LogicalPlan[]) => LogicalPlan;

/**
 * A rule keeps the rows, their order where the query fixes one, and the types. It may spare a query
 * an error, but never evaluates an expression that can fail on a row that would not have reached it.
 */
const RULES: Rule[] = [
  foldConstants,
  pushFilters,
  inToSemiJoin,
  joinKeys,
  pruneColumns,
  mergeProjections,
  regroup,
  topRanks,
  pushLimits,
  pruneColumns,
  mergeProjections,
];

export function optimize({ root, subqueries }: Query): Query {
  const improve = (plan: LogicalPlan) => RULES.reduce((plan, rule) => rule(plan, subqueries), plan);
  return dropUnusedSubqueries(improve(root), (index) => improve(subqueries[index]!));
}
