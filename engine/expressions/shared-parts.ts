// Common subexpressions. Of a list of expressions, a part that several compute for every row is computed once:
//
//   a * (1 - b), a * (1 - b) * (1 + c)   =>   p = a * (1 - b);  p, p * (1 + c)
import { entryOf } from './functions/table.ts';
import { column, mapOperands, operandsOf, sameExpression, type Expression } from './tree.ts';

/** Comparing parts takes the square of their number. */
const MOST_PARTS = 200;

/** Whether the node computes something from operands that it evaluates for all of its rows. */
const isStrict = (node: Expression) =>
  node.kind === 'cast' || (node.kind === 'call' && 'local' in entryOf(node));

/** `parts` follow the `width` columns of the input, and each may read those before it. */
export function shareSubexpressions(expressions: Expression[], width: number) {
  const seen: Expression[] = [];
  const repeated: Expression[] = [];
  function note(node: Expression): void {
    if (!isStrict(node) || seen.length >= MOST_PARTS) return;
    const earlier = seen.find((other) => sameExpression(other, node));
    if (earlier) return void repeated.push(earlier);
    operandsOf(node).forEach(note);
    seen.push(node);
  }
  expressions.forEach(note);
  const shared = seen.filter((node) => repeated.includes(node));
  const inside = (node: Expression): Expression => mapOperands(node, replace);
  function replace(node: Expression): Expression {
    const index = shared.findIndex((part) => sameExpression(part, node));
    return index < 0 ? inside(node) : column(width + index, node.type);
  }
  return shared.length > 0
    ? { parts: shared.map(inside), expressions: expressions.map(replace) }
    : { parts: [], expressions };
}
