// Orders a run of inner joins by the rows that each is estimated to give. It joins the two parts whose
// result is least, again and again (Fegaras's greedy operator ordering), so trees may be bushy:
//
//   (orders ⋈ items) ⋈ (shops where town = 'Wick')   =>   (orders ⋈ shops where …) ⋈ items
//
// Equal columns are followed through: a = b and b = c also let a's table meet c's.
import { canFail } from '../../expressions/index.ts';
import { joinTerms, termsOf, type ColumnId, type Expression } from '../../expressions/tree.ts';
import { idsOf, referencesIn } from '../logical/columns.ts';
import type { LogicalPlan, PlanOf } from '../logical/logical.ts';
import { isBroadcast, joinOf, keepFields } from '../logical/nodes.ts';
import { mapInputs } from '../logical/traversal.ts';
import type { Estimator } from '../statistics/estimate.ts';

/** Ordering takes the cube of this many steps. */
const MOST_INPUTS = 32;

interface Run {
  inputs: LogicalPlan[];
  /** Sets of columns that have to be equal. */
  classes: ColumnId[][];
  terms: Expression[];
}

/** Some inputs, joined. */
interface Part {
  plan: LogicalPlan;
  ids: Set<ColumnId>;
  /** Its first column in each class, if it has one. */
  keys: (ColumnId | undefined)[];
}

const isInner = (plan: LogicalPlan): plan is PlanOf<'join'> =>
  plan.kind === 'join' &&
  (plan.type === 'inner' || plan.type === 'cross') &&
  !plan.matchesNull?.includes(true);

function onlyDropsColumns(plan: LogicalPlan): plan is PlanOf<'project'> {
  return (
    plan.kind === 'project' &&
    plan.expressions.every((e, i) => e.kind === 'reference' && e.id === plan.fields[i]!.id)
  );
}

function flatten(plan: LogicalPlan, run: Run): Run {
  if (onlyDropsColumns(plan) && isInner(plan.input)) return flatten(plan.input, run);
  if (!isInner(plan)) return { ...run, inputs: [...run.inputs, plan] };
  const { inputs, classes, terms } = flatten(plan.right, flatten(plan.left, run));
  const merged = plan.leftKeys.reduce((all, left, i) => {
    const pair = [left, plan.rightKeys[i]!];
    const touched = all.filter((ids) => ids.some((id) => pair.includes(id)));
    return [
      ...all.filter((ids) => !touched.includes(ids)),
      [...new Set([...touched.flat(), ...pair])],
    ];
  }, classes);
  return {
    inputs,
    classes: merged,
    terms: [...terms, ...(plan.condition ? termsOf('and', plan.condition) : [])],
  };
}

/** Two equal columns of one input would need a test of their own, which no join here makes. */
function mayReorder({ inputs, classes, terms }: Run): boolean {
  const repeats = (input: LogicalPlan) =>
    classes.some((ids) => input.fields.filter(({ id }) => ids.includes(id)).length > 1);
  return (
    inputs.length > 2 &&
    inputs.length <= MOST_INPUTS &&
    !terms.some(canFail) &&
    !inputs.some((input) => repeats(input) || isBroadcast(input))
  );
}

function greedily(run: Run, estimates: Estimator): LogicalPlan {
  const isKey = new Set(run.classes.flat());
  const rowsOf = new Map(
    run.inputs.flatMap((input) =>
      idsOf(input.fields)
        .filter((id) => isKey.has(id))
        .map((id) => [id, estimates.column(input, id).origin.rows]),
    ),
  );
  // A class is joined on its columns of the largest tables, whose compound keys then stay together.
  const classes = run.classes.map((ids) => ids.toSorted((a, b) => rowsOf.get(b)! - rowsOf.get(a)!));
  function partOf(plan: LogicalPlan): Part {
    const ids = new Set(idsOf(plan.fields));
    return { plan, ids, keys: classes.map((all) => all.find((id) => ids.has(id))) };
  }
  let parts = run.inputs.map(partOf);
  let { terms } = run;

  function joined(a: Part, b: Part) {
    const pairs = a.keys.map((id, i) => [id, b.keys[i]]).filter(([left, right]) => left && right);
    const ready = terms.filter((term) =>
      referencesIn(term).every((id) => a.ids.has(id) || b.ids.has(id)),
    );
    const on = {
      leftKeys: pairs.map(([id]) => id!),
      rightKeys: pairs.map(([, id]) => id!),
      condition: ready.length > 0 ? joinTerms('and', ready) : undefined,
    };
    return {
      a,
      b,
      ready,
      plan: joinOf(a.plan, b.plan, {
        type: pairs.length + ready.length > 0 ? 'inner' : 'cross',
        ...on,
      }),
    };
  }

  while (parts.length > 1) {
    const all = parts.flatMap((a, i) => parts.slice(i + 1).map((b) => [a, b] as const));
    const keyed = all.filter(([a, b]) => a.keys.some((id, i) => id && b.keys[i]));
    const best = (keyed.length > 0 ? keyed : all)
      .map(([a, b]) => joined(a, b))
      .reduce((least, next) =>
        estimates.rows(next.plan) < estimates.rows(least.plan) ? next : least,
      );
    const part = partOf(best.plan);
    parts = parts.flatMap((other) => (other === best.a ? [part] : other === best.b ? [] : [other]));
    terms = terms.filter((term) => !best.ready.includes(term));
  }
  return parts[0]!.plan;
}

export function joinByCost(plan: LogicalPlan, estimates: Estimator): LogicalPlan {
  const below = (input: LogicalPlan) => joinByCost(input, estimates);
  const run = isInner(plan) && flatten(plan, { inputs: [], classes: [], terms: [] });
  if (!run || !mayReorder(run)) return mapInputs(plan, below);
  return keepFields(greedily({ ...run, inputs: run.inputs.map(below) }, estimates), plan.fields);
}
