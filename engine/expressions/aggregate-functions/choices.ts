// The aggregates that give some of their values as they are.
import { arrayOf, hasType, isArray, isMap, isScalar, isWhole } from '../../model/sql-type.ts';
import { castTo } from '../coercion.ts';
import { resolveCall } from '../index.ts';
import { literal, sameExpression, type Expression } from '../tree.ts';
import { allPresent, argumentOf, flagAt, onlyWhen, refuseType } from './arguments.ts';
import type { AggregateEntry, AggregateUse } from './entry.ts';

const MOST_TOP_VALUES = 100_000;

function orderedAt(use: AggregateUse, index: number): Expression {
  const value = use.args[index]!;
  const hasNoOrder = hasType(value.type, isMap) || hasType(value.type, 'calendar-interval');
  return hasNoOrder ? refuseType(use, index, 'values that have an order') : value;
}

const unlessEmpty = (list: Expression, value = list) =>
  onlyWhen(resolveCall('>', [resolveCall('size', [list]), literal(0, 'integer')]), value);

function extreme(name: 'min' | 'max', help: string): AggregateEntry {
  const define = (use: AggregateUse) => use.aggregate(name, [orderedAt(use, 0)], use.args[0]!.type);
  return { name, usage: 'x', help, arity: [1, 1], define };
}

function extremeBy(name: 'min_by' | 'max_by', end: string): AggregateEntry {
  return {
    name,
    usage: 'x, y[, k]',
    help: `The x of the row with the ${end} y; of ties, the least x. With k, an array of so many.`,
    arity: [2, 3],
    define(use) {
      const [value, by] = [use.args[0]!, orderedAt(use, 1)];
      if (!use.args[2]) return use.aggregate(name, [value, by], value.type);
      argumentOf(use, 2, 'a whole k', isWhole, 'integer');
      const limit = Number(use.constant(2, `The k of ${name}`, 'integer'));
      if (limit < 1 || limit > MOST_TOP_VALUES)
        use.refuse(`The k of ${name} must be from 1 to ${MOST_TOP_VALUES}.`, 2);
      const ties = hasType(value.type, isMap) ? [] : [value];
      const order = [by, ...ties].map((_, i) => ({
        descending: i === 0 && name === 'max_by',
        nullsFirst: false,
      }));
      const options = { order, limit, only: allPresent([by]) };
      return unlessEmpty(
        use.aggregate('sorted_list', [value, by, ...ties], arrayOf(value.type), options),
      );
    },
  };
}

function endValue(
  name: string,
  end: 'first' | 'last',
  help: string,
  ...aliases: string[]
): AggregateEntry {
  return {
    name,
    aliases,
    usage: 'x[, ignoreNulls]',
    help,
    arity: [1, 2],
    choosesNulls: true,
    define(use) {
      if (use.distinct && end === 'last') use.refuse(`${use.name} does not take DISTINCT.`);
      const value = use.args[0]!;
      const only = (use.ignoresNulls ?? flagAt(use, 1)) ? allPresent([value]) : undefined;
      return use.aggregate(end, [value], value.type, { only, distinct: false });
    },
  };
}

function collection(
  name: 'collect_list' | 'collect_set',
  help: string,
  ...aliases: string[]
): AggregateEntry {
  return {
    name,
    aliases,
    usage: 'x',
    help,
    arity: [1, 1],
    choosesNulls: true,
    withinGroup: name === 'collect_list' ? 'optional' : undefined,
    define(use) {
      const type = arrayOf(use.args[0]!.type);
      const keepsNulls = use.ignoresNulls === false;
      if (!keepsNulls && use.order.length === 0) return use.aggregate(name, use.args, type);
      const only = keepsNulls ? undefined : allPresent(use.args.slice(0, 1));
      return sortedList(use, use.args[0]!, 1, only, use.distinct || name === 'collect_set');
    },
  };
}

/** `value` in the order of the keys of WITHIN GROUP, which start at `firstKey`. */
function sortedList(
  use: AggregateUse,
  value: Expression,
  firstKey: number,
  only: Expression | undefined,
  distinct: boolean,
) {
  const keys = use.order.map((_, i) => orderedAt(use, firstKey + i));
  const uncast = (part: Expression): Expression => (part.kind === 'cast' ? part.operand : part);
  const follows = (key: Expression) => sameExpression(uncast(key), uncast(use.args[0]!));
  const other = distinct ? keys.findIndex((key) => !follows(key)) : -1;
  if (other >= 0)
    use.refuse(
      `With DISTINCT, ${use.name} can only be ordered by its own value.`,
      firstKey + other,
    );
  return use.aggregate('sorted_list', [value, ...keys], arrayOf(value.type), {
    order: use.order,
    only,
    distinct,
  });
}

function listagg(use: AggregateUse): Expression {
  const given = use.args.length - use.order.length;
  if (!isScalar(use.args[0]!.type)) refuseType(use, 0, 'text');
  const type = use.args[0]!.type === 'binary' ? 'binary' : 'text';
  // Bytes are joined as their hexadecimal digits, which are in the same order.
  const asText = (value: Expression) =>
    type === 'binary' ? resolveCall('hex', [value]) : castTo(value, type);
  const value = asText(use.args[0]!);
  const separator = (given > 1 ? use.constant(1, `The separator of ${use.name}`, type) : '') ?? '';
  const list =
    use.order.length > 0
      ? sortedList(use, value, given, allPresent([value]), use.distinct)
      : use.aggregate('collect_list', [value], arrayOf('text'));
  const joined = resolveCall('concat_ws', [asText(literal(separator, type)), list]);
  return unlessEmpty(list, type === 'binary' ? resolveCall('unhex', [joined]) : joined);
}

function union(use: AggregateUse): Expression {
  const arrays = argumentOf(use, 0, 'an array', isArray, arrayOf('void'));
  const items = resolveCall('flatten', [
    use.aggregate('collect_set', [arrays], arrayOf(arrays.type)),
  ]);
  const kept = use.ignoresNulls === false ? items : resolveCall('array_compact', [items]);
  return resolveCall('sort_array', [resolveCall('array_distinct', [kept])]);
}

export const CHOICES: AggregateEntry[] = [
  extreme('min', 'The least value.'),
  extreme('max', 'The greatest value.'),
  extremeBy('min_by', 'least'),
  extremeBy('max_by', 'greatest'),
  endValue(
    'first',
    'first',
    'The value in the first row, or with IGNORE NULLS the first that is present.',
    'first_value',
    'any_value',
  ),
  endValue(
    'last',
    'last',
    'The value in the last row, or with IGNORE NULLS the last that is present.',
    'last_value',
  ),
  collection(
    'collect_list',
    'An array of the values; with RESPECT NULLS, the missing ones too.',
    'array_agg',
  ),
  collection('collect_set', 'An array of the distinct values, in ascending order.'),
  {
    name: 'collect_union',
    usage: 'array',
    help: "An array of the distinct items of all of the rows' arrays, in ascending order.",
    arity: [1, 1],
    choosesNulls: true,
    define: union,
  },
  {
    name: 'listagg',
    aliases: ['string_agg'],
    usage: 'x[, separator]',
    help: 'The values joined as text. WITHIN GROUP (ORDER BY …) gives their order.',
    arity: [1, 2],
    withinGroup: 'optional',
    define: listagg,
  },
];
