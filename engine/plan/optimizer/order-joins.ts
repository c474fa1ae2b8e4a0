import { canFail } from '../../expressions/index.ts';
import { column, columnsUsed, renumber, termsOf, type Expression } from '../../expressions/tree.ts';
import type { LogicalPlan, PlanOf } from '../logical/logical.ts';
import { filter, mapInputs } from '../logical/nodes.ts';
import { pushFilters } from './push-filters.ts';

/** A run of inner joins. Columns are numbered as the run gives them. */
interface Run {
  inputs: { plan: LogicalPlan; columns: number[] }[];
  terms: Expression[];
  crossJoins: number;
}

const isInner = (plan: LogicalPlan): plan is PlanOf<'join'> =>
  plan.kind === 'join' && (plan.type === 'inner' || plan.type === 'cross');

function flatten(plan: LogicalPlan, first: number, run: Run): Run {
  if (!isInner(plan)) {
    run.inputs.push({ plan, columns: plan.fields.map((_, index) => first + index) });
    return run;
  }
  flatten(plan.left, first, run);
  flatten(plan.right, first + plan.left.fields.length, run);
  if (!plan.condition) run.crossJoins++;
  else
    run.terms.push(
      ...termsOf(
        'and',
        renumber(plan.condition, (index) => first + index),
      ),
    );
  return run;
}

/** The written order, except that an input waits until some term ties it to those before it. */
function connectedOrder({ inputs, terms }: Run): Pick<Run, 'inputs' | 'crossJoins'> {
  const owners = inputs.flatMap((input) => input.columns.map(() => input));
  const ties = terms.map((term) => [...new Set(columnsUsed(term).map((index) => owners[index]!))]);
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

function crossJoin(left: LogicalPlan, right: LogicalPlan): LogicalPlan {
  const fields = [...left.fields, ...right.fields];
  return { kind: 'join', type: 'cross', left, right, leftKeys: [], rightKeys: [], fields };
}

/** In `FROM a, b, c WHERE a.x = c.x AND b.y = c.y`, joins c before b, so that no join is a product. */
export function orderJoins(plan: LogicalPlan): LogicalPlan {
  if (!isInner(plan)) return mapInputs(plan, orderJoins);
  const run = flatten(plan, 0, { inputs: [], terms: [], crossJoins: 0 });
  const better = run.crossJoins > 0 && !run.terms.some(canFail) && connectedOrder(run);
  if (!better || better.crossJoins >= run.crossJoins) return keepOrder(plan);

  const places = new Map(
    better.inputs.flatMap((input) => input.columns).map((was, now) => [was, now]),
  );
  const move = (index: number) => places.get(index)!;
  const product = better.inputs.map((input) => orderJoins(input.plan)).reduce(crossJoin);
  const input = pushFilters(
    filter(
      product,
      run.terms.map((term) => renumber(term, move)),
    ),
  );
  const expressions = plan.fields.map(({ type }, index) => column(move(index), type));
  return { kind: 'project', input, expressions, fields: plan.fields };
}

function keepOrder(plan: LogicalPlan): LogicalPlan {
  return isInner(plan) ? mapInputs(plan, keepOrder) : orderJoins(plan);
}
