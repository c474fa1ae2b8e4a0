// The proleptic Gregorian calendar in plain arithmetic, so the machine's zone never enters.
// Years are counted from March, which puts the leap day last; 400 years are 146,097 days.
import { StagelightError } from '../model/errors.ts';
import type { Integer } from './batch.ts';
import { narrowInteger } from './values.ts';

export const MICROS_PER_SECOND = 1e6;
export const MICROS_PER_DAY = 86_400 * MICROS_PER_SECOND;

const DAYS_PER_ERA = 146_097;
const EPOCH_FROM_MARCH_OF_YEAR_0 = 719_468;

export interface CivilDate {
  year: number;
  /** From 1. */
  month: number;
  day: number;
}

const daysBeforeYear = (year: number) =>
  year * 365 + Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);

const daysBeforeMonth = (monthFromMarch: number) => Math.floor((153 * monthFromMarch + 2) / 5);

export function daysFromCivil(year: number, month: number, day: number): number {
  const sinceMarch = daysBeforeMonth((month + 9) % 12) + day - 1;
  return daysBeforeYear(month <= 2 ? year - 1 : year) + sinceMarch - EPOCH_FROM_MARCH_OF_YEAR_0;
}

export function civilFromDays(days: number): CivilDate {
  const shifted = days + EPOCH_FROM_MARCH_OF_YEAR_0;
  let year = Math.floor(((shifted + 2) * 400) / DAYS_PER_ERA);
  if (daysBeforeYear(year) > shifted) year--;
  const sinceMarch = shifted - daysBeforeYear(year);
  const monthFromMarch = Math.floor((5 * sinceMarch + 2) / 153);
  return {
    year: monthFromMarch >= 10 ? year + 1 : year,
    month: ((monthFromMarch + 2) % 12) + 1,
    day: sinceMarch - daysBeforeMonth(monthFromMarch) + 1,
  };
}

export function daysInMonth(year: number, month: number): number {
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

const pad = (value: number, width: number) => String(value).padStart(width, '0');

export function formatDate(days: number): string {
  const { year, month, day } = civilFromDays(days);
  const sign = year < 0 ? '-' : year > 9999 ? '+' : '';
  return `${sign}${pad(Math.abs(year), 4)}-${pad(month, 2)}-${pad(day, 2)}`;
}

const LONG_DAY = BigInt(MICROS_PER_DAY);

/** Microseconds since midnight. */
export function timeOfDay(micros: Integer): number {
  const rest = typeof micros === 'bigint' ? Number(micros % LONG_DAY) : micros % MICROS_PER_DAY;
  return rest < 0 ? rest + MICROS_PER_DAY : rest + 0;
}

export function dayOfTimestamp(micros: Integer): number {
  return Math.round((Number(micros) - timeOfDay(micros)) / MICROS_PER_DAY) + 0;
}

/** The timestamp so many microseconds after the start of a day. */
export function timestampOf(days: number, micros: Integer = 0): Integer {
  const start = days * MICROS_PER_DAY;
  const sum = start + Number(micros);
  if (Math.abs(start) + Math.abs(Number(micros)) <= Number.MAX_SAFE_INTEGER) return sum;
  const exact = BigInt(days) * LONG_DAY + BigInt(micros);
  if (BigInt.asIntN(64, exact) === exact) return narrowInteger(exact);
  throw new StagelightError(
    'job-failed',
    'Timestamp overflow: a time lies more than 290,000 years from 1970.',
  );
}

/** `02:30:00`, with a fraction only where there is one. */
export function formatTime(time: number): string {
  const seconds = Math.floor(time / MICROS_PER_SECOND);
  const clock = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  const fraction = `.${pad(time % MICROS_PER_SECOND, 6)}`.replace(/\.?0*$/, '');
  return clock.map((part) => pad(part, 2)).join(':') + fraction;
}

export function formatTimestamp(micros: Integer): string {
  return `${formatDate(dayOfTimestamp(micros))} ${formatTime(timeOfDay(micros))}`;
}
