// An aggregate is a combiner, a shuffle and a merge, unless its groups are together already.
import { mergesExactly } from '../../expressions/aggregates.ts';
import { withSortedMaps } from '../../expressions/sorted-maps.ts';
import { column } from '../../expressions/tree.ts';
import { mapAggregate, positionsIn } from '../logical/columns.ts';
import type { LogicalPlan, PlanOf } from '../logical/logical.ts';
import { findExpansion } from './expansion.ts';
import { addProjection, addStep, carrySpread, groupsTogether, type Fragment } from './fragment.ts';
import type { StageCutter } from './stage-cutter.ts';
import { aggregatePhrase } from './stage-phrases.ts';

/** Every reducer looks through the blocks that were left whole, and a larger table could leave too many. */
const MOST_COUNTED_BYTES = 2 ** 31;

export function cutAggregate(
  plan: PlanOf<'aggregate'>,
  cutter: StageCutter,
  cut: (plan: LogicalPlan) => Fragment[],
): Fragment[] {
  const { fields } = plan;
  const at = positionsIn(plan.input.fields);
  const keys = plan.keys.map(at);
  const calls = plan.calls.map((call) => mapAggregate(call, at));
  const { combine, sequential } = cutter.options;
  const input = plan.input.fields.map((field) => field.type);
  const comparable = input.map((type, i) =>
    keys.includes(i) ? withSortedMaps(column(i, type)) : column(i, type),
  );
  const expanded = combine && !sequential ? findExpansion(plan) : undefined;
  const inputs = expanded
    ? cut(expanded.rows)
    : cut(plan.input).map((part) => addProjection(part, comparable, plan.input.fields));
  const step = { kind: 'aggregate', input, keys, calls, combine, ...expanded?.step } as const;
  const what = aggregatePhrase(keys, calls, plan.input.fields);

  if (sequential || (!expanded && groupsTogether(inputs, keys))) {
    const whole = sequential ? cutter.gather(inputs) : inputs[0]!;
    const spread = carrySpread(whole.spread, keys);
    return [
      addStep(whole, { ...step, phase: 'complete' }, `Aggregate ${what}`, { fields, spread }),
    ];
  }
  const partials = inputs.map((fragment) =>
    addStep(fragment, { ...step, phase: 'partial' }, combine ? `Combine ${what}` : undefined, {
      fields: fields.slice(0, keys.length),
      spread: 'any',
    }),
  );
  const mayStayWhole = cutter.options.reducers === undefined;
  const countsKeys =
    mayStayWhole &&
    combine &&
    calls.every(mergesExactly) &&
    Object.values(cutter.options.tables).every(({ bytes }) => bytes <= MOST_COUNTED_BYTES);
  const buckets = countsKeys ? cutter.bucketsForKeys(plan.input) : cutter.bucketsFor(plan.input);
  const shuffled = cutter.shuffle(partials, [...keys.keys()], buckets, {
    mayStayWhole,
    countsKeys,
  });
  return [addStep(shuffled, { ...step, phase: 'final' }, `Aggregate ${what}`, { fields })];
}

/** A DISTINCT of which only the first rows are `needed`. Each task finds its own first ones, and stops there. */
export function cutFirstDistinct(
  { input, keys: ids, fields }: PlanOf<'aggregate'>,
  needed: number,
  cutter: StageCutter,
  inputs: Fragment[],
): Fragment[] {
  const keys = ids.map(positionsIn(input.fields));
  const comparable = keys.map((key) => withSortedMaps(column(key, input.fields[key]!.type)));
  const step = { keys: [...keys.keys()], calls: [], combine: false, enough: needed };
  const phrase = `Keep the first ${needed} ${aggregatePhrase(step.keys, [], fields)}`;
  const first = (rows: Fragment) =>
    addStep(
      addStep(rows, { kind: 'aggregate', phase: 'complete', ...step }, phrase),
      { kind: 'limit', count: needed, offset: 0 },
      undefined,
    );
  const parts = inputs.map((rows) => first(addProjection(rows, comparable, fields)));
  return groupsTogether(parts, []) ? parts : [first(cutter.gather(parts))];
}
