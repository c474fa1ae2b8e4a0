import { castTo } from '../coercion.ts';
import type { AggregateName } from '../aggregates.ts';
import { allPresent, amountAt, doubleAt } from './arguments.ts';
import type { AggregateEntry, AggregateUse } from './entry.ts';
import { meanType } from './totals.ts';

/** A function of doubles that is an aggregate as it stands. */
function statistic(
  name: AggregateName,
  usage: string,
  help: string,
  ...aliases: string[]
): AggregateEntry {
  const count = usage.split(',').length;
  const define = (use: AggregateUse) =>
    use.aggregate(
      name,
      use.args.map((_, i) => doubleAt(use, i)),
      'number',
    );
  return { name, aliases, usage, help, arity: [count, count], define };
}

function pairedMean(name: string, index: 0 | 1): AggregateEntry {
  return {
    name,
    usage: 'y, x',
    help: `The mean of ${name.at(-1)}, over the rows that have both values.`,
    arity: [2, 2],
    define(use) {
      if (use.distinct) use.refuse(`${name} does not take DISTINCT.`);
      const only = allPresent([doubleAt(use, 1 - index)]);
      const given = amountAt(use, index);
      const value = given.type === 'float32' ? castTo(given, 'number') : given;
      return use.aggregate('avg', [value], meanType(value.type), { only });
    },
  };
}

export const STATISTICS: AggregateEntry[] = [
  statistic(
    'stddev_samp',
    'x',
    'The standard deviation of a sample; NULL for one value.',
    'stddev',
    'std',
  ),
  statistic('stddev_pop', 'x', 'The standard deviation of a whole population.'),
  statistic('var_samp', 'x', 'The variance of a sample; NULL for one value.', 'variance'),
  statistic('var_pop', 'x', 'The variance of a whole population.'),
  statistic('skewness', 'x', 'How lopsided the values are; NULL if all are equal.'),
  statistic('kurtosis', 'x', 'The excess kurtosis, which is 0 for a normal distribution.'),
  statistic('corr', 'x, y', 'The Pearson correlation, over the rows that have both values.'),
  statistic('covar_samp', 'x, y', 'The covariance of a sample; NULL for one pair.'),
  statistic('covar_pop', 'x, y', 'The covariance of a whole population.'),
  statistic('regr_slope', 'y, x', 'The slope of the least-squares line; NULL if x never varies.'),
  statistic('regr_intercept', 'y, x', 'The y of that line where x is 0.'),
  statistic('regr_r2', 'y, x', "The share of y's variance that the line explains."),
  statistic('regr_sxx', 'y, x', "The sum of x's squared distances from its mean."),
  statistic('regr_syy', 'y, x', "The sum of y's squared distances from its mean."),
  statistic('regr_sxy', 'y, x', 'The sum of the products of those distances.'),
  pairedMean('regr_avgx', 1),
  pairedMean('regr_avgy', 0),
  {
    name: 'regr_count',
    usage: 'y, x',
    help: 'How many rows have both values.',
    arity: [2, 2],
    define: (use) => use.aggregate('count', [doubleAt(use, 0), doubleAt(use, 1)], 'integer'),
  },
];
