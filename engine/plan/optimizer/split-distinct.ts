// Where the distinct counts all have the same values, those become keys of a grouping of their own:
//
//   aggregate count(DISTINCT user), count(*) by day   =>   aggregate count(user), sum(n) by day
//                                                            aggregate count(*) AS n by day, user
//
// The first shuffle then goes by the values too, so few groups, or one, still keep every reducer busy.
import { isStoredAsNumbers } from '../../columns/storage.ts';
import type { ColumnId } from '../../expressions/tree.ts';
import { fieldsIn, newField } from '../logical/columns.ts';
import type { AggregateCall, PlanField, PlanOf } from '../logical/logical.ts';

type Call = AggregateCall<ColumnId>;

/** What makes a call's result out of its results for parts of the rows. A part's sum could round or overflow. */
const OF_PARTS: Record<string, Call['name']> = { count: 'sum', min: 'min', max: 'max' };

export function splitDistinct(plan: PlanOf<'aggregate'>): PlanOf<'aggregate'> {
  const { input, keys, calls, fields } = plan;
  const args = calls.find((call) => call.distinct)?.args;
  const countsThem = (call: Call) =>
    call.name === 'count' && call.distinct && !call.filter && call.args.join() === args?.join();
  // Without keys there may be no rows, whose count is 0 where the sum of counts is NULL.
  const hasParts = (call: Call) =>
    keys.length > 0 && !call.distinct && call.name in OF_PARTS && isStoredAsNumbers(call.type);
  if (!args || !calls.every((call) => countsThem(call) || hasParts(call))) return plan;
  const all = [...new Set([...keys, ...args])];
  const parts: PlanField[] = [];
  const outer = calls.map((call, i): Call => {
    if (call.distinct) return { ...call, distinct: false };
    const part = newField(fields[keys.length + i]!);
    parts.push(part);
    return { name: OF_PARTS[call.name]!, args: [part.id], distinct: false, type: call.type };
  });
  return {
    ...plan,
    input: {
      kind: 'aggregate',
      input,
      keys: all,
      calls: calls.filter(hasParts),
      fields: [...all.map(fieldsIn(input.fields)), ...parts],
    },
    calls: outer,
  };
}
