// With `spark.sql.ansi.enabled` off, text that is not of its type gives NULL, and so does dividing by
// zero. What would overflow still fails, where Spark would wrap around.
import { resolveCall } from '../../../../expressions/index.ts';
import { literal, mapOperands, type Expression } from '../../../../expressions/tree.ts';
import { isArray, isWhole, sameType } from '../../../../model/sql-type.ts';
import type { LogicalPlan } from '../../../../plan/logical/logical.ts';
import { mapExpressions, rewriteUp } from '../../../../plan/logical/traversal.ts';

const TRIES = new Map([
  ['/', 'try_divide'],
  ['%', 'try_mod'],
  ['element_at', 'try_element_at'],
  ['to_date', 'try_to_date'],
  ['to_timestamp', 'try_to_timestamp'],
]);

function lenient(written: Expression): Expression {
  const expression = mapOperands(written, lenient);
  if (expression.kind === 'call' && TRIES.has(expression.name)) {
    const tried = resolveCall(TRIES.get(expression.name)!, expression.args);
    return sameType(tried.type, expression.type) ? tried : expression;
  }
  if (
    expression.kind === 'call' &&
    expression.name === 'get_item' &&
    isArray(expression.args[0]!.type)
  )
    return resolveCall('get', expression.args);
  if (expression.kind !== 'cast' || expression.operand.type !== 'text') return expression;
  const fraction = [String.raw`(?<=\d)\.\d*\s*$`, ''].map((text) => literal(text, 'text'));
  const operand = isWhole(expression.type)
    ? resolveCall('regexp_replace', [expression.operand, ...fraction])
    : expression.operand;
  return { ...expression, operand, safe: true };
}

export function withoutAnsi(plan: LogicalPlan): LogicalPlan {
  return rewriteUp(plan, (node) => mapExpressions(node, lenient));
}
