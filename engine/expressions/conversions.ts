// What a cast does to one value, as Spark does it in ANSI mode.
import type { Value } from '../columns/batch.ts';
import { dayOfTimestamp, formatDate, formatTimestamp, timestampOf } from '../columns/calendar.ts';
import type { DataType, ScalarType } from '../model/data-type.ts';
import { isScalar, itemType, sameType, typeWord, type SqlType } from '../model/sql-type.ts';
import { validDate, validTime } from './civil-time.ts';
import { quote } from './failure.ts';
import { integerOrUndefined } from './integers.ts';
import { doubleToString } from './java/number-text.ts';

/** Takes a value that is not missing; gives undefined where it does not fit. */
type Conversion = (value: Value) => Value | undefined;

const BOOLEAN_WORDS = new Map([
  ...['t', 'true', 'y', 'yes', '1'].map((word) => [word, true] as const),
  ...['f', 'false', 'n', 'no', '0'].map((word) => [word, false] as const),
]);

/** What 64 bits of microseconds reach. */
const MOST_TIMESTAMP_DAYS = 106_751_990;

const DATE = String.raw`^([+-]?\d{4,6})(?:-(\d\d?)(?:-(\d\d?)`;
const TIME = String.raw`(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?`;
const ZONE = String.raw`\s*(?:Z|(?:UTC?|GMT)?(?:[+-]\d\d?(?::?\d\d){0,2})?|[A-Z]\w+/[\w/+-]+)`;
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
  return year === undefined ? undefined : validDate(+year, +month, +day);
}

/** A zone is allowed and ignored, since timestamps have none. */
function parseTimestamp(text: string) {
  const match = TIMESTAMP_TEXT.exec(text) ?? [];
  const [, year, month = 1, day = 1, hour = 0, minute = 0, second = 0, fraction = ''] = match;
  const days = year === undefined ? undefined : validDate(+year, +month, +day);
  const time = validTime(+hour, +minute, +second, +fraction.padEnd(6, '0').slice(0, 6));
  return days === undefined || time === undefined || Math.abs(days) > MOST_TIMESTAMP_DAYS
    ? undefined
    : timestampOf(days, time);
}

/** Drops the fraction. Like Spark, it takes 2^63 for the largest integer, which rounds to it. */
export function truncateToInteger(value: number) {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return Math.trunc(value) + 0;
  if (!Number.isFinite(value)) return undefined;
  return integerOrUndefined(BigInt(value) - (value === 2 ** 63 ? 1n : 0n));
}

const CONVERSIONS: Record<ScalarType, Partial<Record<ScalarType, (value: never) => unknown>>> = {
  text: {
    integer: (text: string) => parseInteger(trimmed(text)),
    number: (text: string) => parseNumber(trimmed(text)),
    boolean: (text: string) => BOOLEAN_WORDS.get(trimmed(text).toLowerCase()),
    date: (text: string) => parseDate(trimmed(text)),
    timestamp: (text: string) => parseTimestamp(trimmed(text)),
  },
  integer: { text: String, number: Number, boolean: (value: number | bigint) => value !== 0 },
  number: {
    text: doubleToString,
    integer: truncateToInteger,
    boolean: (value: number) => value !== 0,
  },
  boolean: { text: String, integer: Number, number: Number },
  date: { text: formatDate, timestamp: (days: number) => timestampOf(days) },
  timestamp: { text: formatTimestamp, date: dayOfTimestamp },
};

/** Undefined where no value of `from` can be cast. If `safe`, an array's misfit items go missing. */
export function conversion(from: SqlType, to: SqlType, safe = false): Conversion | undefined {
  if (sameType(from, to)) return (value) => value;
  if (isScalar(from)) {
    // The table is keyed by the type that each of its functions takes.
    return isScalar(to) ? (CONVERSIONS[from][to] as Conversion | undefined) : undefined;
  }
  const convertItem = conversion(itemType(from), itemType(to));
  if (!convertItem || (isScalar(to) && to !== 'text')) return undefined;
  return (list) => {
    const items = (list as Value[]).map((item) => (item === null ? null : convertItem(item)));
    if (to === 'text') return `[${items.map(String).join(', ')}]`;
    return safe || !items.includes(undefined) ? items.map((item) => item ?? null) : undefined;
  };
}

export function castCanFail(from: SqlType, to: SqlType): boolean {
  const [source, target] = [itemType(from), itemType(to)];
  if (source === 'text') return target !== 'text';
  return source === 'number' && target === 'integer';
}

const SPELLINGS: Partial<Record<DataType, string>> = {
  date: ' (dates are written 2024-03-27; to_date takes a pattern for others)',
  timestamp: ' (timestamps are written 2024-03-27 02:30:00; to_timestamp takes a pattern)',
};

export function castProblem(value: Value, from: SqlType, to: SqlType): string {
  const text = conversion(from, 'text')!(value) as string;
  const shown = from === 'text' ? quote(text) : text;
  return `The ${typeWord(from)} ${shown} cannot be cast to ${typeWord(to)}${SPELLINGS[typeWord(to)] ?? ''}.`;
}
