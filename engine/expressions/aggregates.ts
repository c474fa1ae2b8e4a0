// The aggregates that a plan can call, each with the state that it keeps. The optimiser, the operators
// and the Spark generator read this table, and operators/aggregate/states.ts has the accumulator for
// each kind of state. SQL's aggregate functions are written in terms of these, in aggregate-functions/.
// Over no rows, `count` gives 0, the lists are empty, and the rest give NULL.

/** What follows from how two numbers vary together. The first depends on the second. */
export type PairStatistic =
  | 'corr'
  | 'covar_pop'
  | 'covar_samp'
  | `regr_${'slope' | 'intercept' | 'r2' | 'sxx' | 'sxy' | 'syy'}`;

/** What is kept for each group, and how the result follows from it. */
export type AggregateState =
  | { kind: 'count' }
  /** With `safe`, a total that is too large gives NULL. */
  | { kind: 'sum'; result: 'sum' | 'mean'; safe: boolean }
  | { kind: 'extreme'; end: 'min' | 'max' }
  /** The first argument of the row whose second is at that end. A row may lack the first. */
  | { kind: 'best-row'; end: 'min' | 'max' }
  /** The value, missing or not, of the row that arrives first or last. */
  | { kind: 'end-row'; end: 'first' | 'last' }
  | { kind: 'bits'; operation: 'and' | 'or' | 'xor' }
  | { kind: 'variance'; of: 'sample' | 'population'; result: 'variance' | 'deviation' }
  | { kind: 'correlation'; result: PairStatistic }
  | { kind: 'shape'; result: 'skewness' | 'kurtosis' }
  | { kind: 'percentile'; interpolates: boolean }
  /** How often each value occurs. A second argument says how many times its row counts. */
  | { kind: 'frequencies'; result: 'mode' | 'percentile' }
  | { kind: 'vector'; result: 'sum' | 'mean' }
  | { kind: 'bitmap'; operation: 'and' | 'or' | 'construct' }
  | { kind: 'collection'; isSet: boolean }
  /** The first argument of each row, missing or not, in the call's `order` of the others. */
  | { kind: 'sorted-list' };

const sum = (result: 'sum' | 'mean', safe: boolean) => ({ kind: 'sum', result, safe }) as const;

const variance = (of: 'sample' | 'population', result: 'variance' | 'deviation') =>
  ({ kind: 'variance', of, result }) as const;

const paired = (result: PairStatistic) => ({ kind: 'correlation', result }) as const;

const STATES = {
  count: { kind: 'count' },
  sum: sum('sum', false),
  try_sum: sum('sum', true),
  avg: sum('mean', false),
  try_avg: sum('mean', true),
  min: { kind: 'extreme', end: 'min' },
  max: { kind: 'extreme', end: 'max' },
  min_by: { kind: 'best-row', end: 'min' },
  max_by: { kind: 'best-row', end: 'max' },
  first: { kind: 'end-row', end: 'first' },
  last: { kind: 'end-row', end: 'last' },
  bit_and: { kind: 'bits', operation: 'and' },
  bit_or: { kind: 'bits', operation: 'or' },
  bit_xor: { kind: 'bits', operation: 'xor' },
  stddev_samp: variance('sample', 'deviation'),
  stddev_pop: variance('population', 'deviation'),
  var_samp: variance('sample', 'variance'),
  var_pop: variance('population', 'variance'),
  skewness: { kind: 'shape', result: 'skewness' },
  kurtosis: { kind: 'shape', result: 'kurtosis' },
  corr: paired('corr'),
  covar_pop: paired('covar_pop'),
  covar_samp: paired('covar_samp'),
  regr_slope: paired('regr_slope'),
  regr_intercept: paired('regr_intercept'),
  regr_r2: paired('regr_r2'),
  regr_sxx: paired('regr_sxx'),
  regr_sxy: paired('regr_sxy'),
  regr_syy: paired('regr_syy'),
  median: { kind: 'percentile', interpolates: true },
  percentile: { kind: 'percentile', interpolates: true },
  percentile_approx: { kind: 'percentile', interpolates: false },
  weighted_percentile: { kind: 'frequencies', result: 'percentile' },
  mode: { kind: 'frequencies', result: 'mode' },
  vector_sum: { kind: 'vector', result: 'sum' },
  vector_avg: { kind: 'vector', result: 'mean' },
  bitmap_and_agg: { kind: 'bitmap', operation: 'and' },
  bitmap_or_agg: { kind: 'bitmap', operation: 'or' },
  bitmap_construct_agg: { kind: 'bitmap', operation: 'construct' },
  collect_list: { kind: 'collection', isSet: false },
  collect_set: { kind: 'collection', isSet: true },
  sorted_list: { kind: 'sorted-list' },
} satisfies Record<string, AggregateState>;

export type AggregateName = keyof typeof STATES;

export interface Direction {
  descending: boolean;
  nullsFirst: boolean;
}

/** The constants of a call. */
export interface AggregateSettings {
  /** For the percentiles. */
  fraction?: number;
  /**
   * The direction of each of the call's last arguments: the keys of a sorted list, or the value by
   * which a percentile is counted off or a mode's ties are settled.
   */
  order?: Direction[];
  /** How many items a sorted list keeps. */
  limit?: number;
}

type Named = { name: AggregateName };
type Used = Named & { distinct: boolean };

export const stateOf = ({ name }: Named): AggregateState => STATES[name];

/** Whether repeating a row can never change the result, so that DISTINCT means nothing. */
export function ignoresRepeats(call: Named): boolean {
  const state = stateOf(call);
  if (state.kind === 'collection') return state.isSet;
  if (state.kind === 'bits') return state.operation !== 'xor';
  return state.kind === 'extreme' || state.kind === 'best-row';
}

/** Whether repeated values have to be taken out before its state sees them. */
export function isDistinct(call: Used): boolean {
  return ignoresRepeats(call) ? stateOf(call).kind === 'collection' : call.distinct;
}

const GROWING = ['percentile', 'frequencies', 'collection', 'sorted-list'];

/** Whether the call's state grows with the rows. */
export function keepsValues(call: Used): boolean {
  return isDistinct(call) || GROWING.includes(stateOf(call).kind);
}

/** Whether the last bits of its result depend on how the rows were divided. */
export function dependsOnDivision(call: Named): boolean {
  return ['variance', 'correlation', 'shape', 'vector'].includes(stateOf(call).kind);
}

/** Whether the call's states have a fixed size, and merge to the same result however its rows were divided. */
export function mergesExactly(call: Used): boolean {
  return !dependsOnDivision(call) && !keepsValues(call);
}

/** Whether its result depends on the order in which the rows arrive. */
export function dependsOnOrder(call: Used): boolean {
  return ['collection', 'sorted-list', 'end-row'].includes(stateOf(call).kind) && !isDistinct(call);
}
