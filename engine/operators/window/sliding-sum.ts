import { isNumbers, type Batch, type Column } from '../../columns/batch.ts';
import { digitsColumn, shortDigits } from '../../columns/decimals.ts';
import { keptColumn } from '../../columns/lending.ts';
import {
  doubleColumn,
  doublesOf,
  fitsDoubles,
  integerColumn,
  longColumn,
  longsOf,
  numberColumn,
} from '../../columns/numbers.ts';
import { storageOf } from '../../columns/storage.ts';
import { stateOf } from '../../expressions/aggregates.ts';
import { withScratch } from '../../kernels/arena.ts';
import { isDecimal, isInterval } from '../../model/sql-type.ts';
import type { AggregateCall } from '../../plan/logical/logical.ts';
import { divideByCounts, nullsOfEmpty } from '../aggregate/accumulator.ts';
import { roundingError } from '../aggregate/number-sum.ts';
import type { Frames } from './frames.ts';
import { skippedRows } from './skipped-rows.ts';

function slidingCounts({ starts, ends }: Frames, skipped: Uint8Array | null): Float64Array {
  const before = new Int32Array(starts.length + 1);
  for (let row = 0; row < starts.length; row++) {
    before[row + 1] = before[row]! + 1 - (skipped?.[row] ?? 0);
  }
  const counts = new Float64Array(starts.length);
  for (let row = 0; row < counts.length; row++) {
    counts[row] = before[ends[row]!]! - before[starts[row]!]!;
  }
  return counts;
}

/** Adds rows as they enter the frame and subtracts them as they leave. Null if that is inexact. */
function slidingSums({ starts, ends }: Frames, values: Float64Array, skipped: Uint8Array | null) {
  const sums = new Float64Array(starts.length);
  let high = 0;
  let low = 0;
  for (let row = 0, start = 0, end = 0; row < sums.length; row++) {
    if (starts[row]! >= end) {
      start = end = starts[row]!;
      high = low = 0;
    }
    while (start < starts[row]! || end < ends[row]!) {
      const isLeaving = start < starts[row]!;
      const at = isLeaving ? start++ : end++;
      if (skipped?.[at]) continue;
      const value = isLeaving ? -values[at]! : values[at]!;
      const error = roundingError(high, value, high + value);
      if (roundingError(low, error, low + error) !== 0) return null;
      high += value;
      low += error;
    }
    sums[row] = high + low;
  }
  return sums;
}

/** count, sum and avg over frames, in one pass. Null where this way cannot give the exact answer. */
export function slidingSum(call: AggregateCall, batch: Batch, frames: Frames): Column | null {
  const state = stateOf(call);
  if (call.distinct || (state.kind !== 'count' && state.kind !== 'sum')) return null;
  const skipped = skippedRows(call, batch);
  const counts = slidingCounts(frames, skipped);
  if (state.kind === 'count') return integerColumn(counts);
  const { type } = call;
  // Intervals, and means of decimals, have their own rules for rounding and overflow.
  if (isInterval(type) || (isDecimal(type) && state.result === 'mean')) return null;
  return withScratch((scratch) => {
    const given = batch.columns[call.args[0]!]!;
    const digits = given.kind === 'int128' ? shortDigits(given, scratch) : undefined;
    const column = digits ? longColumn(digits) : given;
    if (!isNumbers(column) || !fitsDoubles(column)) return null;
    const sums = slidingSums(frames, doublesOf(column, scratch), skipped);
    if (!sums || (column.kind !== 'double' && !sums.every(Number.isSafeInteger))) return null;
    if (state.result === 'mean') divideByCounts(sums, counts);
    const nulls = nullsOfEmpty(counts);
    if (type === 'number') return doubleColumn(sums, nulls);
    const longs = longsOf(numberColumn('long', sums, null, scratch), scratch);
    return keptColumn(digitsColumn(storageOf(type), longs, nulls, scratch));
  });
}
