// What the operators should do, row by row and as plainly as possible.

export function compare(a, b) {
  if (a === null || b === null) return +(b === null) - +(a === null);
  if (typeof a === 'string') return Buffer.compare(Buffer.from(a), Buffer.from(b));
  if (Array.isArray(a)) {
    const orders = a.slice(0, b.length).map((item, i) => compare(item, b[i]));
    return orders.find(Boolean) ?? a.length - b.length;
  }
  return a < b ? -1 : a > b ? 1 : +Number.isNaN(a) - +Number.isNaN(b);
}

export const byKeys = (keys) => (a, b) => {
  for (const { column, descending, nullsFirst } of keys) {
    const isReversed = a[column] === null || b[column] === null ? !nullsFirst : descending;
    const order = compare(a[column], b[column]);
    if (order) return isReversed ? -order : order;
  }
  return 0;
};

/** Equal values, and only those, are spelt alike. */
export function spell(value) {
  if (Array.isArray(value)) return `[${value.map(spell)}]`;
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

export const unordered = (rows) => rows.map(spell).sort();

export function groupBy(rows, columns) {
  const groups = new Map();
  for (const row of rows) {
    const key = spell(columns.map((column) => row[column]));
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(row);
  }
  return [...groups.values()];
}

/** Adds in decimal with digits to spare, and lets the parser round. */
function exactSum(values) {
  const special = values.filter((value) => !Number.isFinite(value));
  if (special.length > 0) return special.reduce((a, b) => a + b);
  let units = 0n;
  for (let value of values) {
    let doublings = 0n;
    for (; !Number.isInteger(value); doublings++) value *= 2;
    units += BigInt(value) << (1074n - doublings);
  }
  return Number(`${units * FIVES}e-1074`);
}

const FIVES = 5n ** 1074n;

const total = (values, type) =>
  type === 'number' ? exactSum(values) : values.reduce((sum, value) => sum + BigInt(value), 0n);

function comoment(xs, ys) {
  const deviations = (values) => {
    const shifted = values.map((value) => value - values[0]);
    const mean = shifted.reduce((a, b) => a + b) / values.length;
    return shifted.map((value) => value - mean);
  };
  const dys = deviations(ys);
  return deviations(xs).reduce((sum, dx, i) => sum + dx * dys[i], 0);
}

const variance = (xs, lost) => (xs.length > lost ? comoment(xs, xs) / (xs.length - lost) : null);
const root = (value) => (value === null ? null : Math.sqrt(value));

function bestBy(xs, ys, descending) {
  const keys = [
    { column: 1, descending, nullsFirst: false },
    { column: 0, descending: false, nullsFirst: false },
  ];
  return xs.map((x, i) => [x, ys[i]]).sort(byKeys(keys))[0][0];
}

/** The mean of a power of the distances from the mean, in units of the deviation. */
function standardMoment(xs, power) {
  const mean = xs.reduce((sum, x) => sum + (x - xs[0]), 0) / xs.length;
  const moment = (k) => xs.reduce((sum, x) => sum + (x - xs[0] - mean) ** k, 0) / xs.length;
  return moment(2) === 0 ? null : moment(power) / moment(2) ** (power / 2);
}

const bits =
  (combine) =>
  ({ xs }) =>
    xs.map(BigInt).reduce(combine);

const OF_SOME_ROWS = {
  count: ({ xs }) => xs.length,
  sum: ({ xs, type }) => total(xs, type),
  avg: ({ xs, type }) => Number(total(xs, type)) / xs.length,
  min: ({ xs }) => xs.sort(compare)[0],
  max: ({ xs }) => xs.sort(compare).at(-1),
  min_by: ({ xs, ys }) => bestBy(xs, ys, false),
  max_by: ({ xs, ys }) => bestBy(xs, ys, true),
  var_samp: ({ xs }) => variance(xs, 1),
  var_pop: ({ xs }) => variance(xs, 0),
  stddev_samp: ({ xs }) => root(variance(xs, 1)),
  stddev_pop: ({ xs }) => root(variance(xs, 0)),
  corr({ xs, ys }) {
    const scale = Math.sqrt(comoment(xs, xs) * comoment(ys, ys));
    return scale === 0 ? null : comoment(xs, ys) / scale;
  },
  percentile({ xs, fraction }) {
    const at = fraction * (xs.sort(compare).length - 1);
    const [low, high] = [Math.floor(at), Math.ceil(at)];
    if (low === high || xs[low] === xs[high]) return xs[low];
    return (high - at) * xs[low] + (at - low) * xs[high];
  },
  percentile_approx: ({ xs, fraction }) =>
    xs.sort(compare)[Math.max(Math.ceil(fraction * xs.length), 1) - 1],
  collect_list: ({ xs, distinct }) => (distinct ? xs.sort(compare) : xs),
  collect_set: ({ xs }) => xs.sort(compare),
  sorted_list({ xs, ys, order, limit, distinct }) {
    const ties = distinct ? [{ column: 0, descending: false, nullsFirst: true }] : [];
    const rows = xs.map((x, i) => [x, ys[i]]).sort(byKeys([{ column: 1, ...order[0] }, ...ties]));
    return rows.slice(0, limit).map(([x]) => x);
  },
  first: ({ xs }) => xs[0],
  last: ({ xs }) => xs.at(-1),
  bit_and: bits((a, b) => a & b),
  bit_or: bits((a, b) => a | b),
  bit_xor: bits((a, b) => a ^ b),
  covar_samp: ({ xs, ys }) => (xs.length > 1 ? comoment(xs, ys) / (xs.length - 1) : null),
  regr_slope: ({ xs, ys }) => (comoment(ys, ys) === 0 ? null : comoment(xs, ys) / comoment(ys, ys)),
  skewness: ({ xs }) => standardMoment(xs, 3),
  kurtosis: ({ xs }) => standardMoment(xs, 4) && standardMoment(xs, 4) - 3,
  mode({ xs, order }) {
    const counted = groupBy(
      xs.map((x) => [x]),
      [0],
    ).map((alike) => [alike[0][0], alike.length]);
    return counted.sort(
      byKeys([
        { column: 1, descending: true },
        { column: 0, ...order[0] },
      ]),
    )[0][0];
  },
};

export function aggregate(call, rows, types) {
  const { name, args, filter } = call;
  const keepsNulls = ['first', 'last', 'sorted_list'].includes(name);
  const required = keepsNulls ? [] : name.endsWith('_by') ? [args[1]] : args;
  let taken = rows.filter(
    (row) => (filter === undefined || row[filter]) && required.every((arg) => row[arg] !== null),
  );
  if (call.distinct || name === 'collect_set') taken = groupBy(taken, args).map(([row]) => row);
  if (taken.length === 0) return name === 'count' ? 0 : /collect|list/.test(name) ? [] : null;
  const [xs, ys] = [0, 1].map((arg) => taken.map((row) => row[args[arg]]));
  return OF_SOME_ROWS[name]({ ...call, xs, ys, type: types[args[0]] });
}
