import type { IntColumn } from '../../columns/batch.ts';
import { gatherArray } from '../../columns/lending.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import { longColumn, longsOf } from '../../columns/numbers.ts';
import type { ColumnFunction } from '../entry.ts';

// The days from 1880 to 2059, among which nearly all dates lie.
const FIRST_DAY = -32_768;
const DAYS = 65_536;

/** A kernel for a small positive field of a date, such as its year, worked out once per day. */
export function calendarField(field: (days: number) => number): () => ColumnFunction {
  let known: Uint16Array | undefined;
  return () => (args, length, scratch) => {
    const { values: dates, nulls } = args[0] as IntColumn;
    const byDay = (known ??= new Uint16Array(DAYS));
    const at = (days: number) => {
      const slot = days - FIRST_DAY;
      return slot >= 0 && slot < DAYS ? (byDay[slot] ||= field(days)) : field(days);
    };
    const [days, bounds] = [scratch.join([dates]), scratch.ints(2)];
    vectorKernels().boundInts(days, length, bounds);
    const [first, count] = [bounds[0]!, bounds[1]! - bounds[0]! + 1];
    const isDense = count < length;
    const values = scratch.ints(isDense ? count : length);
    for (let i = 0; i < values.length; i++) values[i] = at(isDense ? first + i : days[i]!);
    const fields = longsOf({ kind: 'int', values, nulls }, scratch);
    if (!isDense) return longColumn(fields, nulls);
    vectorKernels().shiftInts(days, length, -first);
    return longColumn(gatherArray(fields, days, scratch), nulls);
  };
}
