import type { Span } from '../../model/errors.ts';
import { operandsOf, type Expression } from '../../expressions/tree.ts';
import type { LogicalPlan } from '../../plan/logical/logical.ts';
import { inputsOf } from '../../plan/logical/nodes.ts';
import { refuse } from '../refusal.ts';

// The nesting limit does not bound a long chain such as `a + b + c…`, nor a name that is used
// twice at each of many levels. These do, so that no later pass runs out of stack or time.

export const MAX_HEIGHT = 700;

interface Size {
  height: number;
  nodes: number;
}

/** Measures shared parts once, but counts them each time they are used. */
function measurer<Node extends object>(partsOf: (node: Node) => Node[]): (node: Node) => Size {
  const known = new WeakMap<Node, Size>();
  return function measure(node): Size {
    let size = known.get(node);
    if (size) return size;
    size = { height: 1, nodes: 1 };
    for (const part of partsOf(node).map(measure)) {
      size = { height: Math.max(size.height, part.height + 1), nodes: size.nodes + part.nodes };
    }
    known.set(node, size);
    return size;
  };
}

const measureExpression = measurer(operandsOf);
const measurePlan = measurer(inputsOf);

export function refuseLargeExpression(span: Span): never {
  refuse('This expression is too large. Compute parts of it in a WITH query.', span);
}

export function refuseLargeQuery(span: Span): never {
  refuse('This query has too many steps. Split it into several jobs.', span);
}

export function checkExpressionSize(expression: Expression, span: Span): Expression {
  const { height, nodes } = measureExpression(expression);
  return height > MAX_HEIGHT || nodes > 100_000 ? refuseLargeExpression(span) : expression;
}

export function checkPlanSize(plan: LogicalPlan, span: Span): LogicalPlan {
  const { height, nodes } = measurePlan(plan);
  return height > MAX_HEIGHT || nodes > 10_000 ? refuseLargeQuery(span) : plan;
}
