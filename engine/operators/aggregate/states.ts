// The accumulator for each kind of state in the table of aggregates.
import { storageOf } from '../../columns/storage.ts';
import { isDistinct, stateOf } from '../../expressions/aggregates.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type { AggregateCall } from '../../plan/logical/logical.ts';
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

/** `types` are those of the call's arguments. Without `records`, it has its own. */
export function accumulatorFor(
  call: AggregateCall,
  types: SqlType[],
  memory: Memory,
  records?: Records,
): Accumulator {
  const state = stateOf(call);
  const type = types[0]!;
  switch (state.kind) {
    case 'count':
      return new Count(records);
    case 'sum':
      return new (storageOf(type) === 'double' ? NumberSum : IntegerSum)(state.result, records);
    case 'extreme':
      return new Extreme(type, state.end, records);
    case 'best-row':
      // Of rows that tie, the one with the least value wins, and a NULL value loses.
      return new BestRow(types, [
        { column: 1, descending: state.end === 'max', nullsFirst: false },
        { column: 0, descending: false, nullsFirst: false },
      ]);
    case 'variance':
      return new Variance(state.of, state.result, records);
    case 'correlation':
      return new Correlation(records);
    case 'percentile':
      return new Percentile(positionOf({ ...call, distinct: false })!, storageOf(type), memory);
    case 'collection':
      return new Collect(type, isDistinct(call) ? 'ascending' : 'arrival', memory);
  }
}

const STATE_COLUMNS = {
  count: 1,
  sum: 3,
  extreme: 1,
  'best-row': 2,
  variance: 3,
  correlation: 6,
  percentile: 1,
  collection: 1,
};

/** How many columns the call's states take. */
export function stateColumns(call: AggregateCall, types: SqlType[]): number {
  if (isDistinct(call)) return types.length;
  const { kind } = stateOf(call);
  // A sum of doubles also has its rounding errors.
  return STATE_COLUMNS[kind] + +(kind === 'sum' && storageOf(types[0]!) === 'double');
}

/** The input columns in which a NULL leaves the row out. */
export function requiredColumns(call: AggregateCall): number[] {
  return stateOf(call).kind === 'best-row' ? call.args.slice(1) : call.args;
}

/** For a call that is only a position among its group's values, and whose accumulator is a `Percentile`. */
export function positionOf(call: AggregateCall): Position | undefined {
  const state = stateOf(call);
  if (call.distinct || state.kind !== 'percentile') return undefined;
  return (state.interpolates ? interpolatedPosition : nearestRankPosition)(call.fraction ?? 0.5);
}
