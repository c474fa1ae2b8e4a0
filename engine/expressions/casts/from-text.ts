// Casts from text.
import { timestampOf } from '../../columns/calendar.ts';
import {
  isDecimal,
  isInterval,
  isWhole,
  type PlainType,
  type SqlType,
} from '../../model/sql-type.ts';
import { validDate, validTime } from '../civil-time.ts';
import { decimalOfText } from '../decimals.ts';
import { integerOrUndefined } from '../integers.ts';
import { findZone, toUtc } from '../zones.ts';
import { parseCalendarInterval, parseInterval } from './interval-text.ts';
import { converting, type Conversion } from './numbers.ts';

const BOOLEAN_WORDS = new Map([
  ...['t', 'true', 'y', 'yes', '1'].map((word) => [word, true] as const),
  ...['f', 'false', 'n', 'no', '0'].map((word) => [word, false] as const),
]);

/** What 64 bits of microseconds reach. */
const MOST_TIMESTAMP_DAYS = 106_751_990;

const DATE = String.raw`^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)`;
const TIME = String.raw`(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?`;
const ZONE = String.raw`\s*([A-Z+-].*)?`;
const DATE_TEXT = new RegExp(`${DATE}(?:[ T].*)?)?)?$`, 's');
const TIMESTAMP_TEXT = new RegExp(`${DATE}(?:[ T]${TIME}${ZONE})?)?)?)?)?$`);
const NUMBER_TEXT = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)[df]?$/i;

function trimmed(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) <= 32) start++;
  while (end > start && text.charCodeAt(end - 1) <= 32) end--;
  return text.slice(start, end);
}

function parseInteger(text: string) {
  if (!/^[+-]?\d+$/.test(text)) return undefined;
  return text.length < 16 ? Number(text) + 0 : integerOrUndefined(BigInt(text));
}

function parseNumber(text: string) {
  const digits = NUMBER_TEXT.exec(text)?.[1];
  if (digits !== undefined) return Number(digits);
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  return /^nan$/i.test(text) ? NaN : undefined;
}

function parseDate(text: string) {
  const [, year, month = 1, day = 1] = DATE_TEXT.exec(text) ?? [];
  const days = year === undefined ? undefined : validDate(+year, +month, +day);
  return days !== undefined && (days | 0) === days ? days : undefined;
}

const timeOf = (hour = '0', minute = '0', second = '0', fraction = '') =>
  validTime(+hour, +minute, +second, +fraction.padEnd(6, '0').slice(0, 6));

/** A zone gives the time in UTC, or else is only checked. */
function parseTimestamp(text: string, heedsZone: boolean) {
  const [, year, month = 1, day = 1, ...clock] = TIMESTAMP_TEXT.exec(text) ?? [];
  const days = year === undefined ? undefined : validDate(+year, +month, +day);
  const time = timeOf(clock[0], clock[1], clock[2], clock[3]);
  if (days === undefined || time === undefined || Math.abs(days) > MOST_TIMESTAMP_DAYS)
    return undefined;
  const local = timestampOf(days, time);
  if (clock[4] === undefined) return local;
  const zone = findZone(clock[4]);
  return zone ? (heedsZone ? toUtc(local, zone) : local) : undefined;
}

function parseTime(text: string) {
  const [, hour, minute, second, fraction, half] =
    /^T?(\d\d?):(\d\d?)(?::(\d\d?)(?:\.(\d*))?)?\s*([AP]M)?$/i.exec(text) ?? [];
  if (hour === undefined || (half && (+hour < 1 || +hour > 12))) return undefined;
  return timeOf(
    half ? String((+hour % 12) + (/p/i.test(half) ? 12 : 0)) : hour,
    minute,
    second,
    fraction,
  );
}

type Parser = (text: string) => ReturnType<Conversion>;

const PARSERS: Partial<Record<PlainType, Parser>> = {
  number: parseNumber,
  float32: (text) => {
    const number = parseNumber(text);
    return number && Math.fround(number);
  },
  boolean: (text) => BOOLEAN_WORDS.get(text.toLowerCase()),
  date: parseDate,
  time: parseTime,
  timestamp: (text) => parseTimestamp(text, true),
  timestamp_ntz: (text) => parseTimestamp(text, false),
  // Here alone Spark gives NULL for text that misfits.
  'calendar-interval': (text) => parseCalendarInterval(text) ?? null,
};

function parserFor(type: SqlType): Parser | undefined {
  if (isWhole(type)) return parseInteger;
  if (isDecimal(type)) return (text) => decimalOfText(text, type);
  if (isInterval(type)) return (text) => parseInterval(text, type);
  return typeof type === 'string' ? PARSERS[type] : undefined;
}

export function textConversion(to: SqlType): Conversion | undefined {
  if (to === 'binary') return converting((text: string) => Buffer.from(text).toString('latin1'));
  const parse = parserFor(to);
  return parse && converting((text: string) => parse(trimmed(text)));
}
