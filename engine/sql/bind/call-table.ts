import type { SqlType } from '../../model/sql-type.ts';
import type { AggregateName } from '../../plan/logical/logical.ts';

/**
 * `numeric` keeps an integer, where `number` makes it a double; both convert text.
 * `measurable` is numeric, a date or a timestamp. `fraction` is a constant from 0 to 1.
 */
export type ParameterKind = 'any' | 'scalar' | 'numeric' | 'number' | 'measurable' | 'fraction';

interface Documented {
  /** The arguments as the reference shows them. */
  usage: string;
  help: string;
}

export interface AggregateEntry extends Documented {
  computes: AggregateName;
  takes: ParameterKind[];
  /** `same` is the type of the first argument, and `array` an array of that. */
  gives: SqlType | 'same' | 'array';
  aliases?: string[];
  fraction?: number;
}

const statistic = (computes: AggregateName, help: string, ...aliases: string[]): AggregateEntry => {
  return { computes, takes: ['number'], gives: 'number', usage: 'x', help, aliases };
};

export const AGGREGATES: Record<string, AggregateEntry> = {
  count: {
    computes: 'count',
    takes: ['any'],
    gives: 'integer',
    usage: 'x',
    help: 'How many values are not missing; count(*) counts rows.',
  },
  sum: {
    computes: 'sum',
    takes: ['numeric'],
    gives: 'same',
    usage: 'x',
    help: 'The total, or NULL if there are no values.',
  },
  avg: { ...statistic('avg', 'The arithmetic mean.', 'mean'), takes: ['numeric'] },
  min: { computes: 'min', takes: ['scalar'], gives: 'same', usage: 'x', help: 'The least value.' },
  max: {
    computes: 'max',
    takes: ['scalar'],
    gives: 'same',
    usage: 'x',
    help: 'The greatest value.',
  },
  stddev_samp: statistic(
    'stddev_samp',
    'The standard deviation of a sample; NULL for one value.',
    'stddev',
    'std',
  ),
  stddev_pop: statistic('stddev_pop', 'The standard deviation of a whole population.'),
  var_samp: statistic('var_samp', 'The variance of a sample; NULL for one value.', 'variance'),
  var_pop: statistic('var_pop', 'The variance of a whole population.'),
  corr: {
    computes: 'corr',
    takes: ['number', 'number'],
    gives: 'number',
    usage: 'x, y',
    help: 'The Pearson correlation, over the rows that have both values.',
  },
  median: {
    ...statistic('percentile', 'The middle value, or the mean of the middle two.'),
    fraction: 0.5,
  },
  percentile: {
    computes: 'percentile',
    takes: ['number', 'fraction'],
    gives: 'number',
    usage: 'x, fraction',
    help: 'The exact percentile, interpolated between its two neighbours.',
  },
  percentile_approx: {
    computes: 'percentile_approx',
    takes: ['measurable', 'fraction'],
    gives: 'same',
    usage: 'x, fraction',
    help: 'The least value that at least this fraction of the values do not exceed. It is exact.',
    aliases: ['approx_percentile'],
  },
  min_by: {
    computes: 'min_by',
    takes: ['scalar', 'scalar'],
    gives: 'same',
    usage: 'x, y',
    help: 'The x of the row with the least y; of ties, the least x.',
  },
  max_by: {
    computes: 'max_by',
    takes: ['scalar', 'scalar'],
    gives: 'same',
    usage: 'x, y',
    help: 'The x of the row with the greatest y; of ties, the least x.',
  },
  collect_list: {
    computes: 'collect_list',
    takes: ['scalar'],
    gives: 'array',
    usage: 'x',
    help: 'An array of the values that are not missing.',
    aliases: ['array_agg'],
  },
  collect_set: {
    computes: 'collect_set',
    takes: ['scalar'],
    gives: 'array',
    usage: 'x',
    help: 'An array of the distinct values, in ascending order.',
  },
};

const COUNT_IF: Documented = { usage: 'condition', help: 'How many rows meet the condition.' };
const EXPLODE: Documented = { usage: 'array', help: 'One row for each item of the array.' };

export const WINDOW_FUNCTIONS = {
  row_number: { usage: '', help: 'Numbers the rows of each partition 1, 2, 3…' },
  rank: { usage: '', help: 'The rank, shared by ties and with gaps after them: 1, 1, 3.' },
  dense_rank: { usage: '', help: 'The rank, shared by ties and without gaps: 1, 1, 2.' },
  ntile: { usage: 'n', help: 'Which of n nearly equal groups the row falls in, from 1.' },
  lag: { usage: 'x[, offset[, default]]', help: 'The value in an earlier row, 1 back by default.' },
  lead: { usage: 'x[, offset[, default]]', help: 'The value in a later row, 1 on by default.' },
} satisfies Record<string, Documented>;

export type WindowFunction = keyof typeof WINDOW_FUNCTIONS;

export function isWindowFunction(name: string): name is WindowFunction {
  return Object.hasOwn(WINDOW_FUNCTIONS, name);
}

export function findAggregate(name: string): AggregateEntry | undefined {
  if (Object.hasOwn(AGGREGATES, name)) return AGGREGATES[name];
  return Object.values(AGGREGATES).find((entry) => entry.aliases?.includes(name));
}

export interface CallHelp {
  name: string;
  kind: 'aggregate' | 'window' | 'generator';
  signature: string;
  help: string;
  aliases: string[];
}

/** The functions that work across rows, for the reference page and the editor. */
export function callHelp(): CallHelp[] {
  const describe = (
    kind: CallHelp['kind'],
    entries: Record<string, Documented & { aliases?: string[] }>,
  ) =>
    Object.entries(entries).map(([name, { usage, help, aliases = [] }]) => {
      return { name, kind, signature: `${name}(${usage})`, help, aliases };
    });
  return [
    ...describe('aggregate', { ...AGGREGATES, count_if: COUNT_IF }),
    ...describe('window', WINDOW_FUNCTIONS),
    ...describe('generator', { explode: EXPLODE }),
  ];
}
