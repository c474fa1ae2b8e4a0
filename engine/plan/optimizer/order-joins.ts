import { canFail } from '../../expressions/index.ts';
import { termsOf, type Expression } from '../../expressions/tree.ts';
import { referencesIn } from '../logical/columns.ts';
import type { LogicalPlan, PlanOf } from '../logical/logical.ts';
import { filter, joinOf, keepFields } from '../logical/nodes.ts';
import { mapInputs } from '../logical/traversal.ts';
import { pushFilters } from './push-filters.ts';

/** A run of inner joins. */
interface Run {
  inputs: LogicalPlan[];
  terms: Expression[];
  crossJoins: number;
}

const isInner = (plan: LogicalPlan): plan is PlanOf<'join'> =>
  plan.kind === 'join' && (plan.type === 'inner' || plan.type === 'cross');

function flatten(plan: LogicalPlan, run: Run): Run {
  if (!isInner(plan)) {
    run.inputs.push(plan);
    return run;
  }
  flatten(plan.left, run);
  flatten(plan.right, run);
  if (plan.condition) run.terms.push(...termsOf('and', plan.condition));
  else run.crossJoins++;
  return run;
}

/** The written order, except that an input waits until some term ties it to those before it. */
function connectedOrder({ inputs, terms }: Run): Pick<Run, 'inputs' | 'crossJoins'> {
  const owners = new Map(inputs.flatMap((input) => input.fields.map(({ id }) => [id, input])));
  const ties = terms.map((term) => [...new Set(referencesIn(term).map((id) => owners.get(id)!))]);
  const ordered = new Set(inputs.slice(0, 1));
  let crossJoins = 0;
  while (ordered.size < inputs.length) {
    const open = ties.map((tie) => tie.filter((input) => !ordered.has(input)));
    const tied = new Set(
      open.flatMap((rest, i) => (rest.length === 1 && ties[i]!.length > 1 ? rest : [])),
    );
    if (tied.size === 0) crossJoins++;
    ordered.add(inputs.find((input) => (tied.size > 0 ? tied.has(input) : !ordered.has(input)))!);
  }
  return { inputs: [...ordered], crossJoins };
}

/** In `FROM a, b, c WHERE a.x = c.x AND b.y = c.y`, joins c before b, so that no join is a product. */
export function orderJoins(plan: LogicalPlan): LogicalPlan {
  if (!isInner(plan)) return mapInputs(plan, orderJoins);
  const run = flatten(plan, { inputs: [], terms: [], crossJoins: 0 });
  const better = run.crossJoins > 0 && !run.terms.some(canFail) && connectedOrder(run);
  if (!better || better.crossJoins >= run.crossJoins) return keepOrder(plan);

  const product = better.inputs
    .map(orderJoins)
    .reduce((left, right) => joinOf(left, right, { type: 'cross' }));
  return keepFields(pushFilters(filter(product, run.terms)), plan.fields);
}

function keepOrder(plan: LogicalPlan): LogicalPlan {
  return isInner(plan) ? mapInputs(plan, keepOrder) : orderJoins(plan);
}
