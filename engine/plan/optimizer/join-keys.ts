import { canFail } from '../../expressions/index.ts';
import {
  column,
  columnsUsed,
  joinTerms,
  renumber,
  termsOf,
  type Expression,
} from '../../expressions/tree.ts';
import { isScalar, sameType } from '../../model/sql-type.ts';
import type { LogicalPlan, PlanOf } from '../logical/logical.ts';
import { ColumnAppender, rewriteUp } from '../logical/nodes.ts';

function sideOf(value: Expression, width: number): 'left' | 'right' | 'both' | undefined {
  const sides = new Set(columnsUsed(value).map((index) => (index < width ? 'left' : 'right')));
  return sides.size > 1 ? 'both' : [...sides][0];
}

/** The left and the right value of an equality between the two sides. */
function sidesOf(term: Expression, width: number): [Expression, Expression] | undefined {
  if (term.kind !== 'call' || term.name !== '=') return undefined;
  const [a, b] = term.args as [Expression, Expression];
  if (!sameType(a.type, b.type) || !isScalar(a.type)) return undefined;
  const sides = `${sideOf(a, width)} ${sideOf(b, width)}`;
  return sides === 'left right' ? [a, b] : sides === 'right left' ? [b, a] : undefined;
}

/**
 * A key is computed for every row, and one that can fail may rely on the terms before it. It is
 * still taken if the join would otherwise try every pair of rows, unless a term before it tests
 * one side alone, as a guard would.
 */
function keyTerms(terms: Expression[], width: number): Expression[] {
  const equalities = terms.filter((term) => sidesOf(term, width));
  const safe = equalities.filter((term) => term === terms[0] || !canFail(term));
  const [first] = equalities;
  if (safe.length > 0 || !first) return safe;
  const before = terms.slice(0, terms.indexOf(first));
  return before.every((term) => sideOf(term, width) === 'both') ? [first] : [];
}

function withKeys(plan: PlanOf<'join'>): LogicalPlan {
  const { condition, ...bare } = plan;
  if (!condition) return plan;
  const width = plan.left.fields.length;
  const [leftColumns, rightColumns] = [
    new ColumnAppender(plan.left),
    new ColumnAppender(plan.right),
  ];
  const [leftKeys, rightKeys] = [[...plan.leftKeys], [...plan.rightKeys]];
  const terms = termsOf('and', condition);
  const keyed = keyTerms(terms, width);
  const rest = terms.filter((term) => {
    const sides = keyed.includes(term) && sidesOf(term, width);
    if (!sides) return true;
    leftKeys.push(leftColumns.indexOf(sides[0]));
    rightKeys.push(rightColumns.indexOf(renumber(sides[1], (index) => index - width)));
    return false;
  });

  const [left, right] = [leftColumns.plan(), rightColumns.plan()];
  const moved = (index: number) => (index < width ? index : index - width + left.fields.length);
  const leftOnly = plan.type === 'semi' || plan.type === 'anti';
  const fields = leftOnly ? left.fields : [...left.fields, ...right.fields];
  const remaining = rest.length > 0 && { condition: renumber(joinTerms('and', rest), moved) };
  const input = { ...bare, left, right, leftKeys, rightKeys, ...remaining, fields };
  const expressions = plan.fields.map(({ type }, index) => column(moved(index), type));
  return { kind: 'project', input, expressions, fields: plan.fields };
}

/** Takes the equalities out of each join's condition, so that it can use a hash table. */
export function joinKeys(plan: LogicalPlan): LogicalPlan {
  return rewriteUp(plan, (node) => (node.kind === 'join' ? withKeys(node) : node));
}
