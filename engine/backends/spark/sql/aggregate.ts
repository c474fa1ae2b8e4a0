import { isDistinct, stateOf } from '../../../expressions/aggregates.ts';
import {
  hasType,
  isMap,
  isScalar,
  isWhole,
  itemType,
  type SqlField,
  type SqlType,
} from '../../../model/sql-type.ts';
import type { AggregateCall } from '../../../plan/logical/logical.ts';
import { ascending, orderStruct, thenBy, type OrderKey } from './order.ts';
import { numberLiteral } from './spelling.ts';

export interface AggregateInput {
  columns: string[];
  fields: SqlField[];
  /** The order in which the rows reach the aggregate. */
  order: OrderKey[];
  /** The OVER clause, if the aggregate is a window function. */
  over?: string;
}

/** Spells an aggregate of Spark's under the call's FILTER and OVER. */
type Apply = (name: string, operands: string[], ...constants: string[]) => string;

/** The values of `item`, missing or not, in the order of `keys`. */
function sortedItems(
  apply: Apply,
  collect: string,
  item: { sql: string; type: SqlType },
  keys: OrderKey[],
  isPresent?: string,
): string {
  const parts = keys.map(({ sql }, i) => `'key${i}', ${sql}, `).join('');
  // A comparator is slower than sort_array, but can put arrays in descending order and carry maps.
  const needsComparator =
    hasType(item.type, isMap) ||
    keys.some(({ type, descending }) => descending && type !== 'position' && !isScalar(type));
  const entry = `named_struct(${needsComparator ? parts : `'at', ${keys.length > 0 ? orderStruct(keys) : 0}, `}'item', ${item.sql})`;
  const entries = apply(collect, [isPresent ? `if(${isPresent}, ${entry}, NULL)` : entry]);
  if (!needsComparator) return `sort_array(${entries}).item`;
  const comparison = keys.reduceRight((next, { descending, nullsFirst }, i) => {
    const [a, b] = [`a.key${i}`, `b.key${i}`];
    const isBefore = `${nullsFirst ? a : b} IS NULL OR ${a} ${descending ? '>' : '<'} ${b}`;
    return `if(${a} <=> ${b}, ${next}, if(${isBefore}, -1, 1))`;
  }, '0');
  return `array_sort(${entries}, (a, b) -> ${comparison}).item`;
}

/** Where Spark leaves a result to chance or approximates it, this pins it to the local engine's. */
export function aggregateSql(call: AggregateCall, input: AggregateInput): string {
  const { columns, fields, order, over } = input;
  const args = call.args.map((index) => columns[index]!);
  const [value, by] = args as [string, string];
  const typeAt = (i: number) => fields[call.args[i]!]!.type;
  const filter = call.filter === undefined ? undefined : columns[call.filter]!;
  const descending = call.order?.[0]?.descending ?? false;

  const apply: Apply = (name, operands, ...constants) => {
    // A window function takes no FILTER, but each skips the rows whose last operand is NULL.
    const kept =
      over && filter ? operands.with(-1, `if(${filter}, ${operands.at(-1)}, NULL)`) : operands;
    const distinct = call.distinct && !name.startsWith('collect') ? 'DISTINCT ' : '';
    const text = `${name}(${distinct}${[...kept, ...constants].join(', ')})`;
    if (over) return `${text} ${over}`;
    return filter ? `${text} FILTER (WHERE ${filter})` : text;
  };
  const item = { sql: value, type: itemType(call.type) };
  const collect = isDistinct(call) ? 'collect_set' : 'collect_list';
  const sortedValues = () => `sort_array(${apply(collect, args)}${descending ? ', false' : ''})`;

  const state = stateOf(call);
  switch (state.kind) {
    case 'count':
      if (over && call.distinct) return `CAST(size(${apply(collect, args)}) AS BIGINT)`;
      return apply('count', args.length > 0 ? args : [over && filter ? '1' : '*']);
    case 'percentile': {
      const fraction = call.fraction!;
      if (state.interpolates)
        return apply('percentile', args, numberLiteral(descending ? 1 - fraction : fraction));
      const rank = `ceil(${numberLiteral(fraction)} * ${apply('count', args)})`;
      return `get(${sortedValues()}, CAST(greatest(${rank}, 1) - 1 AS INT))`;
    }
    case 'frequencies': {
      if (state.result === 'percentile')
        return apply('percentile', [value], numberLiteral(call.fraction!), by);
      // Ties go by the value's hash, which depends on its width.
      if (!call.order && isWhole(call.type) && call.type !== 'integer')
        return `CAST(${apply('mode', [`CAST(${value} AS INT)`])} AS BIGINT)`;
      if (!call.order) return apply('mode', args);
      if (hasType(call.type, isMap)) return apply('mode', args, 'true');
      const key = over && filter ? `if(${filter}, ${value}, NULL)` : value;
      const tail = over ?? (filter ? `FILTER (WHERE ${filter})` : '');
      return `mode() WITHIN GROUP (ORDER BY ${key}${descending ? ' DESC' : ''}) ${tail}`.trim();
    }
    case 'best-row': {
      // Of rows that tie, the least value wins and NULL loses.
      const isMax = state.end === 'max';
      const tie = { sql: value, type: typeAt(0), descending: isMax, nullsFirst: isMax };
      const rank = orderStruct([
        ascending(by, 'position'),
        ...(hasType(tie.type, isMap) ? [] : [tie]),
      ]);
      return apply(call.name, [value, `if(${by} IS NULL, NULL, ${rank})`]);
    }
    case 'end-row':
      return apply(state.end === 'first' ? 'min_by' : 'max_by', [
        value,
        order.length > 0 ? orderStruct(order) : '0',
      ]);
    case 'collection':
      return isDistinct(call)
        ? sortedValues()
        : sortedItems(apply, collect, item, order, `${value} IS NOT NULL`);
    case 'sorted-list': {
      const keys = (call.order ?? []).map((way, i) => ({
        ...way,
        sql: args[i + 1]!,
        type: typeAt(i + 1),
      }));
      const ties = isDistinct(call) ? [ascending(value, typeAt(0))] : order;
      const items = sortedItems(apply, collect, item, thenBy(keys, ties));
      return call.limit === undefined ? items : `slice(${items}, 1, ${call.limit})`;
    }
    default:
      return apply(call.name, args);
  }
}
