// Reads intervals, for literals and casts alike. Each function gives undefined for text that misfits.
import type { Integer } from '../../columns/batch.ts';
import { UNIT_MARKS, UNIT_SIZES, unitsOf, type CalendarInterval } from '../../columns/intervals.ts';
import { intervalOf, isYearMonth, type IntervalType } from '../../model/sql-type.ts';
import { INTERVAL_UNITS, isUnitRange, type IntervalUnit } from '../../model/type-text.ts';
import { integerOrUndefined } from '../integers.ts';

/** The units that are multiples of another, in that one's own measure. */
const OTHER_UNITS: Record<string, [IntervalUnit, bigint]> = {
  week: ['day', 7n * UNIT_SIZES.day],
  millisecond: ['second', 1000n],
  microsecond: ['second', 1n],
};

/** `amount` is in months or microseconds. */
export interface IntervalPart {
  unit: IntervalUnit;
  amount: bigint;
}

/** One of a unit, by its name in the singular or the plural. */
export function unitNamed(word: string): IntervalPart | undefined {
  const name = word.toLowerCase().replace(/s$/, '');
  const unit = INTERVAL_UNITS.find((known) => known === name);
  if (unit) return { unit, amount: UNIT_SIZES[unit] };
  return Object.hasOwn(OTHER_UNITS, name)
    ? { unit: OTHER_UNITS[name]![0], amount: OTHER_UNITS[name]![1] }
    : undefined;
}

const fractionMicros = (digits: string) => BigInt(digits.padEnd(6, '0').slice(0, 6));

/** Undefined past the 32 bits of months or the 64 of microseconds. */
export function intervalValue(amount: bigint, type: IntervalType): Integer | undefined {
  return isYearMonth(type) && BigInt.asIntN(32, amount) !== amount
    ? undefined
    : integerOrUndefined(amount);
}

/** `1 day -2.5 seconds`. */
export function readParts(text: string): IntervalPart[] | undefined {
  const list = text.trim().replace(/^interval\s/i, '');
  const parts: IntervalPart[] = [];
  let end = 0;
  for (const match of list.matchAll(
    /\s*([+-]?)\s*(?=\.?\d)(\d*)(?:\.(\d{0,9}))?\s+([a-z]+)(?!\S)/giy,
  )) {
    const [, sign, whole, fraction, word] = match;
    const one = unitNamed(word!);
    if (!one || (fraction !== undefined && one.amount !== UNIT_SIZES.second)) return undefined;
    const size = BigInt(whole!) * one.amount + fractionMicros(fraction ?? '');
    parts.push({ unit: one.unit, amount: sign === '-' ? -size : size });
    end = match.index + match[0].length;
  }
  return parts.length > 0 && end === list.length ? parts : undefined;
}

export const totalOf = (parts: readonly IntervalPart[]) =>
  parts.reduce((sum, { amount }) => sum + amount, 0n);

/** From the longest unit among the parts to the shortest; undefined if they mix months and days. */
export function rangeOf(parts: readonly Pick<IntervalPart, 'unit'>[]): IntervalType | undefined {
  const units = INTERVAL_UNITS.filter((unit) => parts.some((part) => part.unit === unit));
  return isUnitRange(units[0]!, units.at(-1)!) ? intervalOf(units[0]!, units.at(-1)) : undefined;
}

/** The text within the quotes of `INTERVAL '-3 04:05' DAY TO MINUTE`, as months or microseconds. */
export function readCounts(text: string, type: IntervalType): bigint | undefined {
  const units = unitsOf(type);
  const counts = units.map((unit, i) => (i === 0 ? '(\\d+)' : `${UNIT_MARKS[unit]}(\\d\\d?)`));
  const fraction = type.to === 'second' ? '(?:\\.(\\d{1,9}))?' : '';
  const [, sign, ...digits] =
    new RegExp(`^([+-]?)${counts.join('')}${fraction}$`).exec(text.trim()) ?? [];
  if (sign === undefined) return undefined;
  const parts = units.map((unit, i) => ({ unit, amount: BigInt(digits[i]!) * UNIT_SIZES[unit] }));
  if (parts.some(({ amount }, i) => i > 0 && amount >= UNIT_SIZES[units[i - 1]!])) return undefined;
  const size = totalOf(parts) + fractionMicros(digits[units.length] ?? '');
  return sign === '-' ? -size : size;
}

/** The counts alone, or a whole literal with the type's own units. */
export function parseInterval(text: string, type: IntervalType): Integer | undefined {
  const range = type.from === type.to ? type.from : `${type.from}\\s+to\\s+${type.to}`;
  const [, sign, counts = text] =
    new RegExp(`^interval\\s+([+-]?)'(.*)'\\s+${range}$`, 'is').exec(text) ?? [];
  const amount = readCounts(counts, type);
  return amount === undefined ? undefined : intervalValue(sign === '-' ? -amount : amount, type);
}

export function calendarInterval(
  months: bigint,
  days: bigint,
  micros: bigint,
): CalendarInterval | undefined {
  const time = integerOrUndefined(micros);
  const fits = [months, days].every((count) => BigInt.asIntN(32, count) === count);
  return fits && time !== undefined ? [Number(months), Number(days), time] : undefined;
}

export function parseCalendarInterval(text: string): CalendarInterval | undefined {
  const parts = readParts(text);
  const total = (...units: IntervalUnit[]) =>
    totalOf(parts!.filter(({ unit }) => units.includes(unit)));
  return (
    parts &&
    calendarInterval(
      total('year', 'month'),
      total('day') / UNIT_SIZES.day,
      total('hour', 'minute', 'second'),
    )
  );
}
