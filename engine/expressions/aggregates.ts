// The one table of aggregate functions. The binder, the optimiser, the operators, the Spark generator
// and the reference all read it. An entry names its state, and operators/aggregate/states.ts has the
// accumulator for each kind of state.
import type { ScalarType } from '../model/data-type.ts';

/**
 * `numeric` keeps an integer, where `number` makes it a double; both convert text.
 * `measurable` is numeric, a date or a timestamp. `fraction` is a constant from 0 to 1.
 */
export type ParameterKind = 'any' | 'scalar' | 'numeric' | 'number' | 'measurable' | 'fraction';

/** What is kept for each group, and how the result follows from it. */
export type AggregateState =
  | { kind: 'count' }
  | { kind: 'sum'; result: 'sum' | 'mean' }
  | { kind: 'extreme'; end: 'min' | 'max' }
  /** The first argument of the row whose second is at that end. A row may lack the first. */
  | { kind: 'best-row'; end: 'min' | 'max' }
  | { kind: 'variance'; of: 'sample' | 'population'; result: 'variance' | 'deviation' }
  | { kind: 'correlation' }
  | { kind: 'percentile'; interpolates: boolean }
  | { kind: 'collection'; isSet: boolean };

export interface AggregateEntry {
  /** The arguments as the reference shows them. */
  usage: string;
  help: string;
  aliases?: string[];
  takes: ParameterKind[];
  /** `same` is the type of the first argument, and `array` an array of that. */
  gives: ScalarType | 'same' | 'array';
  state: AggregateState;
  /** For a percentile that takes none. */
  fraction?: number;
}

function statistic(state: AggregateState, help: string, ...aliases: string[]): AggregateEntry {
  return { usage: 'x', help, aliases, takes: ['number'], gives: 'number', state };
}

const extreme = (end: 'min' | 'max', help: string): AggregateEntry => ({
  usage: 'x',
  help,
  takes: ['scalar'],
  gives: 'same',
  state: { kind: 'extreme', end },
});

const extremeBy = (end: 'min' | 'max', help: string): AggregateEntry => ({
  usage: 'x, y',
  help,
  takes: ['scalar', 'scalar'],
  gives: 'same',
  state: { kind: 'best-row', end },
});

const variance = (of: 'sample' | 'population', result: 'variance' | 'deviation') =>
  ({ kind: 'variance', of, result }) as const;

const ENTRIES = {
  count: {
    usage: 'x',
    help: 'How many values are not missing; count(*) counts rows.',
    takes: ['any'],
    gives: 'integer',
    state: { kind: 'count' },
  },
  sum: {
    usage: 'x',
    help: 'The total, or NULL if there are no values.',
    takes: ['numeric'],
    gives: 'same',
    state: { kind: 'sum', result: 'sum' },
  },
  avg: {
    ...statistic({ kind: 'sum', result: 'mean' }, 'The arithmetic mean.', 'mean'),
    takes: ['numeric'],
  },
  min: extreme('min', 'The least value.'),
  max: extreme('max', 'The greatest value.'),
  stddev_samp: statistic(
    variance('sample', 'deviation'),
    'The standard deviation of a sample; NULL for one value.',
    'stddev',
    'std',
  ),
  stddev_pop: statistic(
    variance('population', 'deviation'),
    'The standard deviation of a whole population.',
  ),
  var_samp: statistic(
    variance('sample', 'variance'),
    'The variance of a sample; NULL for one value.',
    'variance',
  ),
  var_pop: statistic(variance('population', 'variance'), 'The variance of a whole population.'),
  corr: {
    usage: 'x, y',
    help: 'The Pearson correlation, over the rows that have both values.',
    takes: ['number', 'number'],
    gives: 'number',
    state: { kind: 'correlation' },
  },
  median: {
    ...statistic(
      { kind: 'percentile', interpolates: true },
      'The middle value, or the mean of the middle two.',
    ),
    fraction: 0.5,
  },
  percentile: {
    usage: 'x, fraction',
    help: 'The exact percentile, interpolated between its two neighbours.',
    takes: ['number', 'fraction'],
    gives: 'number',
    state: { kind: 'percentile', interpolates: true },
  },
  percentile_approx: {
    usage: 'x, fraction',
    help: 'The least value that at least this fraction of the values do not exceed. It is exact.',
    aliases: ['approx_percentile'],
    takes: ['measurable', 'fraction'],
    gives: 'same',
    state: { kind: 'percentile', interpolates: false },
  },
  min_by: extremeBy('min', 'The x of the row with the least y; of ties, the least x.'),
  max_by: extremeBy('max', 'The x of the row with the greatest y; of ties, the least x.'),
  collect_list: {
    usage: 'x',
    help: 'An array of the values that are not missing.',
    aliases: ['array_agg'],
    takes: ['scalar'],
    gives: 'array',
    state: { kind: 'collection', isSet: false },
  },
  collect_set: {
    usage: 'x',
    help: 'An array of the distinct values, in ascending order.',
    takes: ['scalar'],
    gives: 'array',
    state: { kind: 'collection', isSet: true },
  },
} satisfies Record<string, AggregateEntry>;

export type AggregateName = keyof typeof ENTRIES;

export const AGGREGATE_FUNCTIONS: Record<AggregateName, AggregateEntry> = ENTRIES;

/** The entry's own name, for a name or an alias. */
export function findAggregate(name: string): AggregateName | undefined {
  return (Object.keys(ENTRIES) as AggregateName[]).find(
    (key) => key === name || AGGREGATE_FUNCTIONS[key].aliases?.includes(name),
  );
}

type Named = { name: AggregateName };
type Used = Named & { distinct: boolean };

export const stateOf = ({ name }: Named) => AGGREGATE_FUNCTIONS[name].state;

/** Whether repeating a row can never change the result, so that DISTINCT means nothing. */
export function ignoresRepeats(call: Named): boolean {
  const state = stateOf(call);
  return state.kind === 'collection'
    ? state.isSet
    : state.kind === 'extreme' || state.kind === 'best-row';
}

/** Whether repeated values have to be taken out before its state sees them. */
export function isDistinct(call: Used): boolean {
  return ignoresRepeats(call) ? stateOf(call).kind === 'collection' : call.distinct;
}

/** Whether the call's state grows with the rows. */
export function keepsValues(call: Used): boolean {
  return isDistinct(call) || ['percentile', 'collection'].includes(stateOf(call).kind);
}

/** Whether the last bits of its result depend on how the rows were divided. */
export function dependsOnDivision(call: Named): boolean {
  return ['variance', 'correlation'].includes(stateOf(call).kind);
}
