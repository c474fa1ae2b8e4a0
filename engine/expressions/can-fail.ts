import { castCanFail } from './conversions.ts';
import { entryOf } from './functions/table.ts';
import { operandsOf, type Expression } from './tree.ts';

/** Whether evaluating the expression for some row could raise an error. */
export function canFail(expression: Expression): boolean {
  if (expression.kind === 'scalar-subquery') return !expression.atMostOneRow;
  if (expression.kind === 'correlated') return true;
  if (expression.kind === 'cast' && !expression.safe) {
    if (castCanFail(expression.operand.type, expression.type)) return true;
  }
  if (expression.kind === 'call') {
    const { fails } = entryOf(expression);
    if (fails === true || fails?.(expression)) return true;
  }
  return operandsOf(expression).some(canFail);
}
