import type { IntColumn } from '../../columns/batch.ts';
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
    const values = scratch.ints(length);
    for (let row = 0; row < length; row++) {
      const days = dates[row]!;
      const slot = days - FIRST_DAY;
      values[row] = slot >= 0 && slot < DAYS ? (byDay[slot] ||= field(days)) : field(days);
    }
    return longColumn(longsOf({ kind: 'int', values, nulls }, scratch), nulls);
  };
}
