import {
  civilFromDays,
  daysFromCivil,
  daysInMonth,
  MICROS_PER_SECOND,
} from '../columns/calendar.ts';

export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(
    ' ',
  );

/** From Monday, as `weekday` counts. */
export const DAY_NAMES = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');

/** Days since 1970, or undefined if the calendar has no such day. */
export function validDate(year: number, month: number, day: number): number | undefined {
  const exists = month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
  return exists ? daysFromCivil(year, month, day) : undefined;
}

/** Microseconds since midnight, or undefined if the clock has no such time. */
export function validTime(hour: number, minute: number, second: number, micros: number) {
  if (Math.min(hour, minute, second) < 0 || hour > 23 || minute > 59 || second > 59)
    return undefined;
  return ((hour * 60 + minute) * 60 + second) * MICROS_PER_SECOND + micros;
}

/** 0 for Monday; 1 January 1970 was a Thursday. */
export function weekday(days: number): number {
  return (((days + 3) % 7) + 7) % 7;
}

export function dayOfYear(days: number): number {
  return days - daysFromCivil(civilFromDays(days).year, 1, 1) + 1;
}

/** The ISO week, which belongs to the year that holds its Thursday. */
export function weekOfYear(days: number): number {
  return Math.ceil(dayOfYear(days - weekday(days) + 3) / 7);
}

/** Past the end of a shorter month, its last day. */
export function addMonths(days: number, months: number): number {
  const from = civilFromDays(days);
  const total = from.year * 12 + from.month - 1 + months;
  const year = Math.floor(total / 12);
  const month = total - year * 12 + 1;
  return daysFromCivil(year, month, Math.min(from.day, daysInMonth(year, month)));
}
