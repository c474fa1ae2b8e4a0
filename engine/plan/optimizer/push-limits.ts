import type { LogicalPlan, PlanOf } from '../logical/logical.ts';
import { keepFields } from '../logical/nodes.ts';
import { columnsRead, rewriteUp } from '../logical/traversal.ts';

/** The limit's rows are gathered from all tasks, and must not carry an array that was only there to be exploded. */
function onlyWhatIsRead(project: PlanOf<'project'>): LogicalPlan {
  const { input } = project;
  const read = new Set(columnsRead(project));
  const fields = input.fields.filter(({ id }) => read.has(id));
  const leadsOn = input.kind === 'sort' || input.kind === 'project';
  return leadsOn || fields.length === input.fields.length ? input : keepFields(input, fields);
}

function sink(limit: PlanOf<'limit'>): LogicalPlan {
  const { input } = limit;
  if (input.kind !== 'project') return limit;
  const below = onlyWhatIsRead(input);
  const lowered = { ...limit, input: below, fields: below.fields };
  return {
    ...input,
    input: below === input.input ? sink(lowered) : lowered,
    fields: limit.fields,
  };
}

/** Moves a limit below projections: onto its sort, if it has one, which then keeps only the top. */
export function pushLimits(plan: LogicalPlan): LogicalPlan {
  return rewriteUp(plan, (node) => (node.kind === 'limit' ? sink(node) : node));
}
