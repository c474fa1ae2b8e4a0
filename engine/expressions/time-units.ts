import type { Integer } from '../columns/batch.ts';
import {
  civilFromDays,
  dayOfTimestamp,
  daysFromCivil,
  daysInMonth,
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
  timeOfDay,
  timestampOf,
} from '../columns/calendar.ts';
import { narrowInteger } from '../columns/values.ts';
import { addMonths, weekday } from './civil-time.ts';
import { fail, quote } from './failure.ts';
import { remembering } from './remembering.ts';

/** A unit is so many months, which vary in length, or so many microseconds. */
type Unit = { months: number } | { micros: number };

const WEEK = 7 * MICROS_PER_DAY;

const UNITS: [names: string, unit: Unit][] = [
  ['year yyyy yy', { months: 12 }],
  ['quarter', { months: 3 }],
  ['month mon mm', { months: 1 }],
  ['week', { micros: WEEK }],
  ['day dd dayofyear', { micros: MICROS_PER_DAY }],
  ['hour', { micros: 3600 * MICROS_PER_SECOND }],
  ['minute', { micros: 60 * MICROS_PER_SECOND }],
  ['second', { micros: MICROS_PER_SECOND }],
  ['millisecond', { micros: 1000 }],
  ['microsecond', { micros: 1 }],
];

const mainName = (names: string) => names.split(' ')[0]!;

export const timeUnit = remembering((name: string): Unit & { name: string } => {
  const found = UNITS.find(([names]) => names.split(' ').includes(name.toLowerCase()));
  if (found) return { ...found[1], name: mainName(found[0]) };
  const known = UNITS.map(([names]) => mainName(names)).join(', ');
  return fail(`${quote(name)} is not a unit of time. The units are ${known}.`);
});

/** The start of the unit that holds the timestamp. Weeks start on Monday. */
export function truncateTo(unit: Unit, micros: Integer): Integer {
  const days = dayOfTimestamp(micros);
  if ('months' in unit) {
    const { year, month } = civilFromDays(days);
    return timestampOf(daysFromCivil(year, month - ((month - 1) % unit.months), 1));
  }
  if (unit.micros === WEEK) return timestampOf(days - weekday(days));
  const time = timeOfDay(micros);
  return timestampOf(days, time - (time % unit.micros));
}

export function addUnits(unit: Unit, count: number, micros: Integer): Integer {
  const [days, time] = [dayOfTimestamp(micros), timeOfDay(micros)];
  if ('months' in unit) return timestampOf(addMonths(days, count * unit.months), time);
  const later = time + count * unit.micros;
  return timestampOf(
    days,
    Number.isSafeInteger(later) ? later : BigInt(time) + BigInt(count) * BigInt(unit.micros),
  );
}

function calendarOf(micros: Integer) {
  const { year, month, day } = civilFromDays(dayOfTimestamp(micros));
  const isLastDay = day === daysInMonth(year, month);
  return { months: year * 12 + month, day, isLastDay, time: timeOfDay(micros) };
}

export function wholeUnitsBetween(unit: Unit, start: Integer, end: Integer): Integer {
  if ('micros' in unit) {
    const gap = typeof start === 'number' && typeof end === 'number' ? end - start : NaN;
    if (Number.isSafeInteger(gap)) return (gap - (gap % unit.micros)) / unit.micros + 0;
    return narrowInteger((BigInt(end) - BigInt(start)) / BigInt(unit.micros));
  }
  const [from, to] = [calendarOf(start), calendarOf(end)];
  const rest = Math.sign(to.day - from.day || to.time - from.time);
  const months = to.months - from.months;
  const whole = rest === -Math.sign(months) ? months + rest : months;
  return Math.trunc(whole / unit.months) + 0;
}

/** Whole between the same or the last days of two months; otherwise a month has 31 days. */
export function monthsBetween(end: Integer, start: Integer, rounds = true): number {
  const [from, to] = [calendarOf(start), calendarOf(end)];
  const months = to.months - from.months;
  if (from.day === to.day || (from.isLastDay && to.isLastDay)) return months;
  const [fromSecond, toSecond] = [from, to].map(({ time }) => Math.floor(time / MICROS_PER_SECOND));
  const seconds = (to.day - from.day) * 86_400 + toSecond! - fromSecond!;
  const exact = months + seconds / (31 * 86_400);
  return rounds ? Math.round(exact * 1e8) / 1e8 : exact;
}
