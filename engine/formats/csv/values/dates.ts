import { daysFromCivil, daysInMonth, MICROS_PER_SECOND } from '../../../columns/calendar.ts';
import { Trait } from '../kernel/shared.as.ts';
import type { DateOrder } from '../reading.ts';
import { monthNamed } from './month-names.ts';

/** A date as written: its days since 1970 under each order that it allows. */
export interface WrittenDate extends Record<DateOrder, number | undefined> {
  traits: number;
  /** Microseconds to add to midnight, with any offset taken off. */
  time: number;
}

/** Two-digit years below this are in the 2000s. */
export const CENTURY_PIVOT = 50;

const TIME =
  /(?:T|,? +(?:at )?|[_:])(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?\s?(?:([ap])\.?m\.?)? ?(?:Z|UTC|GMT)?(?:([-+])(\d\d?)(?::?(\d\d))?)?(?: UTC)?$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i;
/** `Mar 27 02:30:00 UTC 2024`, as Unix tools write it. */
const YEAR_LAST = /^([a-z]{3} +\d\d?) (\d\d:\d\d:\d\d(?: \S+)?) (\d{4})$/i;
const NUMERIC = /^(\d{4}|\d\d?)([-/]|\. ?)(\d\d?)\2(\d{4}|\d\d?)\.?$/;
const EAST_ASIAN = /^(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일]$/;
const DAY_NAME_YEAR =
  /^(\d\d?)(?:st|nd|rd|th|er|\.)?(?: de | of |[-/ ])?([a-zà-ÿ]{3,})\.?,?(?: de |[-/ ])?(\d{4}|\d\d)$/i;
const NAME_DAY_YEAR =
  /^([a-zà-ÿ]{3,})\.?(?: +|[-/])(\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(\d{4}|\d\d)$/i;
const YEAR_NAME_DAY = /^(\d{4})[-/ ]([a-zà-ÿ]{3,})\.?[-/ ](\d\d?)$/i;

function daysOf(yearText: string, month: number, dayText: string): number | undefined {
  const day = Number(dayText);
  let year = Number(yearText);
  if (yearText.length === 1 || dayText.length > 2) return undefined;
  if (yearText.length === 2) year += year < CENTURY_PIVOT ? 2000 : 1900;
  const exists = year >= 1 && month >= 1 && month <= 12 && day >= 1;
  return exists && day <= daysInMonth(year, month) ? daysFromCivil(year, month, day) : undefined;
}

function inAnyOrder(year: string, month: number, day: string): WrittenDate | undefined {
  const days = daysOf(year, month, day);
  if (days === undefined) return undefined;
  const traits = Trait.Date | (year.length === 2 ? Trait.ShortYear : 0);
  return { traits, time: 0, dmy: days, mdy: days, ymd: days };
}

function numericDay(a: string, separator: string, b: string, c: string): WrittenDate | undefined {
  if (a.length === 4) return inAnyOrder(a, Number(b), c);
  // 1.2.10 is a version or a section, not a date.
  if (separator === '.' && c.length < 4 && a.length + b.length + c.length < 6) return undefined;
  const dmy = daysOf(c, Number(b), a);
  const mdy = daysOf(c, Number(a), b);
  const ymd = daysOf(a, Number(b), c);
  if ((dmy ?? mdy ?? ymd) === undefined) return undefined;
  let traits = Trait.Date;
  if (dmy === undefined) traits |= Trait.NotDmy;
  if (mdy === undefined) traits |= Trait.NotMdy;
  if (ymd === undefined) traits |= Trait.NotYmd;
  if (dmy !== undefined && mdy !== undefined && dmy !== mdy) traits |= Trait.EitherOrder;
  if (separator !== '/') traits |= Trait.NoSlashes;
  if (c.length < 4) traits |= Trait.ShortYear;
  return { traits, time: 0, dmy, mdy, ymd };
}

function parseDay(text: string): WrittenDate | undefined {
  let parts;
  if ((parts = NUMERIC.exec(text))) return numericDay(parts[1]!, parts[2]!, parts[3]!, parts[4]!);
  if ((parts = DAY_NAME_YEAR.exec(text))) {
    return inAnyOrder(parts[3]!, monthNamed(parts[2]!), parts[1]!);
  }
  if ((parts = NAME_DAY_YEAR.exec(text))) {
    return inAnyOrder(parts[3]!, monthNamed(parts[1]!), parts[2]!);
  }
  if ((parts = YEAR_NAME_DAY.exec(text))) {
    return inAnyOrder(parts[1]!, monthNamed(parts[2]!), parts[3]!);
  }
  if ((parts = EAST_ASIAN.exec(text))) return inAnyOrder(parts[1]!, Number(parts[2]), parts[3]!);
  return undefined;
}

function withTime(date: WrittenDate, parts: RegExpExecArray): WrittenDate | undefined {
  const [, hourText, minute, second = 0, fraction = '', half, sign, zoneHour, zoneMinute] = parts;
  let hour = Number(hourText);
  if (half) {
    if (hour > 12) return undefined;
    hour = (hour % 12) + (half.toLowerCase() === 'p' ? 12 : 0);
  }
  const seconds = hour * 3600 + Number(minute) * 60 + Number(second);
  const offset = Number(zoneHour ?? 0) * 3600 + Number(zoneMinute ?? 0) * 60;
  const exists = seconds <= 86_400 && Number(minute) < 60 && Number(second) < 60;
  if (!exists || offset > 18 * 3600) return undefined;
  const micros = Number(fraction.padEnd(6, '0').slice(0, 6));
  date.time = (seconds - (sign === '-' ? -offset : offset)) * MICROS_PER_SECOND + micros;
  date.traits |= Trait.Time | (offset ? Trait.Offset : 0);
  return date;
}

/** Reads trimmed text as a date, with or without a time of day. */
export function parseDate(text: string): WrittenDate | undefined {
  if (text.length < 6 || text.length > 64 || !/\d\D+\d/.test(text)) return undefined;
  const plain = /^\d/.test(text) ? text : text.replace(WEEKDAY, '').replace(YEAR_LAST, '$1 $3 $2');
  const time = plain.includes(':') ? TIME.exec(plain) : null;
  const date = parseDay(time ? plain.slice(0, time.index) : plain);
  return date && time ? withTime(date, time) : date;
}

const SERIAL_OF_1970 = 25_569;

/** Digits in a column declared to hold dates: `20240327`, or a spreadsheet's count of days. */
export function daysFromDigits(digits: string): number | undefined {
  const compact = /^(\d{4})(\d\d)(\d\d)$/.exec(digits);
  if (compact) return daysOf(compact[1]!, Number(compact[2]), compact[3]!);
  return /^\d{5}(\.\d+)?$/.test(digits) ? Number(digits) - SERIAL_OF_1970 : undefined;
}
