import type { Value } from '../columns/batch.ts';
import { valueAt } from '../columns/values.ts';
import { compileExpression } from './compile.ts';
import { isForeign } from './foreign.ts';
import { operandsOf, type Expression } from './tree.ts';

/** These can take any time on a short input, and planning runs on the thread that answers requests. */
const UNBOUNDED =
  /^(r?like|ilike|regexp.*|split|repeat|[lr]pad|sequence|replace|levenshtein|space|jaro_winkler_similarity|format_string|(try_)?parse_url|sentences|str_to_map)$/;

/** Whether the expression reads no row, and can be evaluated before the run. */
export function isConstant(expression: Expression): boolean {
  if (expression.kind === 'variable' || expression.kind === 'lambda') return false;
  if (expression.kind === 'reference' || 'subquery' in expression) return false;
  if (isForeign(expression)) return false;
  if (expression.kind === 'call' && UNBOUNDED.test(expression.name)) return false;
  return operandsOf(expression).every(isConstant);
}

/** Evaluates a constant with the code that a run would use, and throws as the run would. */
export function constantValue(expression: Expression): Value {
  if (expression.kind === 'literal') return expression.value;
  return valueAt(compileExpression(expression)({ length: 1, columns: [] }), 0);
}
