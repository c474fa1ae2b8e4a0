import { canFail } from '../../expressions/index.ts';
import { columnsUsed, termsOf, type Expression } from '../../expressions/tree.ts';
import type { LogicalPlan } from '../logical/logical.ts';
import { ColumnAppender, filter, keepFirst, inputsOf, rewriteUp } from '../logical/nodes.ts';

/** A subquery is copied into each place that joins it, so a large one stays where it is. */
const LARGEST_JOINED = 50;

const sizeOf = (plan: LogicalPlan): number =>
  inputsOf(plan).reduce((size, input) => size + sizeOf(input), 1);

/**
 * `WHERE x IN (SELECT …)` becomes a semi join, which can be shuffled and can spill.
 * NOT IN stays as it is, because one NULL in the subquery changes its answer.
 */
export function inToSemiJoin(
  plan: LogicalPlan,
  subqueryAt: (index: number) => LogicalPlan,
): LogicalPlan {
  const isJoinable = (term: Expression): term is Extract<Expression, { kind: 'in-subquery' }> =>
    term.kind === 'in-subquery' &&
    !canFail(term) &&
    columnsUsed(term).length > 0 &&
    sizeOf(subqueryAt(term.subquery)) <= LARGEST_JOINED;

  return rewriteUp(plan, (node) => {
    if (node.kind !== 'filter') return node;
    const terms = termsOf('and', node.predicate);
    if (!terms.some(isJoinable)) return node;

    const others = terms.filter((term) => !isJoinable(term));
    const firstRisky = others.findIndex(canFail);
    const after = firstRisky < 0 ? [] : others.splice(firstRisky);
    const joined = terms.filter(isJoinable).reduce(
      (input, { operand, subquery }) => {
        const appender = new ColumnAppender(input);
        const keys = { leftKeys: [appender.indexOf(operand)], rightKeys: [0] };
        const left = appender.plan();
        const right = subqueryAt(subquery);
        const join: LogicalPlan = {
          kind: 'join',
          type: 'semi',
          left,
          right,
          ...keys,
          fields: left.fields,
        };
        return keepFirst(join, node.fields);
      },
      filter(node.input, others),
    );
    return filter(joined, after);
  });
}
