// The sizes of an interval's units, and its text as Spark writes it.
import { intervalOf, isYearMonth, type IntervalType } from '../model/sql-type.ts';
import { INTERVAL_UNITS, type IntervalUnit } from '../model/type-text.ts';
import type { Integer } from './batch.ts';
import { decimalText } from './decimals.ts';

/** In months for the first two, and in microseconds for the rest. */
export const UNIT_SIZES: Record<IntervalUnit, bigint> = {
  year: 12n,
  month: 1n,
  day: 86_400_000_000n,
  hour: 3_600_000_000n,
  minute: 60_000_000n,
  second: 1_000_000n,
};

/** What stands before each unit's count, unless that comes first. */
export const UNIT_MARKS: Partial<Record<IntervalUnit, string>> = {
  month: '-',
  hour: ' ',
  minute: ':',
  second: ':',
};

export type CalendarInterval = [months: number, days: number, micros: Integer];

export function unitsOf({ from, to }: IntervalType): IntervalUnit[] {
  return INTERVAL_UNITS.slice(INTERVAL_UNITS.indexOf(from), INTERVAL_UNITS.indexOf(to) + 1);
}

const secondsText = (micros: bigint) => decimalText(micros, 6).replace(/\.?0*$/, '');

function countsText(value: Integer, type: IntervalType): string {
  let rest = value < 0 ? -BigInt(value) : BigInt(value);
  const counts = unitsOf(type).map((unit, i) => {
    const count = rest / UNIT_SIZES[unit];
    const text = unit === 'second' ? secondsText(rest) : String(count);
    rest %= UNIT_SIZES[unit];
    const isPadded = count < 10n && UNIT_SIZES[unit] > UNIT_SIZES.year && unit !== 'day';
    return `${i > 0 ? UNIT_MARKS[unit] : ''}${isPadded ? '0' : ''}${text}`;
  });
  return (value < 0 ? '-' : '') + counts.join('');
}

/** `INTERVAL '3 04:05' DAY TO MINUTE`. */
export function intervalText(value: Integer, type: IntervalType): string {
  const range = type.from === type.to ? type.from : `${type.from} to ${type.to}`;
  return `INTERVAL '${countsText(value, type)}' ${range.toUpperCase()}`;
}

/** `1-2` or `3 04:05:00.000000000`, as Spark's shell prints it. */
export function shortIntervalText(value: Integer, type: IntervalType): string {
  if (isYearMonth(type)) return countsText(value, intervalOf('year', 'month'));
  const [whole, fraction = ''] = countsText(value, intervalOf('day', 'second')).split('.');
  return `${whole}.${fraction.padEnd(9, '0')}`;
}

/** `1 years 2 days 3.5 seconds`. */
export function calendarIntervalText([months, days, time]: CalendarInterval): string {
  const { hour, minute } = UNIT_SIZES;
  const micros = BigInt(time);
  const counts = {
    years: Math.trunc(months / 12),
    months: months % 12,
    days,
    hours: micros / hour,
    minutes: (micros % hour) / minute,
    seconds: secondsText(micros % minute),
  };
  const parts = Object.entries(counts).filter(([, count]) => Number(count) !== 0);
  return parts.map(([unit, count]) => `${count} ${unit}`).join(' ') || '0 seconds';
}
