import { isNumbers, type Batch, type Column } from '../../columns/batch.ts';
import { doubleColumn, doublesOf, fitsDoubles, integerColumn } from '../../columns/numbers.ts';
import { stateOf } from '../../expressions/aggregates.ts';
import { withScratch } from '../../kernels/arena.ts';
import type { AggregateCall } from '../../plan/logical/logical.ts';
import { nullsWhere } from '../aggregate/accumulator.ts';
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
  const column = batch.columns[call.args[0]!]!;
  const isInteger = column.kind !== 'double';
  // Decimals and intervals have their own rules for rounding and overflow.
  const isPlain = call.type === (isInteger && state.result === 'sum' ? 'integer' : 'number');
  if (!isPlain) return null;
  const sums =
    isNumbers(column) && fitsDoubles(column)
      ? withScratch((scratch) => slidingSums(frames, doublesOf(column, scratch), skipped))
      : null;
  if (!sums || (isInteger && !sums.every(Number.isSafeInteger))) return null;
  if (state.result === 'mean')
    for (let row = 0; row < sums.length; row++) sums[row]! /= counts[row]!;
  const nulls = nullsWhere(counts.length, (row) => counts[row] === 0);
  return isInteger && state.result === 'sum'
    ? integerColumn(sums, nulls)
    : doubleColumn(sums, nulls);
}
