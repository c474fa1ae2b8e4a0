import { mapOperands, type Expression } from '../../expressions/tree.ts';
import type { LogicalPlan, Query } from '../logical/logical.ts';
import { mapExpressions, rewriteUp } from '../logical/nodes.ts';

/** Keeps the subqueries that `root` still reaches, each after those that it uses. */
export function dropUnusedSubqueries(
  root: LogicalPlan,
  subqueryAt: (index: number) => LogicalPlan,
): Query {
  const subqueries: LogicalPlan[] = [];
  const places = new Map<number, number>();

  function moveIn(expression: Expression): Expression {
    const moved = mapOperands(expression, moveIn);
    if (!('subquery' in moved)) return moved;
    if (!places.has(moved.subquery)) {
      places.set(moved.subquery, subqueries.push(move(subqueryAt(moved.subquery))) - 1);
    }
    return { ...moved, subquery: places.get(moved.subquery)! };
  }
  const move = (plan: LogicalPlan) => rewriteUp(plan, (node) => mapExpressions(node, moveIn));

  return { root: move(root), subqueries };
}
