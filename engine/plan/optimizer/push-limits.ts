import type { LogicalPlan, PlanOf } from '../logical/logical.ts';
import { rewriteUp } from '../logical/traversal.ts';

function sink(limit: PlanOf<'limit'>): LogicalPlan {
  const { input } = limit;
  if (input.kind !== 'project') return limit;
  return {
    ...input,
    input: sink({ ...limit, input: input.input, fields: input.input.fields }),
    fields: limit.fields,
  };
}

/** Moves a limit below projections: onto its sort, if it has one, which then keeps only the top. */
export function pushLimits(plan: LogicalPlan): LogicalPlan {
  return rewriteUp(plan, (node) => (node.kind === 'limit' ? sink(node) : node));
}
