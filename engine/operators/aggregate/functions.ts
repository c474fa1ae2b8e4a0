import { storageOf } from '../../columns/storage.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type { AggregateCall, AggregateName } from '../../plan/logical/logical.ts';
import type { Memory } from '../operator.ts';
import type { Accumulator } from './accumulator.ts';
import { BestRow } from './best-row.ts';
import type { Records } from './cells.ts';
import { Collect } from './collect.ts';
import { Correlation } from './correlation.ts';
import { Count } from './count.ts';
import { Extreme } from './extreme.ts';
import { IntegerSum } from './integer-sum.ts';
import { NumberSum } from './number-sum.ts';
import {
  interpolatedPosition,
  nearestRankPosition,
  Percentile,
  type Position,
} from './percentile.ts';
import { Variance } from './variance.ts';

export interface AggregateFunction {
  /** `types` are those of the call's arguments. Without `records`, it has its own. */
  create(given: {
    types: SqlType[];
    call: AggregateCall;
    memory: Memory;
    records?: Records;
  }): Accumulator;
  /** How many columns its states take. */
  stateColumns(types: SqlType[]): number;
  /** The arguments in which a NULL leaves the row out; unstated, all of them. */
  required?: number[];
  /** Whether it sees each value once, with or without DISTINCT; unstated, DISTINCT decides. */
  distinct?: boolean;
  /** Its state grows with the rows. */
  keepsValues?: true;
  /** The last bits of its result depend on how the rows were divided. */
  rounds?: true;
}

const sum = (result: 'sum' | 'mean'): AggregateFunction => ({
  create: ({ types: [type], records }) =>
    new (type === 'number' ? NumberSum : IntegerSum)(result, records),
  stateColumns: ([type]) => (type === 'number' ? 4 : 3),
});

const extreme = (end: 'min' | 'max'): AggregateFunction => ({
  create: ({ types: [type], records }) => new Extreme(type!, end, records),
  stateColumns: () => 1,
  distinct: false,
});

/** Of rows that tie, the one with the least value wins, and a NULL value loses. */
const extremeBy = (end: 'min' | 'max'): AggregateFunction => ({
  create: ({ types }) =>
    new BestRow(types, [
      { column: 1, descending: end === 'max', nullsFirst: false },
      { column: 0, descending: false, nullsFirst: false },
    ]),
  stateColumns: () => 2,
  required: [1],
  distinct: false,
});

const variance = (
  of: 'sample' | 'population',
  result: 'variance' | 'deviation',
): AggregateFunction => ({
  create: ({ records }) => new Variance(of, result, records),
  stateColumns: () => 3,
  rounds: true,
});

export const AGGREGATES: Record<AggregateName, AggregateFunction> = {
  count: { create: ({ records }) => new Count(records), stateColumns: () => 1 },
  sum: sum('sum'),
  avg: sum('mean'),
  min: extreme('min'),
  max: extreme('max'),
  min_by: extremeBy('min'),
  max_by: extremeBy('max'),
  stddev_samp: variance('sample', 'deviation'),
  stddev_pop: variance('population', 'deviation'),
  var_samp: variance('sample', 'variance'),
  var_pop: variance('population', 'variance'),
  corr: { create: ({ records }) => new Correlation(records), stateColumns: () => 6, rounds: true },
  percentile: {
    create: ({ call: { fraction = 0.5 }, memory }) =>
      new Percentile(interpolatedPosition(fraction), 'double', memory),
    stateColumns: () => 1,
    keepsValues: true,
  },
  percentile_approx: {
    create: ({ types: [type], call: { fraction = 0.5 }, memory }) =>
      new Percentile(nearestRankPosition(fraction), storageOf(type!), memory),
    stateColumns: () => 1,
    keepsValues: true,
  },
  // In the order of the rows; with DISTINCT, ascending.
  collect_list: {
    create: ({ types: [type], call, memory }) =>
      new Collect(type!, call.distinct ? 'ascending' : 'arrival', memory),
    stateColumns: () => 1,
    keepsValues: true,
  },
  collect_set: {
    create: ({ types: [type], memory }) => new Collect(type!, 'ascending', memory),
    stateColumns: () => 1,
    distinct: true,
    keepsValues: true,
  },
};

/** For a call that is only a position among its group's values, and whose accumulator is a `Percentile`. */
export function positionOf(call: AggregateCall): Position | undefined {
  const { name, distinct, fraction = 0.5 } = call;
  if (distinct) return undefined;
  if (name === 'percentile') return interpolatedPosition(fraction);
  return name === 'percentile_approx' ? nearestRankPosition(fraction) : undefined;
}

export function isDistinct(call: AggregateCall): boolean {
  return AGGREGATES[call.name].distinct ?? call.distinct;
}

/** Whether the call's state grows with the rows. */
export function keepsValues(call: AggregateCall): boolean {
  return isDistinct(call) || AGGREGATES[call.name].keepsValues === true;
}
