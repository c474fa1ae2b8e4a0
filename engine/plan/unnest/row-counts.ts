// What a plan's shape says of how many rows it gives.
import type { LogicalPlan } from '../logical/logical.ts';

export function givesOneRow(plan: LogicalPlan): boolean {
  if (plan.kind === 'project') return givesOneRow(plan.input);
  if (plan.kind === 'values') return plan.rows.length === 1;
  return plan.kind === 'aggregate' && plan.keys.length === 0;
}

export function givesAtMostOneRow(plan: LogicalPlan): boolean {
  if (plan.kind === 'limit' && plan.count !== null && plan.count <= 1) return true;
  const { kind } = plan;
  const addsNoRows = kind === 'project' || kind === 'filter' || kind === 'sort' || kind === 'limit';
  return addsNoRows ? givesAtMostOneRow(plan.input) : givesOneRow(plan);
}

/** A plan that has a row exactly when `plan` has, without the steps that make no difference to that. */
export function forExistence(plan: LogicalPlan): LogicalPlan {
  const keepsSome =
    plan.kind === 'project' ||
    plan.kind === 'sort' ||
    plan.kind === 'window' ||
    (plan.kind === 'aggregate' && plan.keys.length > 0) ||
    (plan.kind === 'limit' && plan.count !== 0 && plan.offset === 0);
  return keepsSome ? forExistence(plan.input) : plan;
}
