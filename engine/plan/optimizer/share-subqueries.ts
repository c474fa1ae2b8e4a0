// Settles, for each WITH query or view, whether it runs once for all of its readers or is copied
// into them. One reader always gets a copy, which lets every other rule see through it. With several,
// it keeps the rows that any of them wants:
//
//   filter n > 9             filter n < 2             filter n > 9             filter n < 2
//     read subquery 1          read subquery 1   =>     read subquery 1          read subquery 1
//   subquery 1                                        subquery 1
//     aggregate count(*) AS n by city                   filter n > 9 OR n < 2
//                                                         aggregate count(*) AS n by city
import { canFail } from '../../expressions/index.ts';
import {
  joinTerms,
  sameExpression,
  termsOf,
  type ColumnId,
  type Expression,
} from '../../expressions/tree.ts';
import { idsOf, mapIds, positionsIn } from '../logical/columns.ts';
import { isPlainTest } from '../logical/constant.ts';
import type { LogicalPlan, PlanOf, Query } from '../logical/logical.ts';
import { filter, keepFields } from '../logical/nodes.ts';
import { copyPlan, expressionsOf, nodesOf, rewriteUp } from '../logical/traversal.ts';
import { foldConstants } from './fold-constants.ts';
import { pruneColumns } from './prune-columns.ts';
import { pushFilters } from './push-filters.ts';
import { splitDisjunctions } from './split-disjunctions.ts';

type Reader = PlanOf<'shared'>;

const reads = (subquery: number, node: LogicalPlan): node is Reader =>
  node.kind === 'shared' && node.subquery === subquery;

export function readersOf(subquery: number, plans: LogicalPlan[]): Reader[] {
  return plans.flatMap((plan) => nodesOf(plan)).filter((node) => reads(subquery, node));
}

/** What one reader wants, in the subquery's own ids. */
interface Demand {
  columns: Set<ColumnId>;
  /** Its filter, if it has one, as terms. */
  terms: Expression[];
}

function demandsOn(subquery: number, plans: LogicalPlan[]): Demand[] {
  const nodes = plans.flatMap((plan) => nodesOf(pruneColumns(plan)));
  const filters = new Map(nodes.flatMap((n) => (n.kind === 'filter' ? [[n.input, n]] : [])));
  return nodes
    .filter((node) => reads(subquery, node))
    .map((reader) => {
      const at = positionsIn(reader.fields);
      const predicate = filters.get(reader)?.predicate;
      const terms = predicate ? termsOf('and', predicate) : [];
      return {
        columns: new Set(reader.columns),
        terms: terms.map((term) => mapIds(term, (id) => reader.columns[at(id)]!)),
      };
    });
}

/** Reading it again costs no more than reading a kept copy would. */
function isOnlyRead(plan: LogicalPlan): boolean {
  if (plan.kind !== 'project') return ['scan', 'values', 'shared'].includes(plan.kind);
  return plan.expressions.every((e) => e.kind === 'reference') && isOnlyRead(plan.input);
}

/**
 * Sharing computes every reader's columns on every reader's rows. That must not fail where the
 * readers' own copies would not, as when one divides by x where x <> 0 and another only counts.
 */
function isSafeToShare(plan: LogicalPlan, demands: Demand[]): boolean {
  const wanted = plan.fields.filter(({ id }) => demands.some(({ columns }) => columns.has(id)));
  if (demands.some(({ columns, terms }) => terms.length === 0 && columns.size === wanted.length))
    return true;
  const nodes = nodesOf(pruneColumns(keepFields(plan, wanted)));
  return !nodes.some((node) => expressionsOf(node).some(canFail));
}

function withWantedRows(plan: LogicalPlan, demands: Demand[]): LogicalPlan {
  const tests = demands.map(({ terms }) => terms.filter(isPlainTest));
  if (tests.some((terms) => terms.length === 0)) return plan;
  const isCommon = (term: Expression) =>
    tests.every((terms) => terms.some((other) => sameExpression(term, other)));
  const rest = tests.map((terms) => terms.filter((term) => !isCommon(term)));
  const either = rest.every((terms) => terms.length > 0)
    ? [
        joinTerms(
          'or',
          rest.map((terms) => joinTerms('and', terms)),
        ),
      ]
    : [];
  const pushed = pushFilters(filter(plan, [...tests[0]!.filter(isCommon), ...either]));
  // In a branch of a union, a column that tells the branches apart is a constant.
  return pushFilters(splitDisjunctions(foldConstants(pushed)));
}

/** Puts a copy of `body`, which gives the subquery's columns, in the place of each reader. */
function copyInto(plan: LogicalPlan, subquery: number, body: LogicalPlan): LogicalPlan {
  if (readersOf(subquery, [plan]).length === 0) return plan;
  const copied = rewriteUp(plan, (node) => {
    if (!reads(subquery, node)) return node;
    const ids = new Map(node.columns.map((id, i) => [id, node.fields[i]!.id]));
    return keepFields(copyPlan(body, ids), node.fields);
  });
  return pushFilters(copied);
}

function readingAll(reader: Reader, { fields }: LogicalPlan): Reader {
  return { ...reader, columns: idsOf(fields), fields };
}

/** Holds the place of a subquery that has been copied, so that the rest keep their numbers. */
const UNREAD: LogicalPlan = { kind: 'values', rows: [], fields: [] };

/** Takes a query whose filters have been pushed down, and leaves them so. */
export function shareSubqueries(query: Query): Query {
  // The root goes last, as it reads what is before it.
  const plans = [...query.subqueries, query.root];
  for (let i = plans.length - 2; i >= 0; i--) {
    const plan = plans[i]!;
    const later = plans.slice(i + 1);
    const readers = readersOf(i, later);
    if (readers.length === 0) continue;
    const demands = readers.length > 1 && !isOnlyRead(plan) ? demandsOn(i, later) : [];
    if (demands.length > 1 && isSafeToShare(plan, demands)) {
      plans[i] = withWantedRows(plan, demands);
      continue;
    }
    // If only its last projection can fail, the readers copy that and share the rest.
    const splits = demands.length > 1 && plan.kind === 'project';
    const body = splits ? { ...plan, input: readingAll(readers[0]!, plan.input) } : plan;
    later.forEach((other, j) => (plans[i + 1 + j] = copyInto(other, i, body)));
    plans[i] = splits ? plan.input : UNREAD;
    if (splits) i++;
  }
  return { root: plans.pop()!, subqueries: plans };
}
