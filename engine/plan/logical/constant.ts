import { canFail } from '../../expressions/index.ts';
import { subqueriesIn, type Expression } from '../../expressions/tree.ts';

export { constantValue, isConstant } from '../../expressions/constant.ts';

/** Whether a condition can be tested anywhere: it cannot fail, and needs no subquery. */
export function isPlainTest(term: Expression): boolean {
  return !canFail(term) && subqueriesIn(term).length === 0;
}
