import type { DoubleColumn } from '../../columns/batch.ts';
import type { Kernel } from '../entry.ts';

// The days from 1880 to 2059, among which nearly all dates lie.
const FIRST_DAY = -32_768;
const DAYS = 65_536;

/** A kernel for a small positive field of a date, such as its year, worked out once per day. */
export function calendarField(field: (days: number) => number): () => Kernel {
  let known: Uint16Array | undefined;
  return () => (args, length) => {
    const { values: dates, nulls } = args[0] as DoubleColumn;
    const byDay = (known ??= new Uint16Array(DAYS));
    const values = new Float64Array(length);
    for (let row = 0; row < length; row++) {
      const days = dates[row]! | 0;
      const slot = days - FIRST_DAY;
      values[row] = slot >= 0 && slot < DAYS ? (byDay[slot] ||= field(days)) : field(days);
    }
    return { kind: 'double', values, nulls };
  };
}
