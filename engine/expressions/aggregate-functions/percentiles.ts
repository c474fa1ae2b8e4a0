import type { Value } from '../../columns/batch.ts';
import { isStoredAsNumbers } from '../../columns/storage.ts';
import { isNumeric } from '../../model/data-type.ts';
import {
  arrayOf,
  isArray,
  isInterval,
  isWhole,
  itemType,
  type SqlType,
} from '../../model/sql-type.ts';
import { castTo } from '../coercion.ts';
import { resolveCall } from '../index.ts';
import { hasHashCode } from '../java/hash-code.ts';
import { literal, type Expression } from '../tree.ts';
import { allPresent, argumentOf, flagAt, onlyWhen } from './arguments.ts';
import type { AggregateEntry, AggregateUse } from './entry.ts';
import { meanType } from './totals.ts';

/** An interval or a time, at its finest unit; any number, as a double. */
function measureAt(use: AggregateUse, index: number): Expression {
  const accepts = (type: SqlType) => isNumeric(type) || isInterval(type) || type === 'time';
  const value = argumentOf(use, index, 'a number', accepts, 'number');
  if (value.type === 'time') return value;
  return castTo(value, isInterval(value.type) ? meanType(value.type) : 'number');
}

/** What `percentile` gives for the fraction at `index`, or an array of that for an array of them. */
function atFractions(
  use: AggregateUse,
  index: number,
  percentile: (fraction: number) => Expression,
): Expression {
  const what = `The fraction of ${use.name}`;
  const refuse = () => use.refuse(`${what} must be from 0 to 1, such as 0.9.`, index);
  const { type } = use.args[index]!;
  if (!isNumeric(itemType(type)) && itemType(type) !== 'void' && itemType(type) !== 'text')
    refuse();
  const at = (value: Value) =>
    typeof value === 'number' && value >= 0 && value <= 1 ? percentile(value) : refuse();
  if (!isArray(type)) return at(use.constant(index, what, 'number'));
  const results = ((use.constant(index, what, arrayOf('number')) ?? refuse()) as Value[]).map(at);
  if (results.length === 0)
    return onlyWhen(literal(false, 'boolean'), resolveCall('array', [at(0)]));
  return onlyWhen(allPresent(results.slice(0, 1)), resolveCall('array', results));
}

function ordered(
  name: string,
  aggregate: 'percentile' | 'percentile_approx',
  help: string,
): AggregateEntry {
  return {
    name,
    usage: 'fraction',
    help,
    arity: [1, 1],
    withinGroup: 'required',
    define(use) {
      if (use.order.length > 1) use.refuse(`${name} is ordered by one value.`, 2);
      if (use.distinct) use.refuse(`${name} does not take DISTINCT.`);
      const value = measureAt(use, 1);
      const order = use.order[0]!.descending ? use.order : undefined;
      return atFractions(use, 0, (fraction) =>
        use.aggregate(aggregate, [value], value.type, { fraction, order }),
      );
    },
  };
}

function exactPercentile(use: AggregateUse): Expression {
  const value = measureAt(use, 0);
  const weights = use.args[2] ? [argumentOf(use, 2, 'a whole frequency', isWhole, 'integer')] : [];
  const name = weights.length > 0 ? 'weighted_percentile' : 'percentile';
  return atFractions(use, 1, (fraction) =>
    use.aggregate(name, [value, ...weights], value.type, { fraction }),
  );
}

function nearestPercentile(use: AggregateUse): Expression {
  const accepts = (type: SqlType) => isNumeric(type) || isStoredAsNumbers(type);
  const given = argumentOf(use, 0, 'a number', accepts, 'number');
  // The answer here is exact, which meets any accuracy.
  if (
    use.args[2] &&
    !(isWhole(use.args[2].type) && Number(use.constant(2, 'The accuracy', 'integer')) >= 1)
  )
    use.refuse('The accuracy must be a whole number, at least 1.', 2);
  // Spark too takes a wide decimal through a double.
  const value = isStoredAsNumbers(given.type) ? given : castTo(given, 'number');
  return atFractions(use, 1, (fraction) =>
    castTo(use.aggregate('percentile_approx', [value], value.type, { fraction }), given.type),
  );
}

function mode(use: AggregateUse): Expression {
  const given = use.args.length - use.order.length;
  if (use.distinct || use.order.length > 1 || (given === 0) === (use.order.length === 0))
    use.refuse('Write mode(x), or mode() WITHIN GROUP (ORDER BY x).');
  const value = use.args[0]!;
  const isSettled = flagAt(use, 1) || use.order.length > 0 || !hasHashCode(value.type);
  const order = isSettled ? [use.order[0] ?? { descending: false, nullsFirst: true }] : undefined;
  return use.aggregate('mode', [value], value.type, { order });
}

export const PERCENTILES: AggregateEntry[] = [
  {
    name: 'median',
    usage: 'x',
    help: 'The middle value, or the mean of the middle two.',
    arity: [1, 1],
    define(use) {
      const value = measureAt(use, 0);
      return use.aggregate('median', [value], value.type, { fraction: 0.5 });
    },
  },
  {
    name: 'percentile',
    usage: 'x, fraction[, frequency]',
    help: 'The exact percentile, interpolated between its two neighbours. An array of fractions gives an array.',
    arity: [2, 3],
    define: exactPercentile,
  },
  {
    name: 'percentile_approx',
    aliases: ['approx_percentile'],
    usage: 'x, fraction[, accuracy]',
    help: 'The least value that at least this fraction of the values do not exceed. It is exact.',
    arity: [2, 3],
    define: nearestPercentile,
  },
  ordered('percentile_cont', 'percentile', 'percentile, counted from either end.'),
  ordered('percentile_disc', 'percentile_approx', 'The first value at or past the fraction.'),
  {
    name: 'mode',
    usage: 'x[, least]',
    help: 'The commonest value. Of ties it gives any, or the least if `least` is true; mode() WITHIN GROUP (ORDER BY x) gives the first.',
    arity: [0, 2],
    withinGroup: 'optional',
    define: mode,
  },
];
