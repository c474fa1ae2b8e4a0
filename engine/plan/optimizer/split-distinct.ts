// Where every call counts the same distinct values, those become keys of a grouping of their own:
//
//   aggregate count(DISTINCT user) by day   =>   aggregate count(user) by day
//                                                  aggregate by day, user
//
// The first shuffle then goes by the values too, so few groups, or one, still keep every reducer busy.
import type { PlanOf } from '../logical/logical.ts';

export function splitDistinct(plan: PlanOf<'aggregate'>): PlanOf<'aggregate'> {
  const { input, keys, calls } = plan;
  const args = calls[0]?.args ?? [];
  const countsThem = calls.every(
    (call) =>
      call.name === 'count' && call.distinct && !call.filter && call.args.join() === args.join(),
  );
  if (calls.length === 0 || !countsThem) return plan;
  const all = [...new Set([...keys, ...args])];
  const fields = all.map((id) => input.fields.find((field) => field.id === id)!);
  return {
    ...plan,
    input: { kind: 'aggregate', input, keys: all, calls: [], fields },
    calls: calls.map((call) => ({ ...call, distinct: false })),
  };
}
