import { isDistinct, stateOf } from '../../../expressions/aggregates.ts';
import type { SqlField } from '../../../model/sql-type.ts';
import type { AggregateCall } from '../../../plan/logical/logical.ts';
import { orderStruct, type OrderKey } from './order.ts';
import { numberLiteral } from './spelling.ts';

export interface AggregateInput {
  columns: string[];
  fields: SqlField[];
  /** The order in which the rows reach the aggregate. */
  order: OrderKey[];
  /** The OVER clause, if the aggregate is a window function. */
  over?: string;
}

export function dependsOnOrder(call: AggregateCall<unknown>): boolean {
  return stateOf(call).kind === 'collection' && !isDistinct(call);
}

/** Where Spark leaves a result to chance or approximates it, this pins it to the local engine's. */
export function aggregateSql(call: AggregateCall, input: AggregateInput): string {
  const { columns, fields, order, over } = input;
  const args = call.args.map((index) => columns[index]!);
  const [value, by] = args as [string, string];
  const filter = call.filter === undefined ? undefined : columns[call.filter]!;

  function apply(name: string, operands: string[], constant?: string): string {
    // A window function takes no FILTER, but each skips the rows whose last operand is NULL.
    const kept =
      over && filter ? operands.with(-1, `if(${filter}, ${operands.at(-1)}, NULL)`) : operands;
    const text = `${name}(${[...kept, ...(constant ? [constant] : [])].join(', ')})`;
    if (over) return `${text} ${over}`;
    return filter ? `${text} FILTER (WHERE ${filter})` : text;
  }
  const sortedValues = () =>
    `sort_array(${apply(isDistinct(call) ? 'collect_set' : 'collect_list', args)})`;
  const distinctArgs = call.distinct ? args.with(0, `DISTINCT ${value}`) : args;

  const state = stateOf(call);
  switch (state.kind) {
    case 'count':
      return apply('count', args.length > 0 ? distinctArgs : [over && filter ? '1' : '*']);
    case 'extreme':
      return apply(call.name, args);
    case 'percentile': {
      if (state.interpolates)
        return apply('percentile', distinctArgs, numberLiteral(call.fraction!));
      const rank = `ceil(${numberLiteral(call.fraction!)} * ${apply('count', distinctArgs)})`;
      return `get(${sortedValues()}, CAST(greatest(${rank}, 1) - 1 AS INT))`;
    }
    case 'best-row': {
      // Of rows that tie, the least value wins and NULL loses.
      const isMax = state.end === 'max';
      const { type } = fields[call.args[0]!]!;
      const rank = orderStruct([
        { sql: by, type: 'position', descending: false, nullsFirst: true },
        { sql: value, type, descending: isMax, nullsFirst: isMax },
      ]);
      return apply(call.name, [value, `if(${by} IS NULL, NULL, ${rank})`]);
    }
    case 'collection': {
      if (isDistinct(call) || order.length === 0) return sortedValues();
      const entry = `named_struct('at', ${orderStruct(order)}, 'item', ${value})`;
      return `sort_array(${apply('collect_list', [`if(${value} IS NULL, NULL, ${entry})`])}).item`;
    }
    default:
      return apply(call.name, distinctArgs);
  }
}
