import type { Value } from '../columns/batch.ts';
import { valueAt } from '../columns/values.ts';
import { compileExpression } from '../functions/index.ts';
import { operandsOf } from './expressions.ts';
import type { Expression } from './logical.ts';

export function isConstant(expression: Expression): boolean {
  if (expression.kind === 'column' || 'subquery' in expression) return false;
  return operandsOf(expression).every(isConstant);
}

/** Evaluates a constant with the code that a run would use, and throws as the run would. */
export function constantValue(expression: Expression): Value {
  if (expression.kind === 'literal') return expression.value;
  return valueAt(compileExpression(expression)({ length: 1, columns: [] }), 0);
}
