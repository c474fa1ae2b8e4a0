import { operandsOf, type Expression } from '../../expressions/tree.ts';
import type { Span } from '../../model/errors.ts';
import type { LogicalPlan } from '../../plan/logical/logical.ts';
import { inputsOf } from '../../plan/logical/traversal.ts';
import { refuse } from '../refusal.ts';

// The nesting limit does not bound a long chain such as `a + b + c…`, nor a name that is used
// twice at each of many levels. These do, so that no later pass runs out of stack or time.

export const MAX_HEIGHT = 700;

interface Size {
  height: number;
  nodes: number;
}

const known = new WeakMap<object, Size>();

/** Measures shared parts once, but counts them each time they are used. */
function measure<Node extends object>(node: Node, partsOf: (node: Node) => Node[]): Size {
  let size = known.get(node);
  if (size) return size;
  size = { height: 1, nodes: 1 };
  for (const part of partsOf(node)) {
    const { height, nodes } = measure(part, partsOf);
    size = { height: Math.max(size.height, height + 1), nodes: size.nodes + nodes };
  }
  known.set(node, size);
  return size;
}

export function refuseLargeExpression(span: Span): never {
  refuse('This expression is too large. Compute parts of it in a WITH query.', span);
}

export function refuseLargeQuery(span: Span): never {
  refuse('This query has too many steps. Split it into several jobs.', span);
}

export const sizeOf = (expression: Expression) => measure(expression, operandsOf).nodes;

export function checkExpressionSize(expression: Expression, span: Span): Expression {
  const { height, nodes } = measure(expression, operandsOf);
  return height > MAX_HEIGHT || nodes > 100_000 ? refuseLargeExpression(span) : expression;
}

/** A WITH query counts for each of its readers, as each may get a copy. */
export function checkPlanSize(
  plan: LogicalPlan,
  subqueries: LogicalPlan[],
  span: Span,
): LogicalPlan {
  const { height, nodes } = measure(plan, (node) =>
    inputsOf(node.kind === 'shared' ? subqueries[node.subquery]! : node),
  );
  const steps = Math.max(nodes, subqueries.length);
  return height > MAX_HEIGHT || steps > 10_000 ? refuseLargeQuery(span) : plan;
}
