// Finds what every branch of an OR says, so that it can be a join's key or filter one table:
//
//   filter (a = b AND x = 1 AND y > 5) OR (a = b AND x = 2 AND y > 9)
//     cross join of [a, x] and [b, y]
//   =>
//   filter a = b AND (x = 1 OR x = 2) AND (y > 5 OR y > 9) AND ((x = 1 AND y > 5) OR (x = 2 AND y > 9))
import { canFail } from '../../expressions/index.ts';
import {
  joinTerms,
  sameExpression,
  termsOf,
  type ColumnId,
  type Expression,
} from '../../expressions/tree.ts';
import { idsOf, referencesIn } from '../logical/columns.ts';
import { isPlainTest } from '../logical/constant.ts';
import type { LogicalPlan } from '../logical/logical.ts';
import { inputsOf, mapExpressions, rewriteUp } from '../logical/traversal.ts';

/** Past this many branches, testing them twice costs more than it is likely to save. */
const MOST_BRANCHES = 50;

function sameTest(a: Expression, b: Expression): boolean {
  const isEquality = a.kind === 'call' && a.name === '=';
  return (
    sameExpression(a, b) || (isEquality && sameExpression({ ...a, args: a.args.toReversed() }, b))
  );
}

/** The columns of each input of the joins that `plan` starts with. */
export function joinedTables(plan: LogicalPlan): Set<ColumnId>[] {
  if (plan.kind === 'join' || plan.kind === 'filter') return inputsOf(plan).flatMap(joinedTables);
  return [new Set(idsOf(plan.fields))];
}

/** The sets of columns whose tests can go further down. */
function partsBelow(node: LogicalPlan): Set<ColumnId>[] {
  const input = node.kind === 'filter' ? node.input : node;
  return input.kind === 'aggregate' ? [new Set(input.keys)] : joinedTables(node);
}

const eitherOf = (branches: Expression[][]) =>
  joinTerms(
    'or',
    branches.map((terms) => joinTerms('and', terms)),
  );

/** What the branches ask of each table, where all of them ask something. */
function impliedTests(branches: Expression[][], tables: Set<ColumnId>[]): Expression[] {
  return tables.flatMap((columns) => {
    const isOwn = (term: Expression) => referencesIn(term).every((id) => columns.has(id));
    const own = branches.map((terms) => terms.filter((term) => isOwn(term) && isPlainTest(term)));
    const isWhole = branches.every((terms) => terms.every(isOwn));
    return isWhole || own.some((terms) => terms.length === 0) ? [] : [eitherOf(own)];
  });
}

function split(term: Expression, tables: Set<ColumnId>[]): Expression[] {
  const branches = termsOf('or', term).map((branch) => termsOf('and', branch));
  if (branches.length < 2 || branches.length > MOST_BRANCHES) return [term];
  const common = branches[0]!.filter(
    (test) =>
      !canFail(test) && branches.every((terms) => terms.some((other) => sameTest(test, other))),
  );
  const rest = branches.map((terms) =>
    terms.filter((test) => !common.some((c) => sameTest(c, test))),
  );
  if (rest.some((terms) => terms.length === 0)) return common;
  return [...common, ...impliedTests(rest, tables), common.length > 0 ? eitherOf(rest) : term];
}

export function splitDisjunctions(plan: LogicalPlan): LogicalPlan {
  return rewriteUp(plan, (node) => {
    if (node.kind !== 'filter' && node.kind !== 'join') return node;
    return mapExpressions(node, (condition) => {
      const terms = termsOf('and', condition);
      if (!terms.some((term) => term.kind === 'call' && term.name === 'or')) return condition;
      const tables = partsBelow(node);
      return joinTerms(
        'and',
        terms.flatMap((term) => split(term, tables)),
      );
    });
  });
}
