import {
  decimalOf,
  intervalOf,
  isDecimal,
  isInterval,
  isWhole,
  isYearMonth,
  type SqlType,
} from '../../model/sql-type.ts';
import { MOST_DIGITS } from '../../model/type-text.ts';
import { castTo } from '../coercion.ts';
import { sumDecimal } from '../decimals.ts';
import { resolveCall } from '../index.ts';
import { literal, type Expression } from '../tree.ts';
import { allPresent, amountAt, argumentOf, conditionAt, onlyWhen } from './arguments.ts';
import type { AggregateEntry, AggregateUse } from './entry.ts';

const MEAN_PLACES = 4;

function sumType(type: SqlType): SqlType {
  if (isDecimal(type)) return sumDecimal(type);
  return isWhole(type) ? 'integer' : isInterval(type) ? type : 'number';
}

export function meanType(type: SqlType): SqlType {
  if (isInterval(type))
    return isYearMonth(type) ? intervalOf('year', 'month') : intervalOf('day', 'second');
  if (!isDecimal(type)) return 'number';
  const wider = (digits: number) => Math.min(digits + MEAN_PLACES, MOST_DIGITS);
  return decimalOf(wider(type.precision), wider(type.scale));
}

function total(name: 'sum' | 'try_sum' | 'avg' | 'try_avg', help: string): AggregateEntry {
  const define = (use: AggregateUse) => {
    const given = amountAt(use, 0);
    const value = given.type === 'float32' ? castTo(given, 'number') : given;
    return use.aggregate(name, [value], (name.endsWith('sum') ? sumType : meanType)(value.type));
  };
  return { name, usage: 'x', help, arity: [1, 1], define };
}

function count(use: AggregateUse): Expression {
  if (use.distinct) return use.aggregate('count', use.args, 'integer');
  const uncertain = use.args.filter((arg) => arg.kind !== 'literal' || arg.value === null);
  if (uncertain.length <= 1) return use.aggregate('count', uncertain, 'integer');
  return use.aggregate('count', [], 'integer', { only: allPresent(uncertain) });
}

/** By counting the rows that decide it, since counts have a kernel and the extremes of booleans have none. */
function logical(
  name: string,
  decides: boolean,
  help: string,
  ...aliases: string[]
): AggregateEntry {
  const define = (use: AggregateUse) => {
    const value = conditionAt(use, 0);
    const hasAny = (args: Expression[], only?: Expression) =>
      resolveCall('>', [
        use.aggregate('count', args, 'integer', { only, distinct: false }),
        literal(0, 'integer'),
      ]);
    const like = (condition: Expression) => (decides ? condition : resolveCall('not', [condition]));
    return onlyWhen(hasAny([value]), like(hasAny([], like(value))));
  };
  return { name, aliases, usage: 'condition', help, arity: [1, 1], define };
}

function bitwise(name: 'bit_and' | 'bit_or' | 'bit_xor'): AggregateEntry {
  return {
    name,
    usage: 'n',
    help: `The bitwise ${name.slice(4).toUpperCase()} of integers.`,
    arity: [1, 1],
    define(use) {
      const value = argumentOf(use, 0, 'an integer', isWhole, 'integer');
      return use.aggregate(name, [value], value.type);
    },
  };
}

export const TOTALS: AggregateEntry[] = [
  {
    name: 'count',
    usage: 'x[, …]',
    help: 'How many rows have all of the values; count(*) counts rows.',
    arity: [1, Infinity],
    define: count,
  },
  {
    name: 'count_if',
    usage: 'condition',
    help: 'How many rows meet the condition.',
    arity: [1, 1],
    define(use) {
      const only = conditionAt(use, 0);
      return use.aggregate('count', use.distinct ? [only] : [], 'integer', { only });
    },
  },
  {
    name: 'approx_count_distinct',
    usage: 'x[, error]',
    help: 'How many distinct values there are. It is exact, which meets any error.',
    arity: [1, 2],
    define(use) {
      if (use.args[1]) use.constant(1, 'The error', 'number');
      return use.aggregate('count', [use.args[0]!], 'integer', { distinct: true });
    },
  },
  total('sum', 'The total, or NULL if there are no values. Decimals gain ten digits.'),
  total('try_sum', 'sum, but NULL if the total is too large for its type.'),
  { ...total('avg', 'The arithmetic mean. Decimals gain four places.'), aliases: ['mean'] },
  total('try_avg', 'avg, but NULL if the total of decimals or intervals is too large.'),
  logical('bool_and', false, 'Whether every value is true.', 'every'),
  logical('bool_or', true, 'Whether any value is true.', 'any', 'some'),
  bitwise('bit_and'),
  bitwise('bit_or'),
  bitwise('bit_xor'),
];
