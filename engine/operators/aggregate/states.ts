// The accumulator for each kind of state in the table of aggregates.
import { storageOf } from '../../columns/storage.ts';
import { isDistinct, stateOf } from '../../expressions/aggregates.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type { AggregateCall, SortKey } from '../../plan/logical/logical.ts';
import type { Memory } from '../operator.ts';
import type { Accumulator } from './accumulator.ts';
import { BestRow } from './best-row.ts';
import { BestText } from './best-text.ts';
import { Bits } from './bits.ts';
import type { Records } from './cells.ts';
import { Collect } from './collect.ts';
import { Correlation } from './correlation.ts';
import { Count } from './count.ts';
import { Bitmap, VectorSum } from './elementwise.ts';
import { EndRow } from './end-row.ts';
import { ExactSum } from './exact-sum.ts';
import { Extreme } from './extreme.ts';
import { Frequencies } from './frequencies.ts';
import { modeReader, percentileReader } from './frequency-readers.ts';
import { NumberSum } from './number-sum.ts';
import {
  interpolatedPosition,
  nearestRankPosition,
  Percentile,
  type Position,
} from './percentile.ts';
import { Shape } from './shape.ts';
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
      return storageOf(type) === 'double'
        ? new NumberSum(state.result, records)
        : new ExactSum(state, type, call.type, records);
    case 'extreme':
      // A window has no records. It makes a group of every row, and most of those share their best.
      if (storageOf(type) === 'text' && records) return new BestText(state.end);
      return new Extreme(type, state.end, records);
    case 'best-row':
      // Of rows that tie, the one with the least value wins, and a NULL value loses.
      return new BestRow(types, [
        { column: 1, descending: state.end === 'max', nullsFirst: false },
        { column: 0, descending: false, nullsFirst: false },
      ]);
    case 'end-row':
      return new EndRow(type, state.end);
    case 'bits':
      return new Bits(state.operation, records);
    case 'vector':
      return new VectorSum(state.result);
    case 'bitmap':
      return new Bitmap(state.operation);
    case 'shape':
      return new Shape(state.result, records);
    case 'variance':
      return new Variance(state.of, state.result, records);
    case 'correlation':
      return new Correlation(state.result, records);
    case 'percentile':
      return new Percentile(positionOf({ ...call, distinct: false })!, storageOf(type), memory);
    case 'frequencies': {
      const read =
        state.result === 'mode'
          ? modeReader(type, call.order?.[0])
          : percentileReader(type, call.fraction!);
      return new Frequencies(type, read, memory);
    }
    case 'collection':
    case 'sorted-list':
      return new Collect(types, listKeys(call), memory, call.limit);
  }
}

/** Distinct values arrive in no fixed order, so they ascend where the keys leave a tie. */
function listKeys(call: AggregateCall): SortKey[] {
  const { args, order = [] } = call;
  const keys = order.map((way, i) => ({ ...way, column: args.length - order.length + i }));
  return isDistinct(call) ? [...keys, { column: 0, descending: false, nullsFirst: true }] : keys;
}

const STATE_COLUMNS = {
  count: 1,
  'end-row': 2,
  bits: 1,
  vector: 1,
  bitmap: 1,
  shape: 5,
  frequencies: 2,
  extreme: 1,
  'best-row': 2,
  variance: 3,
  correlation: 6,
  percentile: 1,
  collection: 1,
};

/** How many columns the call's states take. */
export function stateColumns(call: AggregateCall, types: SqlType[]): number {
  const { kind } = stateOf(call);
  if (isDistinct(call) || kind === 'sorted-list') return types.length;
  if (kind !== 'sum') return STATE_COLUMNS[kind];
  const storage = storageOf(types[0]!);
  // A sum of doubles also has its rounding errors, and one of 128 bits is two sums.
  return storage === 'double' ? 4 : storage === 'int128' ? 6 : 3;
}

/** The input columns in which a NULL leaves the row out. */
export function requiredColumns(call: AggregateCall): number[] {
  const { kind } = stateOf(call);
  if (kind === 'end-row' || kind === 'sorted-list') return [];
  return kind === 'best-row' ? call.args.slice(1) : call.args;
}

/** For a call that is only a position among its group's values, and whose accumulator is a `Percentile`. */
export function positionOf(call: AggregateCall): Position | undefined {
  const state = stateOf(call);
  if (call.distinct || state.kind !== 'percentile') return undefined;
  const at = (state.interpolates ? interpolatedPosition : nearestRankPosition)(
    call.fraction ?? 0.5,
  );
  return call.order?.[0]?.descending ? (size) => size - 1 - at(size) : at;
}
