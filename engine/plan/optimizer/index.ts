// The optimiser: rules that each turn a plan into a cheaper one, applied in a fixed order.
//
// A rule keeps the rows, their order where the query fixes one, and the ids, order and types of the
// plan's columns. It may spare a query an error, but never evaluates an expression that can fail on
// a row that would not have reached it.
import type { LogicalPlan, Query } from '../logical/logical.ts';
import { keepFields } from '../logical/nodes.ts';
import { embedQuery, nodesOf } from '../logical/traversal.ts';
import type { Estimator } from '../statistics/estimate.ts';
import { derivedKeys } from './derived-keys.ts';
import { foldConstants } from './fold-constants.ts';
import { joinByCost } from './join-by-cost.ts';
import { joinKeys } from './join-keys.ts';
import { mergeProjections } from './merge-projections.ts';
import { orderJoins } from './order-joins.ts';
import { pruneColumns } from './prune-columns.ts';
import { pushFilters } from './push-filters.ts';
import { pushLimits } from './push-limits.ts';
import { regroup } from './regroup.ts';
import { readersOf, shareSubqueries } from './share-subqueries.ts';
import { shiftedKeys } from './shifted-keys.ts';
import { splitDisjunctions } from './split-disjunctions.ts';
import { subqueryJoins } from './subquery-joins.ts';
import { topRanks } from './top-ranks.ts';

type Rule = (plan: LogicalPlan) => LogicalPlan;

const inTurn =
  (...rules: Rule[]): Rule =>
  (plan) =>
    rules.reduce((improved, rule) => rule(improved), plan);

const simplify = inTurn(foldConstants, shiftedKeys, splitDisjunctions, pushFilters);
const narrow = inTurn(
  pruneColumns,
  mergeProjections,
  regroup,
  derivedKeys,
  pruneColumns,
  topRanks,
  pushLimits,
  mergeProjections,
);

function mapPlans({ root, subqueries }: Query, rule: Rule): Query {
  return { root: rule(root), subqueries: subqueries.map((plan) => rule(plan)) };
}

/** Drops the subqueries that nothing reads, and puts each of the rest after those that it reads. */
function tidy(query: Query): Query {
  const subqueries: LogicalPlan[] = [];
  return { root: embedQuery(query, subqueries), subqueries };
}

/** Readers go first, so that a shared subquery gives only the columns that they still read. */
function narrowAll(query: Query): Query {
  const root = narrow(query.root);
  const subqueries = [...query.subqueries];
  for (let i = subqueries.length - 1; i >= 0; i--) {
    const plan = subqueries[i]!;
    const readers = readersOf(i, [root, ...subqueries.slice(i + 1)]);
    const read = new Set(readers.flatMap((reader) => reader.columns));
    // An expression reads a subquery's only column.
    const fields = plan.fields.filter(({ id }) => plan.fields.length === 1 || read.has(id));
    subqueries[i] = narrow(keepFields(plan, fields));
  }
  return { root, subqueries };
}

/** For a back end that knows the tables' sizes, after `optimize`. A plan whose joins stay as they are is not touched. */
export function reorderJoins(query: Query, estimates: Estimator): Query {
  const hasRuns = (plan: LogicalPlan) =>
    nodesOf(plan).filter(({ kind }) => kind === 'join').length > 1;
  return mapPlans(query, (plan) =>
    hasRuns(plan) ? mergeProjections(pruneColumns(joinByCost(plan, estimates))) : plan,
  );
}

export function optimize(written: Query): Query {
  let query = shareSubqueries(tidy(mapPlans(written, simplify)));
  query = subqueryJoins(mapPlans(tidy(query), orderJoins));
  query = narrowAll(mapPlans(tidy(query), joinKeys));
  return { ...tidy(query), notices: written.notices };
}
