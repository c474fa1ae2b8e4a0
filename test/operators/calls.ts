// Random aggregate calls, and the table that they run on.
import { expect } from 'vitest';
import { spell } from './reference.ts';
import { KEY_TYPES, valuesOf } from './tables.ts';

export const [KEY, OTHER_KEY, ANY, SCALAR, NUMBER, INTEGER, X, Y, FLAG] = Array(9).keys();

export function drawTable(random) {
  const types = [KEY, OTHER_KEY, ANY].map(() => random.pick(KEY_TYPES));
  types.push(
    random.pick(KEY_TYPES.slice(0, 5)),
    'number',
    'integer',
    'number',
    'number',
    'boolean',
  );
  const columns = types.map((type, i) => valuesOf(type, random, i >= X ? { awkward: 0 } : {}));
  return { types, columns };
}

/** For each aggregate, the columns that each of its arguments may be. */
const ARGUMENTS = {
  count: [[ANY, KEY]],
  sum: [[NUMBER, INTEGER]],
  avg: [[NUMBER, INTEGER]],
  min: [[ANY, NUMBER, INTEGER]],
  max: [[ANY, NUMBER, INTEGER]],
  min_by: [[ANY], [SCALAR]],
  max_by: [[SCALAR], [ANY]],
  var_samp: [[X]],
  var_pop: [[X]],
  stddev_samp: [[X]],
  stddev_pop: [[X]],
  corr: [[X], [Y]],
  percentile: [[NUMBER]],
  percentile_approx: [[NUMBER, INTEGER]],
  collect_list: [[SCALAR]],
  collect_set: [[SCALAR]],
  sorted_list: [[ANY], [SCALAR, INTEGER]],
  first: [[ANY]],
  last: [[ANY]],
  bit_and: [[INTEGER]],
  bit_or: [[INTEGER]],
  bit_xor: [[INTEGER]],
  covar_samp: [[X], [Y]],
  regr_slope: [[X], [Y]],
  skewness: [[X]],
  kurtosis: [[X]],
  mode: [[ANY, SCALAR]],
};

function resultType(name, type) {
  if (name === 'avg') return 'number';
  return /collect|list/.test(name) ? { kind: 'array', item: type } : type;
}

/** A window picks its first and last rows by position, so there those aggregates are left out. */
export function drawCall(types, random, isOverWindow = false) {
  const isAtEnd = (name) => name === 'first' || name === 'last';
  const name = random.pick(Object.keys(ARGUMENTS).filter((one) => !isOverWindow || !isAtEnd(one)));
  const direction = { descending: random.chance(0.5), nullsFirst: random.chance(0.5) };
  const args = name === 'count' && random.chance(0.5) ? [] : ARGUMENTS[name].map(random.pick);
  return {
    name,
    args,
    distinct: args.length > 0 && !isAtEnd(name) && random.chance(0.25),
    filter: random.chance(0.25) ? FLAG : undefined,
    fraction: random.pick([0, 0.3, 0.5, 1]),
    order: name === 'sorted_list' || name === 'mode' ? [direction] : undefined,
    limit: name === 'sorted_list' ? random.pick([undefined, 1, 3]) : undefined,
    type: resultType(name, types[args[0]]),
  };
}

/** Moments are held to nine digits, and everything else to the last bit. */
export function expectResult(call, actual, expected) {
  const isRounded =
    /^(var|stddev|corr|covar|regr|skew|kurt)/.test(call?.name) &&
    actual !== null &&
    expected !== null;
  if (isRounded && Math.abs(actual - expected) <= 1e-9 * Math.max(1, Math.abs(expected))) return;
  if (spell(actual) !== spell(expected)) expect(actual, JSON.stringify(call)).toEqual(expected);
}
